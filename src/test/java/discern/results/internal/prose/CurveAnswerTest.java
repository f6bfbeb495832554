package discern.results.internal.prose;

import static org.assertj.core.api.Assertions.assertThat;

import discern.results.Derived;
import discern.results.Outline;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the answer says of whole curves, and which measure it leads with. */
class CurveAnswerTest {
  /** Each pipeline sees one feature, and so is as good as that feature's mean is large. */
  private static final String EIGHT_SUBJECTS =
      """
      data: {simulate: gaussian, means: [[0, 0, 0, 0], %s], subjects: 8, epochs: 300}
      protocol: {type: learning-curve, train-sizes: [20, 40, 60, 80, 100], test-from: 100}
      pipelines:
        a: [{pick-channels: [1]}, lda]
        b: [{pick-channels: [2]}, lda]
        c: [{pick-channels: [3]}, lda]
        d: [{pick-channels: [4]}, lda]
      metrics: [auc]
      """;

  @TempDir Path folder;

  private static List<String> answer(Derived results) {
    return Outline.read(results.folder()).answer();
  }

  @Test
  void eightSubjectsCanShowAWinnerEverywhere() {
    Derived results = Derived.of(EIGHT_SUBJECTS.formatted("[3, 0.8, 0.8, 0.8]"), folder);

    assertThat(results.row("overall_winners"))
        .containsEntry("pipeline", "a")
        .containsEntry("verdict", "best")
        .containsEntry("contenders", 0);
    assertThat(results.rows("winners", "pipeline", "a", "verdict", "best")).hasSize(5);
    assertThat(results.rows("comparisons")).allMatch(row -> Derived.real(row, "p_holm") > 0.2);
    assertThat(results.rows("comparisons", "pipeline_b", "a", "train_size", 100))
        .hasSize(3)
        .allMatch(row -> "a".equals(row.get("better")));
    assertThat(answer(results).get(0))
        .matches("In AUC over the whole curve, a .* is clearly best.*");
    assertThat(answer(results).get(1))
        .isEqualTo("Size by size, a is clearly best with 20 to 100 trials.");
  }

  @Test
  void withoutAWinnerItSaysWhoIsRuledOut() {
    Derived results = Derived.of(EIGHT_SUBJECTS.formatted("[2, 2, 0.8, 0.8]"), folder);

    assertThat(results.row("overall_winners"))
        .containsEntry("verdict", "open")
        .containsEntry("contenders", 1);
    assertThat(answer(results).get(0))
        .contains("none is clearly best")
        .matches(".* (c and d|d and c) are ruled out; (a and b|b and a) remain\\.");
  }

  @Test
  void itSaysWhereCurvesCross() {
    Derived results =
        Derived.of(
            """
            data: {simulate: gaussian, means: [[0, 0, 0, 0, 0, 0], [1.5, 0.5, 0.5, 0.5, 0.5, 0.5]]}
            protocol: {type: monte-carlo, train-sizes: [10, 12, 200, 400], repetitions: 40}
            pipelines: {small: [{pick-channels: [1]}, lda], large: [lda]}
            metrics: [auc]
            """,
            folder);

    assertThat(answer(results).get(1))
        .contains(
            "The curves of small and large cross between 12 and 200 trials: small is clearly ahead with 10 and 12, and large is clearly ahead with 200 and 400.");
  }

  @Test
  void anIntervalThatDisagreesWithTheTestIsNotQuoted() {
    Derived results =
        Derived.of(
            EIGHT_SUBJECTS.formatted("[3, 0.8, 0.8, 0.8]").replace("subjects: 8", "subjects: 4"),
            folder);

    assertThat(results.rows("overall_comparisons", "pipeline_b", "a"))
        .allMatch(row -> Derived.real(row, "ci_high") < 0);
    assertThat(answer(results).get(0))
        .contains("none is clearly best", "(adjusted p = 0.125)")
        .doesNotContain("interval");
    assertThat(answer(results).get(2)).startsWith("About 6 subjects");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.8, 0.2 | '' | auc",
        "0.55, 0.45 | '' | accuracy",
        "0.8, 0.2 | ', metrics: [accuracy, auc]' | accuracy"
      })
  void unequalClassesLeadWithAucUnlessMetricsAreListed(
      String priors, String metrics, String first) {
    Derived results =
        Derived.of(
            "{data: {simulate: gaussian, epochs: 100, priors: [%s]}, protocol: k-fold, pipelines: {p: lda}%s}"
                .formatted(priors, metrics),
            folder);

    assertThat(answer(results).get(0)).startsWithIgnoringCase("p has " + first);
    assertThat(Outline.read(results.folder()).measures().get(0).name()).isEqualTo(first);
  }

  @Test
  void foldsThatHaveNoAucLeadWithAccuracy() {
    Derived results =
        Derived.of(
            "{data: {simulate: gaussian, epochs: 20, priors: [0.8, 0.2]}, protocol: {type: k-fold, folds: 20, split: contiguous}, pipelines: {p: lda}}",
            folder);

    assertThat(answer(results).get(0)).contains("accuracy");
  }
}
