package discern.results.internal.inference;

import static discern.results.Derived.real;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.results.Derived;
import discern.results.Outline;
import discern.testing.Studies;
import discern.testing.TimedEffect;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScoreLineTest {
  private static final String REST = "protocol: {type: k-fold, folds: 3}\nmetrics: [auc]\n";

  @TempDir Path folder;

  @Test
  void aRunPassesByOneStrongPointOrByManyWeakOnes() {
    assertThat(ScoreLine.pValue(new double[] {0.02, 0.0001}, 50)).isCloseTo(0.005, within(1e-12));
    assertThat(ScoreLine.pValue(new double[] {0.002}, 50)).isCloseTo(0.1, within(1e-12));
    assertThat(ScoreLine.pValue(new double[] {0.002, 0.001, 0.02, 0.002, 0.0015, 0.002}, 50))
        .isCloseTo(0.02, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          [4, 1, 2]                            | {bin-means: $a}       | 1.0 2.0 4.0: a
          [[0.1, 0.2], [0, 0.1], [0.2, 0.4]]   | {crop: $a}            | 0.05 0.15 0.3: time (s)
          [[0, 0.2], [0, 0.4], [0, 0.8]]       | {crop: {seconds: $a}} | 0.2 0.4 0.8: window's end (s)
          [[1, 20], [4, 20], [8, 20]]          | {band-pass: $a}       | 1.0 4.0 8.0: a (start)
          [[0, 0.8], [0.1, 0.2], [0.3, 0.4]]   | {crop: $a}            | ""
          [log-variance, standardize]          | $a                    | ""
          """)
  void numbersAndPairsThatFollowEachOtherAreLines(String values, String step, String expected) {
    String study =
        "grid: {a: %s}\ndata: {simulate: separable-erp}\n%spipelines: {p: [%s, lda]}"
            .formatted(values, REST, step);

    List<List<?>> rows =
        LineAxis.of(Studies.parse(study)).stream().flatMap(LineAxis::rows).toList();

    assertThat(
            rows.stream().map(row -> row.get(2).toString()).collect(Collectors.joining(" "))
                + (rows.isEmpty() ? "" : ": " + rows.get(0).get(3)))
        .isEqualTo(expected);
  }

  @Test
  void aKnownWindowIsMarkedAndLeadsTheAnswer() {
    new TimedEffect(60, 4, 50, 0.5, 3, 20, 30).write(folder, 2, 1);

    Derived results =
        Derived.of(
            TimedEffect.DATA + REST + "over-time: 0.01\npipelines: {p: lda, q: nearest-mean}",
            folder);

    assertThat(results.rows("above_chance", "pipeline", "p"))
        .allMatch(row -> row.get("time") == null && row.get("train_size") == null)
        .filteredOn(row -> row.get("points").equals(10))
        .allMatch(row -> real(row, "first") == 0.205 && real(row, "last") == 0.295)
        .map(row -> row.get("subject"))
        .containsExactlyInAnyOrder(null, "1", "2");
    assertThat(results.rows("winners", "verdict", "at chance")).hasSize(40);
    Outline outline = Outline.read(results.folder());
    assertThat(outline.answer())
        .hasSize(3)
        .allMatch(line -> line.length() < 200)
        .first()
        .asString()
        .contains("is above chance at 0.205 to 0.295 s. Its highest AUC");
    assertThat(outline.findings())
        .anyMatch(line -> line.contains("40 settings: 0.005 to 0.195 s and 0.305 to 0.495 s."));
  }

  @Test
  void noiseDoesNotGetATryInEachWindow() {
    new TimedEffect(60, 4, 100, 0, 0, 0, 0).write(folder, 1, 2);

    Derived results =
        Derived.of(TimedEffect.DATA + REST + "over-time: 0.01\npipelines: {p: lda}", folder);

    assertThat(results.rows("summary")).anyMatch(row -> real(row, "p_chance") < 0.025);
    assertThat(results.rows("above_chance")).isEmpty();
    assertThat(results.rows("winners", "verdict", "at chance")).hasSize(100);
    assertThat(results.warnings()).isEmpty();
    assertThat(Outline.read(results.folder()).answer().get(0))
        .isEqualTo("No pipeline does significantly better than chance in AUC.");
  }

  @Test
  void eachSizeAndOtherValueHasALineOfItsOwn() {
    new TimedEffect(80, 4, 6, 0, 4, 2, 4).write(folder, 1, 3);

    Derived results =
        Derived.of(
            TimedEffect.DATA
                + """
                grid: {first: [[0.02, 0.03], [0, 0.01], [0.03, 0.04], [0.05, 0.06]], rule: [lda, qda]}
                protocol: {type: learning-curve, train-sizes: [20, 40], test-from: 40}
                pipelines: {p: [{crop: $first}, $rule]}
                metrics: [error]
                """,
            folder);

    assertThat(results.rows("above_chance"))
        .allMatch(row -> real(row, "first_") == 0.025 && real(row, "last") == 0.035)
        .map(row -> row.get("rule") + " " + row.get("train_size"))
        .containsExactlyInAnyOrder("lda 20", "lda 40", "qda 20", "qda 40");
    assertThat(Outline.read(results.folder()).answer().get(0))
        .contains("at 0.025 to 0.035 s (rule = ", "training trials). Its lowest error");
  }
}
