package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.results.replay.Replay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExtensionTest extends OnSession {
  private static final String SUBJECTS =
      """
      grid: {n: [2, 3]}
      data: {simulate: covariate, variables: $n, subjects: 2, epochs: 40}
      protocol: {type: learning-curve, order: random, train-sizes: [8], repetitions: 3}
      pipelines: {plain: [lda]}
      """;
  private static final String RECORDED =
      """
      data: {files: 's{subject}_{run}.csv', label: y}
      protocol: {type: learning-curve, order: random, train-sizes: [8], repetitions: 3}
      pipelines: {plain: [lda]}
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          protocol.repetitions=7                                | 3
          protocol.train-sizes=[8, 12]                          | 4
          grid.noise=[2, 1]                                     | 4
          grid.noise=[0.5, 1]                                   | 4
          pipelines={new: [append-covariates, lda], plain: lda} | 4
          name=renamed                                          | 0
          data.separation=1.0                                   | 0
          """)
  void onlyWhatIsNewIsComputed(String change, int added) {
    run(job(STUDY), "grown");
    assertThat(run(job(STUDY, change), "grown").computedRows()).isEqualTo(added);
    run(job(STUDY, change), "fresh");
    assertSameTables("grown", "fresh", "scores", "predictions", "summary");
  }

  @Test
  void storedFilesStayUntouched() throws IOException {
    run(job(STUDY), "out");
    Map<Path, Long> before = files("out/scores");
    run(job(STUDY, "protocol.repetitions=9", "pipelines.more=[nearest-mean]"), "out");
    assertThat(files("out/scores")).containsAllEntriesOf(before);
  }

  @Test
  void anAxisOfNumbersCanTakeAWord() {
    String study = STUDY.replace("$noise", "1").replace("[lda]", "[{shrinkage-lda: $noise}]");
    run(job(study, "grid.noise=[0.50, 1]"), "grown");
    assertThat(run(job(study, "grid.noise=[auto, 0.50, 1]"), "grown").computedRows()).isEqualTo(4);
    run(job(study, "grid.noise=[auto, 0.50, 1]"), "fresh");
    assertSameTables("grown", "fresh", "scores", "predictions", "summary");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          seed=2                          | the seed was 1 and is now 2
          data.variables=4                | variables: 3
          protocol.test-size=8            | test-size: 6
          pipelines.plain=[shrinkage-lda] | the pipeline 'plain' was [lda] and is now [shrinkage-lda]
          predictions=false               | predictions was true
          """)
  void aChangeOfMeaningIsRefusedAndTouchesNothing(String change, String told) throws IOException {
    run(job(STUDY), "out");
    Map<Path, Long> before = files("out");
    assertRefused(job(STUDY, change), told);
    assertThat(files("out")).isEqualTo(before);
  }

  @Test
  void whatAStudyDropsIsKeptAndStillGuarded() {
    run(job(STUDY), "out");
    StudyJob other = job(STUDY, "grid.noise=[2]", "pipelines={other: [nearest-mean]}");
    assertThat(run(other, "out").rows()).isEqualTo(8);
    assertThat(rows("out", "summary")).extracting(row -> row.get("pipeline")).containsOnly("other");
    assertRefused(job(STUDY, "pipelines.plain=[qda]"), "the pipeline 'plain' was [lda]");
    assertRefused(job(STUDY, "grid.noise=[3]", "seed=2"), "the seed was 1");
    assertRefused(job(STUDY, "grid={}", "data.covariate-noise=1"), "grid axes was [noise]");
  }

  @Test
  void aRespelledValueOnAnAxisOfTextIsTheSameCell() {
    String study = STUDY.replace("$noise", "1").replace("[lda]", "[$noise]");
    run(job(study, "grid.noise=[lda, {shrinkage-lda: 1}]"), "out");
    StudyJob respelled = job(study, "grid.noise=[{shrinkage-lda: 1.0}]", "protocol.repetitions=5");
    assertThat(run(respelled, "out").computedRows()).isEqualTo(1);
    assertThat(rows("out", "summary"))
        .extracting(row -> row.get("noise"))
        .containsOnly("{shrinkage-lda: 1}");
  }

  @Test
  void droppedCellsAndSubjectsLeaveTheSummaryAndComeBack() {
    run(job(SUBJECTS), "out");
    List<Map<String, Object>> before = rows("out", "summary");
    run(job(SUBJECTS, "grid.n=[2]", "data.subjects=1"), "out");
    run(job(SUBJECTS, "grid.n=[2]", "data.subjects=1"), "fresh");
    assertSameTables("out", "fresh", "summary");
    assertThat(run(job(SUBJECTS), "out").computedRows()).isZero();
    assertThat(rows("out", "summary")).isEqualTo(before);
  }

  @Test
  void tablesAcrossSubjectsGoWithTheirRows() throws IOException {
    run(job(SUBJECTS), "out");
    for (Path part : files("out/scores").keySet()) {
      Files.delete(part);
    }
    run(job(SUBJECTS, "data.subjects=1"), "out");
    assertThat(folder.resolve("out/summary_across_subjects")).doesNotExist();
    assertThat(folder.resolve("out/comparisons_by_subject")).doesNotExist();
  }

  @Test
  void aHoldoutTakesAnotherCountButNotAnotherShare() {
    run(job(SUBJECTS, "protocol={type: holdout, train: 0.5}"), "out");
    assertRefused(job(SUBJECTS, "protocol={type: holdout, train: 0.8}"), "train: 0.5");
    run(job(SUBJECTS, "protocol={type: holdout, train: 10}"), "counts");
    assertThat(run(job(SUBJECTS, "protocol={type: holdout, train: 20}"), "counts").computedRows())
        .isEqualTo(4);
  }

  @Test
  void aCostComesFromThePlannedSizesAlone() {
    StudyJob later =
        job(STUDY, "protocol.train-sizes=[200, 400]", "pipelines.late=[lda]", "calibration=0.55");
    run(job(STUDY), "out");
    run(later, "out");
    run(later, "fresh");
    assertSameTables("out", "fresh", "calibration");
  }

  @Test
  void anAxisIsRefusedOnceATableWithItsNameHasRows() {
    String study = STUDY.replace("{noise", "{difference").replace("$noise", "$difference");
    run(job(study), "out");
    assertThat(folder.resolve("out/comparisons")).doesNotExist();
    assertRefused(job(study, "pipelines={other: [qda]}"), "two columns named 'difference'");
  }

  @Test
  void aNewSubjectIsAddedAndOtherChangesToTheDataAreRefused() throws IOException {
    StudyJob job = job(RECORDED).data(folder.toString());
    record("s2_1.csv", 1);
    run(job, "out");
    record("s1_1.csv", 2);
    assertThat(run(job, "out").computedRows()).isEqualTo(3);
    run(job, "fresh");
    assertSameTables("out", "fresh", "scores", "summary");

    record("s2_2.csv", 3);
    assertRefused(job, "s2_2.csv: this data file has been added");
    Files.delete(folder.resolve("s2_2.csv"));
    record("s2_1.csv", 4);
    assertRefused(job, "s2_1.csv: this data file has changed");
  }

  @Test
  void aNewSubjectIsRefusedWhereSubjectsTrainForEachOther() throws IOException {
    StudyJob job =
        job(RECORDED, "protocol={type: leave-one-out, by: subject}").data(folder.toString());
    record("s1_1.csv", 1);
    record("s2_1.csv", 2);
    run(job, "out");
    record("s3_1.csv", 3);
    assertRefused(job, "was [1, 2] and is now [1, 2, 3]");
  }

  @Test
  void countsComeFromTheRows() throws IOException {
    StudyJob job = job(STUDY, "protocol.train-sizes=[4, 12]", "pipelines.quadratic=[qda]");
    run(job, "out");
    Path record = folder.resolve("out/run.json");
    Files.writeString(
        record,
        Files.readString(record).replaceAll("(\"(planned|finished|failed)\" : )\\d+", "$199"));
    StudyResults again = run(job, "out");
    assertThat(again.computedRows()).isZero();
    assertThat(again.failedRows()).isEqualTo(4);
    assertThat(record)
        .content()
        .contains("\"planned\" : 16", "\"finished\" : 16", "\"failed\" : 4");
  }

  @Test
  void theCallerGetsDataFramesAndKeepsTheSession() {
    StudyResults results = run(job(STUDY), "odd [name] {1}");
    assertThat(results.scores().collectAsList())
        .extracting((Row row) -> row.<Integer>getAs("repetition"))
        .containsExactlyInAnyOrder(0, 1, 2, 3);
    assertThat(results.summary().columns()).contains("noise", "mean", "mcse");
    assertThatThrownBy(() -> results.table("nothing")).hasMessageContaining("no table 'nothing'");
  }

  private void assertRefused(StudyJob job, String told) {
    assertThatThrownBy(() -> run(job, "out"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(told);
  }

  private void record(String name, long seed) throws IOException {
    Random random = new Random(seed);
    Files.writeString(
        folder.resolve(name),
        IntStream.range(0, 30)
            .mapToObj(i -> (i % 2 + random.nextGaussian()) + "," + i % 2 + "\n")
            .collect(Collectors.joining("", "x,y\n", "")));
  }

  @Test
  void aNewMetricIsFilledInAndTheOtherValuesStay() {
    StudyJob more =
        job(SUBJECTS, "metrics=[accuracy, auc, class-errors]", "protocol.repetitions=4");
    run(job(SUBJECTS, "metrics=[accuracy]"), "grown");
    assertThat(run(more, "grown").computedRows()).isEqualTo(16);
    run(more, "fresh");
    assertSameTables("grown", "fresh", "scores", "influence", "summary");
    assertThat(run(more, "grown").computedRows()).isZero();
  }

  @Test
  void aDroppedMetricIsKeptAndLaterFilledInForTheNewRowsAlone() {
    run(job(STUDY), "grown");
    assertThat(run(job(STUDY, "metrics=[auc]", "protocol.repetitions=6"), "grown").computedRows())
        .isEqualTo(2);
    assertThat(rows("grown", "scores")).filteredOn(row -> row.get("accuracy") != null).hasSize(4);
    assertThat(run(job(STUDY, "protocol.repetitions=5"), "grown").computedRows()).isEqualTo(1);
    assertThat(run(job(STUDY, "protocol.repetitions=6"), "grown").computedRows()).isEqualTo(1);
    run(job(STUDY, "protocol.repetitions=6"), "fresh");
    assertSameTables("grown", "fresh", "scores", "predictions", "summary");
  }

  @Test
  void aMetricCannotGiveAColumnAnotherMeaning() {
    run(job(STUDY, "metrics=[{" + WeightedError.class.getName() + ": {weight: 2}}]"), "out");
    assertRefused(
        job(STUDY, "metrics=[{" + WeightedError.class.getName() + ": {weight: 3}}]"),
        "would change the meaning of a column");
  }

  @Test
  void aNewAxisTakesTheStoredRowsAtTheirValue() {
    StudyJob wider = job(STUDY, "grid={n: [2, 3], noise: [1]}", "data.variables=$n");
    run(job(STUDY), "out");
    assertRefused(
        job(STUDY, "grid.n=[2, 4]", "data.variables=$n"), "Add the earlier value to the axis");
    assertThat(run(wider, "out").computedRows()).isEqualTo(4);
    run(wider, "fresh");
    assertSameTables("out", "fresh", "scores", "predictions", "summary");
  }

  @Test
  void aRowFromBeforeAnAxisIsReplayedByTheStudyThatMadeIt() {
    run(job(STUDY), "out");
    run(job(STUDY, "grid.n=[3]", "data.variables=$n", "pipelines={other: [qda]}"), "out");
    assertThat(
            Replay.of(
                    results("out"),
                    List.of("n=3", "pipeline=plain", "repetition=1"),
                    Optional.empty())
                .agrees())
        .isTrue();
  }

  @Test
  void aRefusedFirstRunLeavesNoFolder() throws IOException {
    record("s1_1.csv", 1);
    StudyJob job = job(RECORDED, "data.label=absent").data(folder.toString());
    assertThatThrownBy(() -> run(job, "results/deep/out")).isInstanceOf(InputException.class);
    assertThat(folder.resolve("results")).doesNotExist();
  }

  @Test
  void commonDrawsAreNotMixedWithOthers() {
    run(job(STUDY), "out");
    assertRefused(job(STUDY, "protocol.common-draws=true"), "--set protocol.common-draws=false");
    assertThat(run(job(STUDY, "protocol.common-draws=false"), "out").computedRows()).isZero();
  }
}
