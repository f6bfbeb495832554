package discern.study.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.internal.Caveat;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Classifier;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Training;
import discern.model.TransferClassifier;
import discern.study.Study;
import discern.study.internal.audit.WarningRow;
import discern.testing.Fixtures;
import discern.testing.LabJar;
import discern.testing.Reference;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TransferTest {
  private static final String CURVE =
      "{type: learning-curve, train-sizes: [0, 1, 12], test-from: 20, sources: others}";
  private static final String POOLED = "{a: [align, pool-subjects, toeplitz-lda]}";

  @TempDir Path folder;

  private People people() {
    return new People(folder);
  }

  @Test
  void theBaselinesScoreAsInPyRiemann() {
    Reference reference = Reference.load("transfer");
    List<Reference> subjects = reference.list("subjects");
    IntStream.range(0, subjects.size())
        .forEach(s -> people().with("s" + s, subjects.get(s).matrix("features")));
    for (Reference expected : reference.list("cases")) {
      List<Studies.Score> scores =
          Studies.evaluate(people().study(CURVE, "{a: " + expected.text("pipeline") + "}"));
      Fixtures.assertClose(
          People.scores(scores, "0", expected.integer("size"), "a"),
          expected.vector("scores"),
          1e-6);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "toeplitz-lda",
        "lda",
        "qda",
        "shrinkage-lda",
        "standardize, shrinkage-lda",
        "two-step-lda",
        "xdawn, lda",
        "auto-erp",
        "knn"
      })
  void poolingEqualsOneTrainingSetOfAllRows(String rest) {
    List<Studies.Score> scores =
        Studies.evaluate(
            people().withSubjects(8).study(CURVE, "{a: [pool-subjects, " + rest + "]}"));
    List<Epochs> parts = new ArrayList<>();
    IntStream.of(0, 1, 3, 4, 5, 6, 7).forEach(s -> parts.add(epochs(s, 0, 40)));
    parts.add(epochs(2, 0, 12));
    Rule rule = Fixtures.pipeline("[" + rest + "]").fit(Training.of(Epochs.concatenate(parts)));
    Fixtures.assertClose(
        People.scores(scores, "2", 12, "a"), rule.scores(epochs(2, 20, 40)).data(), 1e-9);
  }

  private static Epochs epochs(int subject, int from, int to) {
    int[] labels = IntStream.range(0, 40).map(row -> row % 2).toArray();
    return Epochs.of(
            People.rows(40, 3, 6, subject),
            new Layout(People.CHANNELS, 6, 10, 0),
            labels,
            List.of("0", "1"))
        .select(Vectors.range(from, to));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "align, pool-subjects, toeplitz-lda",
        "pool-subjects, align, shrinkage-lda",
        "covariances, align, mdwm",
        "align, covariances, pool-subjects, tangent-space, logistic-regression"
      })
  void changingOneTestRowChangesNoOtherRowsScore(String steps) {
    Study study = people().withSubjects(3).study(CURVE, "{a: [" + steps + "]}");
    List<Studies.Score> before = Studies.evaluate(study);
    Matrix changed = People.rows(40, 3, 6, 1);
    changed.setRow(39, Fixtures.normal(1, 18, 9).times(1e4).data());
    people().with("s1", changed);
    List<Studies.Score> after = Studies.evaluate(study);
    for (int size : List.of(0, 1, 12)) {
      double[] was = People.scores(before, "1", size, "a");
      double[] is = People.scores(after, "1", size, "a");
      assertThat(Arrays.copyOf(is, 19)).isEqualTo(Arrays.copyOf(was, 19));
      assertThat(is[19]).isNotEqualTo(was[19]);
    }
  }

  @Test
  void learningFromTestRowsIsWarnedOf() {
    Study study =
        people()
            .withSubjects(2)
            .study(CURVE, "{a: [{align: {test-rows: {cv: [false, true]}}}, pool-subjects, lda]}");
    assertThat(People.warnings(study))
        .extracting(WarningRow::code)
        .containsExactly("learns-from-test");
    assertThat(People.warnings(people().study(CURVE, POOLED))).isEmpty();
  }

  @Test
  void adaptingNeedsNoWarningUnlessTheTestRowsAreSortedByClass() {
    Study study =
        people()
            .withSubjects(2)
            .study(CURVE, "{a: [{align: {test-rows: past}}, pool-subjects, lda]}");
    assertThat(People.warnings(study)).isEmpty();
    Epochs epochs = Fixtures.blobs(20, Layout.flat(1), 2, 1, 1);
    Epochs sorted = epochs.withLabels(IntStream.range(0, 20).map(row -> row / 10).toArray());
    assertThat(SourceWarnings.ofOrder(study.cell(0), sorted, Vectors.range(0, 20)))
        .extracting(Caveat::code)
        .containsExactly("learns-from-test");
  }

  @Test
  void otherPipelinesKeepTheirScoresAndFailAtSizeZero() {
    String pipelines = "{a: [pool-subjects, lda], own: [shrinkage-lda]}";
    List<Studies.Score> beside = Studies.evaluate(people().withSubjects(3).study(CURVE, pipelines));
    Study plain =
        people().study("{type: learning-curve, train-sizes: [12], test-from: 20}", pipelines);
    assertThat(People.scores(beside, "1", 12, "own"))
        .isEqualTo(People.scores(Studies.evaluate(plain), "1", 12, "own"));
    assertThat(beside.stream().filter(row -> row.size() == 0 && row.pipeline().equals("own")))
        .hasSize(3)
        .allMatch(row -> ((Outcome.Failed) row.outcome()).reason().contains("no training epochs"));
    assertThat(People.warnings(plain)).extracting(WarningRow::code).containsExactly("no-sources");
  }

  @Test
  void aSourceIsSummarizedOnceAndATargetIsGivenTheOthersOnce() {
    List<Double> summarized = new ArrayList<>();
    List<List<Double>> given = new ArrayList<>();
    Classifier counting =
        new TransferClassifier<Double>() {
          @Override
          public Double summarize(Training source) {
            summarized.add(source.epochs().features().get(0, 0));
            return source.epochs().features().get(0, 0);
          }

          @Override
          public Classifier given(List<Double> sources) {
            given.add(sources);
            return own -> epochs -> epochs.features().columns(0, 1);
          }
        };
    Study study = people().withSubjects(5).study(CURVE, POOLED);
    study.cell(0).pipelines().put("a", new Pipeline(List.of(), counting, "counting"));
    assertThat(Studies.evaluate(study)).hasSize(15);
    assertThat(summarized).hasSize(5).doesNotHaveDuplicates();
    given.removeIf(List::isEmpty);
    assertThat(given).hasSize(5).allMatch(sources -> sources.size() == 4);
    assertThat(given.get(2)).doesNotContain(People.rows(40, 3, 6, 2).get(0, 0));
  }

  @Test
  void aValueIsChosenOnOwnTrialsWithTheSourcesInEveryFold() {
    Study study =
        people().withSubjects(3).study(CURVE, "{a: [pool-subjects, {knn: {k: {cv: [51, 71]}}}]}");
    assertThat(People.scores(Studies.evaluate(study), "0", 12, "a")).hasSize(20);
  }

  @Test
  void aCopyOfTheSubjectIsNotAmongItsSources() {
    double[] without =
        People.scores(
            Studies.evaluate(people().withSubjects(3).study(CURVE, POOLED)), "0", 12, "a");
    Study study = people().with("s3", People.rows(40, 3, 6, 0)).study(CURVE, POOLED);
    Fixtures.assertClose(People.scores(Studies.evaluate(study), "0", 12, "a"), without, 1e-12);
    assertThat(People.warnings(study).stream().filter(w -> w.code().equals("copied-source")))
        .extracting(WarningRow::subject)
        .containsExactly("0", "3");
  }

  @Test
  void channelsAreMatchedByNameAndExtraOnesServeOnlyTheOwnPipelines() {
    String pipelines = "{a: [align, pool-subjects, toeplitz-lda], own: [shrinkage-lda]}";
    List<Studies.Score> alike = Studies.evaluate(people().withSubjects(3).study(CURVE, pipelines));
    Matrix usual = People.rows(40, 3, 6, 1);
    Matrix extra = Fixtures.normal(40, 6, 7);
    people()
        .with(
            "s1",
            Matrix.of(
                40,
                24,
                (row, j) ->
                    j % 4 == 0 ? extra.get(row, j / 4) : usual.get(row, j / 4 * 3 + 3 - j % 4)),
            List.of("Oz", "PZ", "Cz.", "Fz"));
    Study study = people().study(CURVE, pipelines);
    List<Studies.Score> mixed = Studies.evaluate(study);
    for (String subject : List.of("0", "1")) {
      Fixtures.assertClose(
          People.scores(mixed, subject, 12, "a"), People.scores(alike, subject, 12, "a"), 1e-9);
    }
    assertThat(People.scores(mixed, "1", 12, "own")[0])
        .isNotCloseTo(People.scores(alike, "1", 12, "own")[0], within(1e-6));
    assertThat(People.warnings(study))
        .extracting(WarningRow::code, WarningRow::subject)
        .containsExactly(tuple("shared-channels", "1"));
  }

  @Test
  void earlierSessionsAreTheSourcesOfTheLast() {
    IntStream.range(0, 3).forEach(s -> people().with("s7-" + s, People.rows(40, 3, 6, s)));
    String yaml =
        "data: %s\nprotocol: %s\npipelines: {a: [align, pool-subjects, lda], own: [shrinkage-lda]}";
    List<Studies.Score> sessions =
        Studies.evaluate(
            Studies.parse(
                yaml.formatted(
                    People.data("s{subject}-{session}", 10), CURVE.replace("others", "sessions")),
                folder));
    List<Studies.Score> subjects =
        Studies.evaluate(
            Studies.parse(yaml.formatted(People.data("s7-{subject}", 10), CURVE), folder));
    Fixtures.assertClose(
        People.scores(sessions, "7", 0, "a"), People.scores(subjects, "2", 0, "a"), 1e-9);
    Fixtures.assertClose(
        People.scores(sessions, "7", 12, "a"), People.scores(subjects, "2", 12, "a"), 1e-9);
    Fixtures.assertClose(
        People.scores(sessions, "7", 12, "own"), People.scores(subjects, "2", 12, "own"), 1e-9);
    assertThat(((Outcome.Scored) sessions.get(0).outcome()).tested().orElseThrow().epochs())
        .isEqualTo(Vectors.range(100, 120));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "1 | {type: k-fold, sources: others} | [pool-subjects, lda] | no other subject",
        "2 | {type: holdout, train: 9, sources: sessions} | [pool-subjects, lda] | has no earlier session",
        "2 | {type: k-fold, sources: datasets} | [pool-subjects, lda] | no other data set",
        "2 | {type: learning-curve, train-sizes: [0, 9]} | [lda] | without 'sources'",
        "2 | {type: learning-curve, train-sizes: [21], test-from: 20} | [lda] | cannot train on 21",
        "2 | {type: learning-curve, train-sizes: [9], test-from: 40} | [lda] | cannot test from trial 40",
        "2 | {type: k-fold, sources: others} | [covariances, pool-subjects, mdwm] | remove pool-subjects",
        "2 | {type: k-fold, sources: others} | [mdwm] | needs covariance matrices",
        "2 | {type: k-fold, sources: others} | [{concatenate: [align]}, lda] | not in it"
      })
  void whatCannotWorkIsRefused(int subjects, String protocol, String pipeline, String cause) {
    people().withSubjects(subjects);
    assertThatThrownBy(() -> People.warnings(people().study(protocol, "{a: " + pipeline + "}")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("study.yaml:", cause);
  }

  @Test
  void subjectsWithEpochsOfAnotherLengthAreRefused() {
    people().withSubjects(2).with("s2", People.rows(40, 3, 12, 2));
    assertThatThrownBy(() -> People.warnings(people().study(CURVE, POOLED)))
        .hasMessageContaining(
            "subject 0 cannot learn from 2: their epochs cover 0.000 to 0.600 s and 0.000 to 1.200 s");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "shrinkage-lda",
        "toeplitz-lda",
        "standardize, lda",
        "{qda: {shrinkage: auto}}",
        "{shrinkage-lda: cv}",
        "align, knn"
      })
  void leavingOneOutFromSumsEqualsDoingSoFromAllRows(String steps) {
    // The subject in other units must not cost the others their digits.
    people().withSubjects(7).with("s7", People.rows(40, 3, 6, 7).times(1e9));
    String protocol = "{type: leave-one-out, by: subject}";
    String pipelines = "{a: [" + steps + "]}";
    Study summed = people().study(protocol, pipelines);
    Study whole = people().study(protocol, pipelines + "\npermutations: 99");
    assertThat(LeaveSubjectOutSplits.cohortOf(summed.cell(0), new SubjectCache().cohorts()))
        .isPresent();
    assertThat(LeaveSubjectOutSplits.cohortOf(whole.cell(0), new SubjectCache().cohorts()))
        .isEmpty();
    Fixtures.assertClose(
        People.scores(Studies.evaluate(summed), "7", 280, "a"),
        People.scores(Studies.evaluate(whole), "7", 280, "a"),
        1e-9);
    assertThat(Plan.of(summed, new SubjectCache()).surveys())
        .usingRecursiveComparison()
        .isEqualTo(Plan.of(whole, new SubjectCache()).surveys());
  }

  @Test
  void checkNamesThePipelinesThatHoldAllRows() {
    Study study =
        people()
            .withSubjects(4)
            .study(
                "{type: leave-one-out, by: subject}",
                "{a: [shrinkage-lda], b: [{bin-means: 3}, knn], c: [standardize, lda], d: [toeplitz-lda], e: [{shrinkage-lda: cv}]}");
    SubjectCache cache = new SubjectCache();
    assertThat(MemoryNeeds.of(Plan.of(study, cache), cache).holdingAll()).containsExactly("b", "e");
  }

  @Test
  void theManualsStudyGainsFromItsSourcesAndItsClassifierCompiles() throws IOException {
    List<Studies.Score> scores =
        Studies.evaluate(Studies.parse(LabJar.blocks("transfer", "yaml").get(0)));
    ToDoubleFunction<String> auc =
        name ->
            Studies.mean(scores, "auc", row -> row.size() == 25 && row.pipeline().equals(name))
                .mean();
    assertThat(auc.applyAsDouble("pooled")).isGreaterThan(auc.applyAsDouble("own") + 0.05);
    assertThat(LabJar.build(folder, LabJar.blocks("transfer", "java"), "")).isNotEmptyFile();
  }
}
