package discern.results.internal.derived;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.io.Storage;
import discern.io.parquet.TableReader;
import discern.linalg.Matrix;
import discern.results.Derived;
import discern.results.ResultFolder;
import discern.results.Subjects;
import discern.results.Tables;
import discern.study.Study;
import discern.study.run.Look;
import discern.study.run.Plan;
import discern.study.run.Portrait;
import discern.study.run.SubjectCache;
import discern.testing.Fixtures;
import discern.testing.MatFiles;
import discern.testing.Studies;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataTablesTest {
  private static final String REST =
      "protocol: {type: k-fold, folds: 2}\npipelines: {p: [{bin-means: 1}, nearest-mean]}\nmetrics: [auc]\n";
  private static final String DATA =
      "data: {files: 's{subject}.mat', signal: x, events: y, sample-rate: 128, epoch: [0, 1], classes: {rest: 1, wave: 2}}\n";
  private static final int RATE = 128;

  @TempDir Path folder;

  /**
   * Epochs of a second: in turn a constant, the channel's number, and a 10 Hz sine. The last one is
   * cut short.
   */
  private void record(int subject, int channels, double amplitude) {
    int[] events = new int[9 * RATE + 10];
    for (int epoch = 0; epoch < 9; epoch++) {
      events[(epoch + 1) * RATE] = 1 + epoch % 2;
    }
    Matrix noise = Fixtures.normal(events.length, channels, subject);
    Matrix signal =
        Matrix.of(
            events.length,
            channels,
            (t, c) ->
                1e-6 * noise.get(t, c)
                    + (t / RATE % 2 == 1
                        ? c + 1
                        : amplitude * Math.sin(2 * Math.PI * 10 * t / RATE)));
    MatFiles.write(
        folder.resolve("s" + subject + ".mat"),
        Map.of("x", MatFiles.Variable.of(signal), "y", MatFiles.Variable.of(events)));
  }

  @Test
  void averagesSpectraAndCountsAreThoseOfTheSignal() {
    record(1, 2, 2);
    record(2, 2, 4);
    Derived results = Derived.of("grid: {s: [1, 2]}\nseed: $s\n" + DATA + REST, folder);

    List<Map<String, Object>> wave =
        results.rows("class_averages", "channel", "2", "class", "wave");
    assertThat(wave)
        .hasSize(3 * 64)
        .allSatisfy(
            row -> {
              double amplitude =
                  row.get("subject") == null
                      ? 3
                      : 2 * Integer.parseInt((String) row.get("subject"));
              // The mean of two neighbouring samples of a sine is the sine between them, a little
              // damped.
              double expected =
                  amplitude
                      * Math.cos(Math.PI * 10 / RATE)
                      * Math.sin(2 * Math.PI * 10 * Derived.real(row, "time"));
              assertThat(Derived.real(row, "mean")).isCloseTo(expected, within(1e-4));
              assertThat(row)
                  .containsEntry("s", null)
                  .containsEntry("count", row.get("subject") == null ? 2 : 4);
            });
    assertThat(results.rows("class_averages", "channel", "2", "class", "rest"))
        .isNotEmpty()
        .allMatch(row -> Math.abs(Derived.real(row, "mean") - 2) < 1e-4);
    // Under Hann's window, two thirds of a sine's power of A²/2 fall in its own bin.
    assertThat(
            Derived.real(
                results.row(
                    "class_spectra",
                    "subject",
                    "2",
                    "channel",
                    "1",
                    "class",
                    "wave",
                    "frequency",
                    10.0),
                "density"))
        .isCloseTo(8 * 2 / 3.0, within(1e-4));
    assertThat(
            results.rows("epoch_counts", "subject", "1").stream()
                .map(row -> row.get("class") + " " + row.get("epochs")))
        .containsExactlyInAnyOrder("rest 4", "wave 4", "null 1");
  }

  @Test
  void aSubjectThatIsLeftOutShowsOnlyItsOwnEpochs() {
    record(1, 1, 2);
    record(2, 1, 4);
    Derived results =
        Derived.of(DATA + REST.replace("k-fold, folds: 2", "leave-one-out, by: subject"), folder);

    assertThat(
            Derived.real(
                results.row("class_spectra", "subject", "1", "class", "wave", "frequency", 10.0),
                "density"))
        .isCloseTo(2 * 2 / 3.0, within(1e-4));
  }

  @Test
  void manyChannelsAndSubjectsStaySmall() {
    record(1, 256, 1);
    Study study = Studies.parse(DATA + REST, folder);
    Look look = Look.errands(study).get(0).run(study, new SubjectCache());
    Portrait one = look.portraits().get(0);
    List<Portrait> many =
        IntStream.range(0, 1000)
            .mapToObj(
                s ->
                    new Portrait(
                        0,
                        "s" + s,
                        one.samples(),
                        one.times(),
                        new double[0],
                        one.traces().stream()
                            .map(
                                t ->
                                    new Portrait.Trace(
                                        t.channel(), t.label(), 1, t.average(), 0, new float[0]))
                            .toList()))
            .toList();
    Plan plan = new Plan(study, look.surveys());
    ResultFolder out =
        new ResultFolder(Storage.fromEnvironment().local(folder.resolve("out").toString()));

    DataTables.write(plan, many, Tables.of(plan), out);

    assertThat(one.traces()).hasSize(16 * 2);
    List<List<?>> counts = new ArrayList<>();
    TableReader.forEachRow(
        out.files("class_averages").get(0), List.of("count"), row -> counts.add(List.copyOf(row)));
    assertThat(counts.size()).isEqualTo(48 * 16 * 2 * 64);
    assertThat(counts.get(0)).isEqualTo(List.of(1000));
    assertThat(out.files("class_spectra")).isEmpty();
  }

  @Test
  void aTableOfFeaturesHasCountsAlone() {
    Subjects.writeTables(folder, 1, 20);
    Derived results = Derived.of(Subjects.TABLES + Subjects.PIPELINES + "protocol: k-fold", folder);

    assertThat(results.rows("epoch_counts")).hasSize(2);
    assertThat(results.path().resolve("class_averages")).doesNotExist();
  }
}
