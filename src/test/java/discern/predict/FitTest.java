package discern.predict;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Cli;
import discern.testing.Fixtures;
import discern.testing.LabJar;
import discern.testing.Oddball;
import discern.testing.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitTest {
  private Workbench bench;

  @BeforeEach
  void record(@TempDir Path folder) {
    bench = new Workbench(folder).record(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      epoch: [0, 0.5]                                                              |                    | [{bin-means: 5}, lda]
      epoch: [-0.1, 0.5], filter: {band: [1, 20]}, baseline: [-0.2, 0], reference: [4] |                | [xdawn-covariances, tangent-space, logistic-regression]
      epoch: [0, 0.5], filter: {high-pass: 1, causal: true}, resample: 32, reference: average | | [{knn: {k: {cv: [1, 5, 9]}}}]
      epoch: [0, 0.5], covariates: [{log-power: 5}], reject: {peak-to-peak: 5.6}   |                    | [{bin-means: 5}, regress-out-covariates, lda]
      epoch: [0, 0.5], filter: {band: [1, 20]}                                     |                    | [{packets: 25}, csp, qda]
      epoch: [0, 0.5], filter: {band: [1, 20]}                                     | , sources: others  | [{bin-means: 10}, transfer-erp]
      epoch: [0, 0.5], filter: {band: [1, 20]}                                     | , sources: others  | [{bin-means: 5}, align, pool-subjects, toeplitz-lda]
      epoch: [0, 0.5], filter: {band: [1, 20]}                                     | , sources: others  | [covariances, {align: {test-rows: true}}, mdwm]
      """)
  void aModelScoresAFileAsAHoldoutStudyDoes(String preparation, String sources, String pipeline) {
    Path study = bench.study(preparation, sources == null ? "" : sources, pipeline);
    Cli.run("fit", study, "--subject", 2, "--out", bench.model()).succeeded();
    double[] expected = bench.holdout(study, "2").data();
    assertThat(expected).hasSizeGreaterThan(10);
    Fixtures.assertClose(Workbench.numbers(bench.predict(bench.test(2)), "score"), expected, 1e-9);
  }

  @Test
  void withoutASubjectItLearnsFromAllAsIfOneWereLeftOut() {
    Oddball.of(3, 40, 2).write(bench.folder().resolve("train3.csv"));
    String text =
        "data: {files: 'train{subject}.csv', %s, %s}\nprotocol: {type: leave-one-out, by: subject}\npipelines: {p: %s}\n";
    for (String pipeline : List.of(Workbench.LDA, "[{bin-means: 5}, align, knn]")) {
      Path study =
          Cli.study(bench.folder(), text.formatted(Oddball.KEYS, Workbench.CAUSAL, pipeline));
      Cli fit =
          Cli.run("fit", study, "--set", "data.subjects=[1, 2]", "--out", bench.model())
              .succeeded();
      assertThat(fit.out()).contains("the subjects 1 and 2", "1 (60 trials), 2 (60 trials)");
      Fixtures.assertClose(
          Workbench.numbers(bench.predict(bench.folder().resolve("train3.csv")), "score"),
          bench.holdout(study, "3").data(),
          1e-9);
    }
  }

  @Test
  void aTransferPipelineOfAllSubjectsScoresANewOneFromNoTrials() {
    Path study =
        bench.study(Workbench.CAUSAL, ", sources: others", "[{bin-means: 10}, transfer-erp]");
    assertThat(Cli.run("fit", study, "--out", bench.model()).succeeded().out())
        .as("no test file is learned from")
        .contains("1 (60 trials)");
    Path stranger = Oddball.of(99, 60, 2).write(bench.folder().resolve("stranger.csv"));
    assertThat(bench.predict(stranger))
        .filteredOn(row -> row.get("label").equals(row.get("predicted")))
        .hasSizeGreaterThan(50);
  }

  @Test
  void aResultFolderGivesItsWinnerAndItsScore() throws IOException {
    Path study =
        Cli.study(
            bench.folder(),
            """
        data: {files: 'train{subject}.csv', %s, %s}
        protocol: {type: learning-curve, train-sizes: [20, 40]}
        pipelines: {blind: [{pick-channels: Fz}, {bin-means: $bins}, lda], good: [{bin-means: $bins}, shrinkage-lda]}
        grid: {bins: [4, 5]}
        metrics: [auc]
        """
                .formatted(Oddball.KEYS, Workbench.CAUSAL));
    Path results = bench.folder().resolve("results");
    Cli.run("run", Files.move(study, study.resolveSibling("mine.yaml")), "--out", results)
        .succeeded();
    assertThat(Cli.run("fit", results, "--out", bench.model()).refusal()).contains("bins=4|5");
    assertThat(Cli.run("fit", results, "bins=5", "--out", bench.model()).succeeded().err())
        .contains("each subject's own trials");
    assertThat(
            Cli.run("fit", results, "bins=5", "--subject", 2, "--out", bench.model())
                .succeeded()
                .err())
        .doesNotContain("the study's score");
    Object auc =
        Rows.read(results, "summary").stream()
            .filter(
                row ->
                    List.of(
                            row.get("bins"),
                            row.get("subject"),
                            row.get("train_size"),
                            row.get("pipeline"))
                        .equals(List.of(5L, "2", 40, "good")))
            .findFirst()
            .orElseThrow()
            .get("mean");
    assertThat(Cli.run("inspect", bench.model()).succeeded().out())
        .contains(
            "good = [bin-means {bins: 5}, shrinkage-lda]",
            String.format(Locale.ROOT, "auc %.3f", auc),
            "for subject 2 with 40 training trials",
            "ahead of blind",
            "from the study mine",
            "live:        yes");
    assertThat(
            Cli.run("fit", results, "bins=4", "--pipeline", "blind", "--out", bench.model())
                .succeeded()
                .out())
        .contains("chosen by name", "as a mean over subjects");
    Oddball.of(7, 60, 2).write(bench.folder().resolve("train2.csv"));
    assertThat(Cli.run("fit", results, "bins=5", "--out", bench.model()).refusal())
        .contains("train2.csv has changed");
  }

  @Test
  void aModelOfSourcesAloneHasTheScoreAtSizeZero() {
    Path study =
        Cli.study(
            bench.folder(),
            """
        data: {files: 'train{subject}.csv', %s, %s}
        protocol: {type: learning-curve, train-sizes: [0, 40], sources: others}
        pipelines: {p: [{bin-means: 5}, pool-subjects, shrinkage-lda]}
        """
                .formatted(Oddball.KEYS, Workbench.CAUSAL));
    Path results = bench.folder().resolve("results");
    Cli.run("run", study, "--out", results).succeeded();
    Cli fit = Cli.run("fit", results, "--out", bench.model()).succeeded();
    assertThat(fit.out()).contains("over subjects with 0 training trials");
    assertThat(fit.err()).doesNotContain("the study's score");
  }

  @Test
  void whatCannotBeFittedIsRefusedAndNothingIsOverwritten() throws IOException {
    Path study = bench.study(Workbench.CAUSAL, "", "[qda], other: [lda]");
    assertThat(Cli.run("fit", study).refusal()).contains("p and other", "--pipeline");
    assertThat(Cli.run("fit", study, "--pipeline", "othr").refusal())
        .contains("Did you mean 'other'?");
    assertThat(Cli.run("fit", study, "--pipeline", "p", "--subject", 3).refusal())
        .contains("1 and 2");
    assertThat(
            Cli.run("fit", study, "--pipeline", "p", "--subject", "01", "--out", bench.model())
                .refusal())
        .contains("on subject 1", "singular");
    assertThat(bench.model()).doesNotExist();
    String before = Files.readString(bench.test(1));
    assertThat(Cli.run("fit", study, "--pipeline", "other", "--out", bench.test(1)).refusal())
        .contains("not a model");
    assertThat(bench.test(1)).hasContent(before);
    assertThat(
            Cli.run("fit", "jobs/ilda-vs-covlda.yaml", "--pipeline", "iLDA", "variables=2")
                .refusal())
        .contains("Monte-Carlo");
  }

  @Test
  void aPlugInIsSavedIfItOptsIn() throws IOException {
    String source =
        """
        package lab;
        import discern.config.*;
        import discern.data.*;
        import discern.linalg.*;
        import discern.model.*;
        public final class Peak implements ClassifierPlugin {
          record Learned(int feature, double[] shift) implements Rule, Saveable {
            public Matrix scores(Epochs epochs) {
              return Matrix.of(epochs.size(), 1, (i, j) -> %s * epochs.features().get(i, feature) - shift[0]);
            }
          }
          public Declaration declaration() { return Declaration.of("peak", "", Parameter.withDefault("lambda", Type.flag(), "false", "")); }
          public Classifier configure(Settings settings) {
            return training -> {
              Rule rule = new Learned(52, new double[] {training.means().get(0, 52) - 1});
              return settings.written("lambda").isPresent() ? epochs -> rule.scores(epochs) : rule;
            };
          }
        }
        """;
    Path jar =
        LabJar.build(
            Files.createDirectory(bench.folder().resolve("a")), List.of(source.formatted(1)), "");
    Path lambda = bench.study(Workbench.CAUSAL, "", "[{lab.Peak: {lambda: true}}]");
    assertThat(Cli.run("fit", lambda, "--jars", jar, "--out", bench.model()).refusal())
        .contains("a lambda in lab.Peak", "Saveable");
    Cli.run(
            "fit",
            bench.study(Workbench.CAUSAL, "", "[lab.Peak]"),
            "--jars",
            jar,
            "--out",
            bench.model())
        .succeeded();
    assertThat(bench.run(bench.test(1), "--jars", jar).succeeded().err())
        .contains("Scored 30")
        .doesNotContain("Warning");
    assertThat(bench.run(bench.test(1)).refusal()).contains("lab.Peak$Learned", "--jars");
    assertThat(Cli.run("inspect", bench.model()).succeeded().out()).contains("lab.Peak");
    Path edited =
        LabJar.build(
            Files.createDirectory(bench.folder().resolve("b")), List.of(source.formatted(2)), "");
    assertThat(bench.run(bench.test(1), "--jars", edited).succeeded().err())
        .contains("has changed");
  }
}
