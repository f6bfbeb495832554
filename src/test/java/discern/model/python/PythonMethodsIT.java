package discern.model.python;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Layout;
import discern.model.Rule;
import discern.model.Training;
import discern.spark.StudyJob;
import discern.study.Study;
import discern.study.StudyFile;
import discern.study.run.Outcome;
import discern.testing.Cli;
import discern.testing.Interpreter;
import discern.testing.Rows;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Python methods in studies. The package's tests compare them with plain scripts. */
class PythonMethodsIT extends WithLab {

  private static final String SIGNALS =
      """
      data: {simulate: rhythms, seconds: 1, sample-rate: 80, epochs: 36}
      protocol: {type: k-fold, folds: 2}
      """;

  @Test
  void withoutConsentEveryCommandRefusesAndImportsNothing() throws IOException {
    write("lab.py", "open(__file__ + '.imported', 'w')");
    write("CSP.yml", "pipeline: [{name: Means, from: lab}]");
    for (String pipeline :
        List.of(
            "[{python: 'lab.py:Means'}]",
            "[{python: 'lab:Means'}, lda]",
            "{moabb: CSP.yml}",
            "[{concatenate: [{python: 'lab.py:Means'}]}, lda]")) {
      Path study = Cli.study(folder, FEATURES + "pipelines: {mine: " + pipeline + "}");
      for (Cli refused :
          List.of(
              Cli.run("check", study),
              Cli.run("run", study, "--out", folder.resolve("out")),
              Cli.run("epochs", study, "--out", folder.resolve("out.npz")))) {
        assertThat(refused.refusal()).contains("study.yaml:3", "--python");
      }
    }
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("lab.py", "CSP.yml", "study.yaml");
  }

  @Test
  void aMethodThatAsksForTheStimuliGetsThem() throws IOException {
    write(
        "lab.py",
        MEANS
            + """
        class ByArgument(Means):
            def fit(self, X, y, stimuli):
                assert stimuli["classes"] == ["1", "2", "rest"] and stimuli["sample_rate"] == 240
                np.testing.assert_equal(stimuli["frequencies"], [8, 9.5, np.nan])
                assert stimuli["phases"][1] == 2 and stimuli["start"] == 0.5
                super().fit(X, y)

        class ByAttribute(Means):
            stimuli = None

            def fit(self, X, y):
                assert self.stimuli["codes"].shape == (2, 63) and self.stimuli["rate"] == 60
                super().fit(X, y)
        """);
    Map.of(
            "ByArgument",
            "frequencies: [8, 9.5], phases: [0, 2], rest: true",
            "ByAttribute",
            "codes: 2")
        .forEach(
            (name, keys) -> {
              String yaml =
                  """
                  data: {simulate: flicker, %s, channels: 2, seconds: 0.6, epochs: 12}
                  protocol: {type: holdout, train: 6}
                  pipelines: {a: [{crop: [0.5, 0.6]}, {python: {factory: 'lab.py:%s', flatten: true}}]}
                  """;
              assertThat(Studies.evaluate(study(yaml.formatted(keys, name))).get(0).outcome())
                  .isInstanceOf(Outcome.Scored.class);
            });
  }

  @Test
  void aMethodThatAsksForTheSourcesGetsEachApart() throws IOException {
    write(
        "lab.py",
        MEANS
            + """
        class Pooled(Means):
            def fit(self, X, y, sources):
                assert [len(own) for own, _ in sources] in ([36, 36], [])
                parts = [*sources, (X, y)]
                super().fit(*(np.concatenate(side) for side in zip(*parts)))
        """);
    List<Studies.Score> scores =
        Studies.evaluate(
            study(
                """
        data: {simulate: gaussian, variables: 3, distance: 1, epochs: 36, subjects: 3}
        protocol: {type: learning-curve, train-sizes: [0, 10], sources: others}
        pipelines:
          apart: {python: {factory: 'lab.py:Pooled', sources: true}}
          pooled: [pool-subjects, {python: 'lab.py:Means'}]
          java: [pool-subjects, nearest-mean]
        """));
    assertThat(values(scores, "apart"))
        .hasSize(6)
        .isEqualTo(values(scores, "pooled"))
        .isEqualTo(values(scores, "java"));
  }

