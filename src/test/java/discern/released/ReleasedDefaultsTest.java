package discern.released;

import static org.assertj.core.api.Assertions.assertThat;

import discern.study.Study;
import discern.testing.Cli;
import discern.testing.Rows;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders of earlier releases whose data the current defaults would read or split otherwise. */
class ReleasedDefaultsTest {
  @TempDir Path folder;

  private static List<Map<String, Object>> scores(Path out) {
    return Rows.read(out, "scores");
  }

  private static List<Double> accuracies(Study study) {
    return Studies.evaluate(study).stream().map(score -> score.get("accuracy")).sorted().toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"clock", "marker", "ringing", "copies"})
  void itGoesOnUnderItsOwnDefaults(String name) throws IOException {
    ReleasedResultsTest.copy(name, folder);
    Path study = ReleasedResultsTest.STUDIES.resolve(name + ".yaml");
    List<Map<String, Object>> before = scores(folder);
    assertThat(
            Cli.run("replay", folder, "--data", ReleasedResultsTest.STUDIES, "repetition=5")
                .succeeded()
                .out())
        .contains("matches");

    Cli run = Cli.run("run", study, "--out", folder, "--set", "protocol.repetitions=3").succeeded();
    assertThat(run.err()).contains("[old-defaults]").doesNotContain("[recomputed]");
    assertThat(scores(folder)).hasSize(12).containsAll(before);
    String written = Files.readString(folder.resolve("study.yaml"));
    assertThat(written).contains("defaults: 0.1.0");
    List<Double> stored =
        scores(folder).stream().map(row -> (Double) row.get("accuracy")).sorted().toList();
    assertThat(accuracies(Studies.parse(written, ReleasedResultsTest.STUDIES))).isEqualTo(stored);
    assertThat(
            accuracies(
                Studies.parse(written.replace("0.1.0", "current"), ReleasedResultsTest.STUDIES)))
        .isNotEqualTo(stored);
    assertThat(Cli.run("run", study, "--out", folder, "--set", "defaults=current").refusal())
        .contains("were made with 'defaults: 0.1.0'");
  }

  @Test
  void oneThatTheyDoNotChangeGetsNeitherKeyNorWarning() throws IOException {
    ReleasedResultsTest.copy("recorded", folder);
    assertThat(
            Cli.run("run", ReleasedResultsTest.STUDIES.resolve("recorded.yaml"), "--out", folder)
                .succeeded()
                .err())
        .doesNotContain("Warning");
    assertThat(folder.resolve("study.yaml")).content().doesNotContain("defaults");
  }

  @ParameterizedTest
  @ValueSource(strings = {"headset", "spellings"})
  void aFolderOfTheSecondReleaseKeepsItsDefaults(String name) throws IOException {
    ReleasedResultsTest.copy("0.2.0/" + name, folder);
    Path studies = ReleasedResultsTest.STUDIES.resolveSibling("0.2.0/studies");
    Path study = studies.resolve(name + ".yaml");
    List<Map<String, Object>> before = scores(folder);
    assertThat(
            Cli.run("replay", folder, "--data", studies, "subject=Anna", "repetition=1")
                .succeeded()
                .out())
        .contains("matches");
    assertThat(Cli.run("run", study, "--out", folder, "--set", "defaults=0.1.0").refusal())
        .contains("were made with 'defaults: 0.2.0'");
    for (int repetitions : new int[] {2, 3}) {
      Cli run =
          Cli.run("run", study, "--out", folder, "--set", "protocol.repetitions=" + repetitions)
              .succeeded();
      assertThat(run.err()).contains("[old-defaults]", "0.2.0").doesNotContain("[recomputed]");
      assertThat(scores(folder)).hasSize(before.size() * repetitions).containsAll(before);
    }
    assertThat(folder.resolve("study.yaml")).content().contains("defaults: 0.2.0");
  }

  @Test
  void aNewFolderIsNotTakenForOneOfAnEarlierRelease() {
    Path study = ReleasedResultsTest.STUDIES.resolveSibling("0.2.0/studies/headset.yaml");
    Cli.run("run", study, "--out", folder).succeeded();
    assertThat(
            Cli.run("run", study, "--out", folder, "--set", "protocol.repetitions=2")
                .succeeded()
                .err())
        .contains("GyroX")
        .doesNotContain("[old-defaults]");
  }
}
