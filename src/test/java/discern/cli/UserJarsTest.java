package discern.cli;

import static org.assertj.core.api.Assertions.assertThat;

import discern.linalg.Vectors;
import discern.study.Study;
import discern.study.run.Outcome;
import discern.testing.Cli;
import discern.testing.LabJar;
import discern.testing.Rows;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UserJarsTest {
  private static final String STEP =
      """
      package lab;
      import discern.config.*;
      import discern.model.*;
      public class %s implements StepPlugin {
        public Declaration declaration() { return Declaration.of("scale", ""); }
        public Step configure(Settings settings) {
          return training -> e -> e.withFeatures(e.features().times(%s), e.layout());
        }
      }
      """;
  private static final String FACTOR =
      "package lab; class Factor { static double get() { return %s; } }";
  private static final String STUDY =
      """
      data: {simulate: covariate, variables: 3}
      protocol: {type: monte-carlo, train-sizes: [20], repetitions: 2, test-size: 50}
      pipelines: {%s}
      """;

  @TempDir static Path shared;
  private static Path jar;
  private static Path study;
  @TempDir Path folder;

  @BeforeAll
  static void buildTheExample() throws IOException {
    jar = LabJar.ofTheManual(shared.resolve("my lab"));
    study = Cli.study(shared, LabJar.blocks("extending", "yaml").get(0));
  }

  @Test
  void theManualsExampleRuns() {
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    Path out = folder.resolve("out");
    Cli.run("run", study, "--out", out, "--jars", jar, "--master", "local[2]").succeeded();

    List<Map<String, Object>> rows = Rows.read(out, "scores");
    assertThat(rows).hasSize(60).allMatch(row -> row.get("status").equals("ok"));
    assertThat(rows)
        .allMatch(row -> number(row, "worst_class_error") >= 1 - number(row, "accuracy") - 1e-12);
    assertThat(accuracies(rows, "ridge")).isEqualTo(accuracies(rows, "LDA"));
    assertThat(Vectors.sum(accuracies(rows, "clipped")))
        .isGreaterThan(Vectors.sum(accuracies(rows, "LDA")) + 20 * 0.1);
    assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(before);
    assertThat(System.getProperty("spark.jars")).isNull();
  }

  @Test
  void editedCodeDoesNotExtendItsOldRows() throws IOException {
    Path file = Cli.study(folder, STUDY.formatted("a: [scale, lda]"));
    Path out = folder.resolve("out");
    Path first =
        LabJar.build(folder.resolve("1"), List.of(STEP.formatted("Scale", "2")), "lab.Scale");
    Path edited =
        LabJar.build(folder.resolve("2"), List.of(STEP.formatted("Scale", "3")), "lab.Scale");
    Cli.run("run", file, "--out", out, "--jars", first).succeeded();

    assertThat(
            Cli.run("run", file, "--out", out, "--jars", edited, "--set", "protocol.repetitions=3")
                .refusal())
        .contains("lab.Scale");
    assertThat(Rows.read(out, "scores")).hasSize(2);
  }

  @Test
  void jarsAddUpWhereverTheOptionStands() throws IOException {
    Path other = LabJar.build(folder, List.of(STEP.formatted("Twice", "2")), "lab.Twice");
    String both = "pipelines.both=[scale, winsorize, lda]";
    Cli.run("check", study, "--set", both, "--jars", jar + "," + other).succeeded();
    Cli.run("--jars", jar, "check", study, "--set", both, "--jars", other.toUri()).succeeded();
    assertThat(Cli.run("--jars", jar, "--help").succeeded().out()).contains("winsorize", "share");
  }

  @Test
  void executorsGetTheJarsBesideThoseOfSparkSubmit() {
    System.setProperty("spark.jars", "file:/discern.jar");
    try {
      List<String> seen = new ArrayList<>();
      UserJars.around(
          List.of(jar.toString()), () -> seen.add(System.getProperty("spark.jars")) ? 0 : 1);
      assertThat(seen).containsExactly("file:/discern.jar," + jar.toUri());
      assertThat(System.getProperty("spark.jars")).isEqualTo("file:/discern.jar");
    } finally {
      System.clearProperty("spark.jars");
    }
  }

  @Test
  void aUsersKeysAreChecked() {
    assertThat(Cli.run("check", study, "--jars", jar, "--set", "data.rate=2").refusal())
        .contains("rate");
    assertThat(Cli.run("check", study, "--jars", jar, "--set", "pipelines.x=[ridge-ld]").refusal())
        .contains("Did you mean 'ridge-lda'?");
  }

  @Test
  void aMissingOrBrokenJarIsRefused() throws IOException {
    assertThat(Cli.run("check", study, "--jars", "none.jar").refusal())
        .isEqualTo("--jars none.jar: no such file.");
    assertThat(Cli.run("check", study, "--jars", study).refusal()).contains("not a readable jar");
    Path hollow = LabJar.build(folder, List.of(), "lab.Gone");
    assertThat(Cli.run("check", study, "--jars", hollow).refusal())
        .contains("META-INF/services", "lab.Gone")
        .hasLineCount(1);
  }

  @Test
  void aClassThatCannotServeIsRefused() throws IOException {
    String failing =
        STEP.formatted("Failing", "1")
            .replace(
                "public Declaration",
                "public Failing() { throw new IllegalStateException(\"no licence\"); }"
                    + " public Declaration");
    String hidden = STEP.formatted("Hidden", "1").replace("public class", "class");
    Path own = LabJar.build(folder, List.of(failing, hidden), "");
    Map.of(
            "lab.Absent", "Pass the jar of its class with --jars",
            "java.lang.String", "it must implement discern.model.StepPlugin",
            "lab.Failing", "no licence",
            "lab.Hidden", "must be public")
        .forEach(
            (name, cause) -> {
              Path file = Cli.study(folder, STUDY.formatted("a: [" + name + ", lda]"));
              assertThat(Cli.run("check", file, "--jars", own).refusal())
                  .contains("study.yaml:3:", name, cause);
            });
  }

  @Test
  void namesakesNeverShareTheirWork() throws IOException {
    List<String> sources = List.of(STEP.formatted("Keep", "1"), STEP.formatted("Erase", "0"));
    Path own = LabJar.build(folder, sources, "lab.Keep\nlab.Erase");
    Path ambiguous = Cli.study(folder, STUDY.formatted("a: [scale, lda]"));
    assertThat(Cli.run("check", ambiguous, "--jars", own).refusal())
        .contains("lab.Keep", "lab.Erase", "name one by its class");

    List<Studies.Score> scores = new ArrayList<>();
    String yaml = STUDY.formatted("keep: [lab.Keep, lda], erase: [lab.Erase, lda]");
    UserJars.around(
        List.of(own.toString()),
        () -> scores.addAll(Studies.evaluate(Studies.parse(yaml))) ? 0 : 1);
    assertThat(scores)
        .hasSize(4)
        .allMatch(s -> s.outcome() instanceof Outcome.Failed == s.pipeline().equals("erase"));
  }

  @Test
  void theHashFollowsTheCodeThatAPluginUses() throws IOException {
    String step = STEP.formatted("Scale", "Factor.get()");
    String original = hash("a", step, FACTOR.formatted("2.5"));
    assertThat(hash("b", step, FACTOR.formatted("2.5"), STEP.formatted("Other", "1")))
        .isEqualTo(original);
    assertThat(hash("c", step, FACTOR.formatted("3.5"))).isNotEqualTo(original);
  }

  private String hash(String name, String... sources) throws IOException {
    Path own = LabJar.build(folder.resolve(name), List.of(sources), "lab.Scale");
    Map<String, String> hashes = new HashMap<>();
    UserJars.around(
        List.of(own.toString()),
        () -> {
          Study parsed = Studies.parse(STUDY.formatted("a: [scale, lda]"));
          hashes.putAll(parsed.cell(0).settings().catalogue().userCode());
          return 0;
        });
    assertThat(hashes).containsOnlyKeys("lab.Scale");
    return hashes.get("lab.Scale");
  }

  private static double[] accuracies(List<Map<String, Object>> rows, String pipeline) {
    return rows.stream()
        .filter(row -> row.get("pipeline").equals(pipeline))
        .mapToDouble(row -> number(row, "accuracy"))
        .toArray();
  }

  private static double number(Map<String, Object> row, String column) {
    return (Double) row.get(column);
  }
}
