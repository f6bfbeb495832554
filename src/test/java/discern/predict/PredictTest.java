package discern.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import discern.config.InputException;
import discern.io.Contents;
import discern.io.Event;
import discern.io.Location;
import discern.io.Storage;
import discern.io.parquet.TableReader;
import discern.linalg.Matrix;
import discern.predict.internal.FittedModel;
import discern.predict.internal.ModelFile;
import discern.predict.internal.Predictor;
import discern.testing.Cli;
import discern.testing.Csv;
import discern.testing.Fixtures;
import discern.testing.Oddball;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PredictTest {
  private static final Oddball TOMORROW = Oddball.of(11, 30, 2);

  private Workbench bench;
  private Path other;

  @BeforeEach
  void record(@TempDir Path folder) {
    bench = new Workbench(folder).record(2);
    other = folder.resolve("other.csv");
  }

  private double[] scores(Object... words) {
    return Workbench.numbers(bench.predict(words), "score");
  }

  @Test
  void rowsAreInOrderOfTimeWithEachClassesScore() {
    bench.record(3).fit(Workbench.CAUSAL + ", classes: {'=a': 1, b: 2, '-1': 3}", Workbench.LDA);
    Path out = bench.folder().resolve("scores.parquet");
    Cli run = bench.run(bench.test(1), "--out", out).succeeded();
    assertThat(run.out())
        .containsPattern("Scored 30 epochs.\\s+On 30 with a label: accuracy (0.[89]|1.0)");
    assertThat(run.err()).isEmpty();
    assertThat(TableReader.columns(Storage.fromEnvironment().local(out.toString())))
        .containsExactly(
            "file",
            "onset",
            "label",
            "predicted",
            "score",
            "score_=a",
            "score_b",
            "score_-1",
            "input_index");
    List<Map<String, String>> rows = bench.predict(bench.test(1));
    Oddball made = Oddball.of(11, 30, 3);
    assertThat(Workbench.numbers(rows, "onset"))
        .containsExactly(Arrays.stream(made.events()).mapToDouble(t -> t / 100.0).toArray());
    assertThat(rows)
        .extracting(row -> row.get("label"))
        .isEqualTo(
            Arrays.stream(made.codes())
                .mapToObj(code -> List.of("'=a", "b", "-1").get(code - 1))
                .toList());
    assertThat(rows)
        .allSatisfy(
            row ->
                assertThat(row.get("score"))
                    .isEqualTo(row.get("score_" + row.get("predicted").replace("'", ""))));
    bench.run(bench.test(1), "--out", out).succeeded();
    assertThat(bench.run(bench.test(1), "--out", bench.test(2)).refusal())
        .contains("holds no predictions");
  }

  @Test
  void aRecordingWithoutLabelsIsScoredAtItsEventsOrInSlidingWindows() {
    bench.fit(Workbench.CAUSAL, Workbench.LDA);
    double[] labelled = scores(bench.test(1));
    TOMORROW.withCode(9).write(other);
    assertThat(bench.predict(other, "--events", 9))
        .allSatisfy(row -> assertThat(row.get("label")).isEmpty());
    assertThat(scores(other, "--events", 9)).isEqualTo(labelled);
    assertThat(bench.run(other).refusal()).contains("Its events are '9'", "--events");
    assertThat(bench.run(other, "--events", "7,8").refusal())
        .contains("no event called 7 or 8", "'9'");
    assertThat(bench.predict(bench.test(1), "--events", 2))
        .hasSize(15)
        .allSatisfy(row -> assertThat(row.get("label")).isEqualTo("2"));

    TOMORROW.write(other, Oddball.CHANNELS, false);
    assertThat(bench.run(other).refusal()).contains("--events", "--every");
    List<Map<String, String>> slid = bench.predict(other, "--every", 0.01);
    assertThat(slid).hasSize(TOMORROW.signal().cols() - 49);
    assertThat(
            Arrays.stream(TOMORROW.events())
                .mapToDouble(t -> Double.parseDouble(slid.get((int) t).get("score")))
                .toArray())
        .containsExactly(labelled, within(1e-9));
    assertThat(Workbench.numbers(bench.predict(other, "--every", 2.5), "onset"))
        .startsWith(0, 2.5, 5);
    assertThat(bench.run(other, "--every", 0).refusal()).contains("at least one sample");
  }

  @Test
  void eventsAreNamedInFullOrByThePartThatTheLabelPatternTakes() {
    bench.fit(Workbench.CAUSAL + ", label-pattern: '\\d$'", Workbench.LDA);
    double[] all = scores(bench.test(1));
    TOMORROW.withCode(19).write(other);
    assertThat(scores(other, "--events", 19)).isEqualTo(all);
    assertThat(scores(other, "--events", 9)).isEqualTo(all);
    assertThat(bench.run(other, "--events", 1).refusal()).contains("no event called 1");
    int[] codes = Arrays.stream(TOMORROW.codes()).map(code -> 30 + code).toArray();
    new Oddball(TOMORROW.signal(), TOMORROW.events(), codes).write(other);
    assertThat(bench.predict(other, "--events", 2))
        .hasSize(15)
        .allSatisfy(row -> assertThat(row.get("label")).isEqualTo("2"));
  }

  @Test
  void theLabelPatternFindsAnnotationsAndEpochsToo() {
    bench.fit("epoch: [0, 0.5], label-pattern: '[^_]+$'", Workbench.LDA);
    Location file = Storage.fromEnvironment().local(bench.model().toString());
    FittedModel model = new ModelFile(file, "model").load(Optional.empty());
    List<Contents.Channel> channels = Contents.Channel.named(Oddball.CHANNELS, 100, "");
    List<Event> events =
        List.of(Event.at(1, 0, "a_2"), Event.at(2, 0, "b_new"), Event.at(3, 0, "c_1"));
    Contents recording =
        new Contents.Continuous(
            channels, TOMORROW.signal().cols() / 100.0, TOMORROW.signal()::row, events);
    Contents epochs =
        new Contents.Segmented(
            channels,
            events.stream()
                .map(event -> new Contents.Segment(event, 0, 50, OptionalLong.empty(), List.of()))
                .toList(),
            (epoch, channel, point) -> TOMORROW.signal().get(channel, 100 * epoch + point));
    for (Contents contents : List.of(recording, epochs)) {
      Predictor predictor = new Predictor(model, List.of("new", "2"), Optional.empty(), List.of());
      assertThat(predictor.add(contents, "memory").predict().rows().size()).isEqualTo(2);
    }
  }

  @Test
  void channelsMatchByNameAlsoWhereTheStudyCountedThem() {
    bench.fit(Workbench.CAUSAL + ", channels: [3, 1], reference: [4]", Workbench.LDA);
    double[] expected = scores(bench.test(1));
    assertThat(scores(TOMORROW.write(other, List.of("M1", "Pz", "EOG", "Fz"), true)))
        .isEqualTo(expected);
    assertThat(bench.run(TOMORROW.write(other, List.of("Fz", "Cz", "EOG", "M1"), true)).refusal())
        .contains("other.csv", "'Pz'");
    assertThat(bench.run(TOMORROW.write(other, List.of("Fz", "Cz", "Pz", "EOG"), true)).refusal())
        .contains("other.csv", "'M1'");
  }

  @Test
  void anotherRateIsResampledOnlyIfTheModelResamples() {
    bench.fit(Workbench.CAUSAL, Workbench.LDA);
    assertThat(bench.run(bench.test(1), "--set", "sample-rate=200").refusal())
        .contains("200 Hz", "100 Hz", "data.resample");
    assertThat(bench.run(bench.test(1), "--set", "data.filter.causal=false").refusal())
        .contains("part of the model");
    bench.fit(Workbench.CAUSAL + ", resample: 50", Workbench.LDA);
    Matrix signal = TOMORROW.signal();
    new Oddball(
            Matrix.of(signal.rows(), 2 * signal.cols(), (c, t) -> signal.get(c, t / 2)),
            Arrays.stream(TOMORROW.events()).map(t -> 2 * t).toArray(),
            TOMORROW.codes())
        .write(other);
    Fixtures.assertClose(scores(other, "--set", "sample-rate=200"), scores(bench.test(1)), 0.15);
  }

  @Test
  void farAmplitudesAndTrainingFilesAreWarnedOf() {
    bench.fit(Workbench.CAUSAL, Workbench.LDA);
    assertThat(bench.run(TOMORROW.times(2).write(other)).succeeded().err())
        .doesNotContain("Warning");
    assertThat(bench.run(bench.test(1)).succeeded().err()).doesNotContain("Warning");
    assertThat(bench.run(TOMORROW.times(1e-6).write(other)).succeeded().err())
        .containsPattern("other.csv: the amplitudes are .*e-0[67] times");
    Matrix signal = TOMORROW.signal();
    new Oddball(
            Matrix.of(signal.rows(), signal.cols(), (c, t) -> c == 1 ? 0 : signal.get(c, t)),
            TOMORROW.events(),
            TOMORROW.codes())
        .write(other);
    assertThat(bench.run(other).succeeded().err()).contains("Cz (0.0 times)");
    assertThat(bench.run(bench.folder().resolve("train1.csv")).succeeded().err())
        .contains("fitted on trials of this file");
  }

  @Test
  void aTablesRowsAreScoredWithOrWithoutTheirLabels() throws IOException {
    Csv.write(
        bench.folder().resolve("a.csv"),
        Csv.shifted(60, 2, 3, 1),
        row -> row % 2,
        Map.of("trial", row -> row));
    Path study =
        Cli.study(
            bench.folder(),
            "data: {files: a.csv, label: y, group: trial}\nprotocol: {type: k-fold}\npipelines: {p: [lda]}");
    Cli.run("fit", study, "--out", bench.model()).succeeded();
    Files.writeString(other, "f2,y,f1\n3,1,3\n0,,0.5\n0,0,0\n");
    List<Map<String, String>> rows = bench.predict(other);
    assertThat(rows)
        .extracting(
            row -> row.get("input_index") + " " + row.get("label") + " " + row.get("predicted"))
        .containsExactly("0 1 1", "1  0", "2 0 0");
    Files.writeString(other, "f1,f2\n3,3\n0.5,0\n0,0\n");
    assertThat(scores(other)).isEqualTo(Workbench.numbers(rows, "score"));
    assertThat(
            Workbench.scores(
                Model.load(bench.model()).predict(Matrix.ofRows(new double[] {0.5, 0}))))
        .containsExactly(scores(other)[1]);
    assertThat(bench.run(other, "--every", 1).refusal()).contains("no window can slide");
  }

  @Test
  void aSpellerSelectsWithOrWithoutLabels() throws IOException {
    int[][] targets = {{1, 4}, {3, 5}, {2, 4}};
    Matrix noise = Fixtures.normal(60, 2, 1);
    IntUnaryOperator code = row -> 1 + row % 5;
    IntUnaryOperator hit =
        row ->
            Arrays.stream(targets[row / 20]).anyMatch(own -> own == code.applyAsInt(row)) ? 1 : 0;
    Csv.write(
        bench.folder().resolve("a.csv"),
        Matrix.of(60, 2, (row, j) -> noise.get(row, j) + 2 * hit.applyAsInt(row)),
        hit,
        Map.of("code", code));
    Path study =
        Cli.study(
            bench.folder(),
            "data: {files: a.csv, label: y, speller: {code: code, selection: 20, sets: [[1, 2, 3], [4, 5]], idle: drop}}\nprotocol: {type: holdout, train: 40}\npipelines: {p: [lda]}");
    Cli.run("fit", study, "--out", bench.model()).succeeded();
    assertThat(bench.run(bench.folder().resolve("a.csv")).succeeded().err())
        .containsPattern("1 +3 5 +3 5")
        .contains("3 of 3 selections are right");
    Files.writeString(
        other, Files.readString(bench.folder().resolve("a.csv")).replaceAll("(?m)^[^,]*,", ""));
    assertThat(bench.run(other).succeeded().err())
        .containsPattern("selected\\s+0 +1 4\\s+1 +3 5\\s+2 +2 4")
        .doesNotContain("are right");
  }

  @Test
  void aClassCalledZeroDoesNotMakeEventsOfThePausesBetweenFlashes() throws IOException {
    Path labelled = bench.folder().resolve("a.csv");
    IntUnaryOperator flash = row -> row % 10 == 2 ? 1 : 0;
    Csv.write(labelled, Fixtures.normal(405, 2, 1), row -> row / 10 % 2, Map.of("flash", flash));
    String study =
        "data: {files: '%s', %s events: flash, sample-rate: 10, epoch: [0, 0.5]}\nprotocol: k-fold\npipelines: {p: [shrinkage-lda]}";
    Cli.run(
            "fit",
            Cli.study(bench.folder(), study.formatted("a.csv", "label: y,")),
            "--out",
            bench.model())
        .succeeded();
    Files.writeString(other, Files.readString(labelled).replaceAll("(?m)^[^,]*,", ""));
    assertThat(scores(other)).hasSize(40).isEqualTo(scores(labelled));

    Files.copy(other, bench.folder().resolve("class0.csv"));
    Files.writeString(
        bench.folder().resolve("class1.csv"), Files.readString(other).replace("-", ""));
    Cli.run(
            "fit",
            Cli.study(bench.folder(), study.formatted("class{label}.csv", "")),
            "--out",
            bench.model())
        .succeeded();
    assertThat(scores(other)).hasSize(40);
    assertThat(scores(bench.folder().resolve("class1.csv"))).hasSize(40);
  }

  @Test
  void aRealSpellerScoresAsInItsHoldoutStudy() {
    Path data = Fixtures.recordings("p300-wadsworth").toAbsolutePath();
    Path study =
        Cli.study(
            bench.folder(),
            """
        data:
          files: '%s/AAS010R01.mat'
          test: {files: '%1$s/AAS010R02.mat'}
          signal: signal
          sample-rate: 240
          events: Flashing
          label: StimulusType
          channels: [11, 34, 51, 56, 60, 62]
          filter: {band: [0.5, 16], causal: true}
          epoch: [0, 0.8]
          speller: {code: StimulusCode, selection: 180, sets: [[1, 2, 3, 4, 5, 6], [7, 8, 9, 10, 11, 12]]}
        protocol: {type: holdout}
        pipelines: {p: [{bin-means: 20}, auto-erp]}
        """
                .formatted(data));
    Cli.run("fit", study, "--out", bench.model()).succeeded();
    Cli run = bench.run(data.resolve("AAS010R02.mat")).succeeded();
    Fixtures.assertClose(
        Workbench.numbers(Workbench.rows(run.out()), "score"),
        bench.holdout(study, "1").data(),
        1e-9);
    assertThat(run.err()).contains("of 3 selections are right").doesNotContain("Warning");
  }

  @Test
  void lostSamplesCostTheSameEpochsLiveAsInAFile() {
    Model model = bench.fit(Workbench.CAUSAL + ", missing: drop", Workbench.LDA);
    Oddball torn = new Oddball(TOMORROW.signal().copy(), TOMORROW.events(), TOMORROW.codes());
    IntStream.of(110, 111, 300, 390).forEach(t -> torn.signal().set(t % 3, t, Double.NaN));
    ModelStream stream = model.stream();
    double[] live =
        Workbench.scores(stream.push(torn.chunk(0, torn.signal().cols()), torn.events()));
    assertThat(live).hasSize(28).containsExactly(scores(torn.write(other)), within(1e-9));
    assertThat(stream.dropped()).containsValue(2);
  }

  @Test
  void aModelThatCannotWorkLiveIsRefusedThereWithTheRemedy() {
    assertThatThrownBy(bench.fit("epoch: [0, 0.5], filter: {band: [1, 20]}", Workbench.LDA)::stream)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("p.model", "causal: true");
    assertThatThrownBy(bench.fit(Workbench.CAUSAL, "[{align: {test-rows: true}}, lda]")::stream)
        .hasMessageContaining("test-rows");
    assertThatThrownBy(
            bench.fit(
                    Workbench.CAUSAL + ", covariates: [{latency: [1, 2]}], missing: drop",
                    Workbench.LDA)
                ::stream)
        .hasMessageContaining("covariate");
  }
}