  @Test
  void theOptionStandsBeforeOrAfterTheCommandAndMustNameAnInterpreter() throws IOException {
    write("lab.py", MEANS);
    Path study = Cli.study(folder, FEATURES + "pipelines: {mine: {python: 'lab.py:Means'}}");
    Cli.run("--python", Interpreter.standard(), "check", study).succeeded();
    assertThat(Cli.run("check", study, "--python", "no/python").refusal())
        .startsWith("--python no/python: no such program");
    assertThat(Cli.run("check", study, "--python", "false").refusal())
        .startsWith("--python false: this is no working Python");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{type: k-fold, folds: 3}",
            "{type: learning-curve, order: random, train-sizes: [9, 21], repetitions: 2}",
        "{type: leave-one-out, by: subject}",
            "{type: monte-carlo, train-sizes: [12], repetitions: 2, test-size: 30}"
      })
  void aMethodScoresAsItsTwinInJavaUnderEveryProtocol(String protocol) throws IOException {
    write("lab.py", MEANS);
    String subjects = protocol.contains("monte") ? "" : ", epochs: 36, subjects: 2";
    List<Studies.Score> scores =
        Studies.evaluate(
            study(
                """
        data: {simulate: gaussian, variables: 3, classes: 3, distance: 1%s}
        protocol: %s
        pipelines: {java: [nearest-mean], python: [{python: 'lab.py:Means'}]}
        """
                    .formatted(subjects, protocol)));
    assertThat(values(scores, "python")).isNotEmpty().isEqualTo(values(scores, "java"));
    assertThat(workers()).hasSize(1);
  }

  @Test
  void epochsComeInTheShapeThatTheirStepsGiveThem() throws IOException {
    write(
        "lab.py",
        MEANS
            + """
        class Shape(Means):
            def fit(self, X, y):
                raise ValueError(f"{X.shape[1:]} {X.dtype} {y.dtype} {X.flags.c_contiguous}")

        class Same:
            def fit(self, X, y): pass
            def transform(self, X): return X

        class Second(Same):
            def transform(self, X): return X[:, 1:2, :40]
        """);
    String shape = "{python: 'lab.py:Shape'}";
    List<Studies.Score> scores =
        Studies.evaluate(
            study(
                SIGNALS
                    + """
        pipelines:
          timed: [{pick-channels: [1, 2]}, SHAPE]
          flattened: [{pick-channels: [1, 2]}, {python: {factory: 'lab.py:Shape', flatten: true}}]
          variances: [{pick-channels: [1, 2]}, log-variance, SHAPE]
          matrices: [{pick-channels: [1, 2]}, covariances, SHAPE]
          spectra: [{pick-channels: [1, 2]}, {band-power: [[8, 12], [12, 20], [20, 30]]}, SHAPE]
          plain: [{crop: [0, 0.5]}, {pick-channels: [2]}, log-variance, lda]
          stepped: [{python: 'lab.py:Same'}, {crop: [0, 0.75]}, {python: 'lab.py:Second'}, log-variance, lda]
        """
                        .replace("SHAPE", shape)));
    Map.of(
            "timed",
            "(2, 80)",
            "flattened",
            "(160,)",
            "variances",
            "(2,)",
            "matrices",
            "(2, 2)",
            "spectra",
            "(6,)")
        .forEach(
            (name, expected) ->
                assertThat(reasons(scores, name))
                    .containsOnly("ValueError: " + expected + " float64 int64 True"));
    assertThat(values(scores, "stepped")).isEqualTo(values(scores, "plain"));
  }

  @Test
  void accuracyFollowsPredictAndTheAucTheScoresEvenWhereTheyDisagree() throws IOException {
    write(
        "lab.py",
        MEANS
            + """
            class Contrary(Means):
                def predict(self, X):
                    return self.decision_function(X).argmin(axis=1)
            """);
    Study study = study(FEATURES + pipelines("Means", "Contrary"));
    List<Studies.Score> scores = Studies.evaluate(study);
    for (int fold = 0; fold < 2; fold++) {
      Map<String, Double> plain = values(scores, "Means").get(fold);
      Map<String, Double> contrary = values(scores, "Contrary").get(fold);
      assertThat(contrary.get("auc")).isEqualTo(plain.get("auc"));
      assertThat(contrary.get("accuracy") + plain.get("accuracy")).isCloseTo(1, within(1e-12));
    }

    Epochs epochs = study.cell(0).source().load("1", study.cell(0).key()).epochs();
    Rule rule = study.cell(0).pipeline("Contrary").fit(Training.of(epochs));
    assertThat(new Rule.Scored(epochs, rule.scores(epochs)).performance().predicted())
        .isEqualTo(rule.score(epochs).performance().predicted());
  }

  @Test
  void parametersKeepTheirTypes() throws IOException {
    write(
        "lab.py",
        MEANS
            + """
        class Tell(Means):
            def __init__(self, **given): self.given = given
            def fit(self, X, y): raise ValueError(self.given)
        """);
    List<Studies.Score> scores =
        Studies.evaluate(
            study(
                FEATURES
                    + """
        pipelines:
          mine: {python: {factory: 'lab.py:Tell', parameters: {a: 1, b: 1.0, c: '1', d: null, e: [true, .inf, 1e-3], class_weight: {0: 1, 1: 5}, cv: 3, f: "é'"}}}
        """));
    assertThat(reasons(scores, "mine"))
        .containsOnly(
            "ValueError: {'a': 1, 'b': 1.0, 'c': '1', 'd': None, 'e': [True, inf, 0.001], 'class_weight': {0: 1, 1: 5}, 'cv': 3, 'f': \"é'\"}");
  }

  @Test
  void whatCannotBeMadeIsRefusedAtItsPlace() throws IOException {
    write("lab.py", MEANS + "number = 3\ndef text(): return 'a'");
    write("broken.py", "x = 1\ndef (");
    write("needs.py", "import no_such_module");
    write("empty.yml", "name: nothing");
    StudyFile allowedOnce = file(FEATURES);
    Map.of(
            "{python: lab.py}", "'factory' must be FILE.py:NAME or MODULE:NAME",
            "{python: 'gone.py:Means'}", "gone.py: no such file in",
            "{python: 'lab.py:Mean'}", "there is no 'Mean'. Did you mean 'Means'?",
            "{python: 'lab.py:number'}", "neither a function",
            "{python: 'lab.py:text'}", "gives a str, which has no fit",
            "[{python: 'lab.py:Means'}, lda]", "has no transform",
            "{python: {factory: 'lab.py:Means', parameters: {C: 1}}}", "TypeError",
            "{python: 'broken.py:x'}", "SyntaxError: invalid syntax (broken.py, line 2)",
            "{python: 'needs.py:x'}", "No module named 'no_such_module' (needs.py, line 1)",
            "{moabb: empty.yml}", "empty.yml:1: a pipeline file of MOABB's lists its steps")
        .forEach(
            (pipeline, message) ->
                assertThatThrownBy(() -> Study.of(allowedOnce.set("pipelines.mine=" + pipeline)))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(message));
  }

  @Test
  void channelsNamedByBandMakeAFourthAxis() {
    Map.of(
            "a@band1 b@band1 a@band2 b@band2",
            2,
            "a@band1 a@band2 a@band3",
            3,
            "a@band1 b@band1",
            1,
            "a@band1 b@band1 a@band2",
            1,
            "a@band1 b@band1 b@band2 a@band2",
            1,
            "a@band2 a@band1",
            1,
            "a b",
            1)
        .forEach(
            (names, bands) ->
                assertThat(new Layout(List.of(names.split(" ")), 8, 128, 0).bands())
                    .as(names)
                    .isEqualTo(bands));
  }

  @Test
  void aJobRunsPythonOnlyWithAnInterpreterAndEndsItsWorkers() throws IOException {
    write("lab.py", MEANS);
    StudyJob job =
        StudyJob.fromFile(
            Cli.study(folder, FEATURES + "pipelines: {java: [nearest-mean]}").toString());
    String mine = "pipelines.mine={python: 'lab.py:Means'}";
    Path out = folder.resolve("out");
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .getOrCreate()) {
      assertThatThrownBy(() -> job.set(mine).run(spark, out.toString()))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("--python");
      assertThat(job.python(Interpreter.standard()).set(mine).run(spark, out.toString()).rows())
          .isEqualTo(4);
      assertThat(workers()).isEmpty();
    }
    Map<Object, List<Object>> aucs =
        Rows.read(out, "scores").stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.get("pipeline"),
                    Collectors.mapping(row -> row.get("auc"), Collectors.toList())));
    assertThat(aucs.get("mine")).hasSize(2).doesNotContainNull().isEqualTo(aucs.get("java"));
  }
}
