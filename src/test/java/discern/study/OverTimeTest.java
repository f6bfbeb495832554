package discern.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.study.run.Plan;
import discern.study.run.SubjectCache;
import discern.testing.MatFiles;
import discern.testing.Studies;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OverTimeTest {
  /** Epochs of 0.8 s at 50 Hz. */
  private static final String BASE =
      "data: {simulate: separable-erp, channels: 2, epochs: 40}\nprotocol: k-fold\n";

  private static Study study(String more) {
    return Studies.parse(BASE + more + (more.contains("pipelines") ? "" : "\npipelines: {p: lda}"));
  }

  private static List<Object> times(Study study) {
    return study.cells().stream().map(cell -> cell.coordinates().get(0)).toList();
  }

  private static List<String> definitions(Study study) {
    return study.cells().stream().map(cell -> cell.pipeline("p").definition()).toList();
  }

  @Test
  void theShortFormGivesTheRowsOfTheLongOne() {
    Study brief = study("over-time: {width: 0.2, step: 0.1, span: [0.1, 0.55]}");
    Study full =
        study("grid: {w: [[0.1, 0.3], [0.2, 0.4], [0.3, 0.5]]}\npipelines: {p: [{crop: $w}, lda]}");

    assertThat(times(brief)).containsExactly(0.2, 0.3, 0.4);
    assertThat(definitions(brief)).isEqualTo(definitions(full));
    assertThat(Studies.evaluate(brief).stream().map(Studies.Score::values).toList())
        .hasSize(15)
        .isEqualTo(Studies.evaluate(full).stream().map(Studies.Score::values).toList());
  }

  /** Sums of doubles would lose a last window, or give times such as 0.30000000000000004. */
  @Property(tries = 40, seed = "1")
  void windowsAreWhatOneWouldTypeInMilliseconds(
      @ForAll @IntRange(min = -500, max = 500) int from,
      @ForAll @IntRange(min = 1, max = 300) int width,
      @ForAll @IntRange(min = 1, max = 300) int step,
      @ForAll @IntRange(min = 1, max = 8) int count) {
    int to = from + width + (count - 1) * step;
    Study study =
        study(
            "over-time: {width: %s, step: %s, span: [%s, %s]}"
                .formatted(width * 0.001, step * 0.001, from * 0.001, to * 0.001));

    assertThat(times(study))
        .isEqualTo(
            IntStream.range(0, count)
                .mapToObj(i -> (2 * (from + i * step) + width) / 2000.0)
                .toList());
  }

  @Test
  void withoutASpanTheEpochsGiveIt(@TempDir Path folder) {
    MatFiles.write(
        folder.resolve("a.mat"),
        Map.of(
            "x",
            new MatFiles.Variable(new Random(1).doubles(6000).toArray(), 3000, 2),
            "y",
            MatFiles.Variable.of(
                IntStream.range(0, 3000).map(t -> t % 300 == 70 ? 1 + t / 300 % 2 : 0).toArray())));
    Study study =
        Studies.parse(
            """
            data: {files: a.mat, signal: x, events: y, sample-rate: 256, epoch: [-0.2, 0.8]}
            over-time: 0.25
            protocol: {type: k-fold, folds: 2}
            pipelines: {p: nearest-mean}
            """,
            folder);

    assertThat(times(study)).containsExactly(-0.075, 0.175, 0.425, 0.675);
    assertThat(study.file().text()).contains("span: [-0.2, 0.8]");
    assertThat(Studies.evaluate(study)).hasSize(8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [standardize, crop, lda]  | [standardize, {crop: [0, 0.8]}, lda]
          [{knn: {k: {cv: [1, 3]}}}] | [{crop: [0, 0.8]}, {knn: {k: {cv: [1, 3]}}}]
          {cv: [[lda], [qda]]}      | {cv: [[{crop: [0, 0.8]}, lda], [{crop: [0, 0.8]}, qda]]}
          """)
  void theCropGoesFirstOrWhereItIsAskedFor(String brief, String full) {
    assertThat(definitions(study("over-time: 0.8\npipelines: {p: " + brief + "}")))
        .isEqualTo(definitions(study("pipelines: {p: " + full + "}")));
  }

  @Test
  void theGridMayListTheTimesAndVaryTheWidth() {
    assertThat(definitions(study("grid: {w: [0.1, 0.2], time: 0.3}\nover-time: $w")))
        .containsExactly(
            "[crop {seconds: [0.25, 0.35]}, lda]", "[crop {seconds: [0.2, 0.4]}, lda]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          0.01                          | a width of 0.01 s is shorter than one sample, which is 0.02 s at 50 Hz
          {width: 0.1, step: 0.015}     | a step of 0.015 s is shorter than one sample
          100                           | a window of 100 s does not fit into [0, 0.8] s. The width is in seconds
          {width: 0.1, span: [-0.2, 1]} | the span [-0.2, 1] s must lie within the epoch, [0, 0.8] s
          {width: 0.1, span: [1, 0]}    | 'span' must be [from, to] with from below to
          {width: 0.1, step: 1e-9}      | more than 20000 windows
          {width: 0.1, step: 0}         | 'step' must be a number above 0
          {step: 0.1}                   | over-time needs 'width'
          {width: 0.1, stepp: 0.1}      | Did you mean 'step'?
          true                          | 'width' must be a number above 0, but is true
          """)
  void badWindowsAreRefusedAtTheirLine(String value, String message) {
    assertThatThrownBy(() -> Plan.of(study("over-time: " + value), new SubjectCache()))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("study.yaml:3:")
        .hasMessageContaining(message);
  }

  @Test
  void featuresAndAnotherAxisNamedTimeAreRefused() {
    assertThatThrownBy(
            () ->
                Studies.parse(
                    "{data: {simulate: gaussian, variables: 2}, over-time: 1, protocol: k-fold, pipelines: {p: lda}}"))
        .hasMessageContaining("over-time needs signals in time");
    assertThatThrownBy(() -> study("grid: {time: [1, 2]}\nover-time: {width: 0.1, step: 0.1}"))
        .hasMessageContaining("Rename this axis");
  }
}
