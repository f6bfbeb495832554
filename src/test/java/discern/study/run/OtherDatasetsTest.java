package discern.study.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.linalg.Matrix;
import discern.study.Study;
import discern.study.internal.audit.WarningRow;
import discern.testing.Fixtures;
import discern.testing.Studies;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OtherDatasetsTest {
  private static final String REST =
      """
      protocol: {type: learning-curve, train-sizes: [0, 12], test-from: 20, sources: %s}
      pipelines: {a: [%s align, pool-subjects, shrinkage-lda]}
      """;

  @TempDir Path folder;

  /** The data set "lab" has the subject 0, and "clinic" the subjects 0 and 1 at twice the rate. */
  private People people(List<String> clinicChannels) {
    People people =
        new People(folder)
            .with("lab0", People.rows(40, 3, 6, 0))
            .with("lab1", People.rows(40, 3, 6, 9));
    for (int s = 0; s < 2; s++) {
      Matrix slow = People.rows(40, 3, 6, s + 1);
      people.with(
          "clinic" + s,
          Matrix.of(40, 36, (row, j) -> slow.get(row, j / 6 * 3 + 2 - j % 3)),
          clinicChannels);
    }
    return people;
  }

  private Study study(String clinicKeys, String steps) {
    return Studies.parse(
        "datasets: {lab: %s, clinic: %s}\n"
                .formatted(
                    People.data("lab{subject}", 10),
                    People.data("clinic{subject}", 20)
                        .replace("{files", "{" + clinicKeys + "files"))
            + REST.formatted("datasets", steps),
        folder);
  }

  @Test
  void theOtherDataSetsTeachOnSharedChannelsWhateverTheirRateAndOrderOfClasses() {
    people(List.of("Pz", "Oz", "FZ")).withSubjects(3);
    Study study = study("classes: [1, 0], ", "{bin-means: 6},");
    List<Studies.Score> scores = Studies.evaluate(study);
    Study asOne =
        Studies.parse(
            "data: "
                + People.data("s{subject}", 10)
                + "\n"
                + REST.formatted("others", "{pick-channels: [Fz, Pz]},"),
            folder);
    List<Studies.Score> expected = Studies.evaluate(asOne);
    for (int size : List.of(0, 12)) {
      Fixtures.assertClose(
          People.scores(scores, "0", size, "a"), People.scores(expected, "0", size, "a"), 1e-9);
    }
    assertThat(Studies.mean(scores, "auc", row -> row.cell() == 1).mean()).isGreaterThan(0.65);
    assertThat(People.warnings(study)).extracting(WarningRow::code).containsOnly("shared-channels");
  }

  @Test
  void whatTheDataSetsDoNotShareIsNamed() {
    people(List.of("Pz", "Cz", "Fz"));
    refused(study("", ""), "epochs have 6 and 12 samples", "bin-means");
    refused(
        study("classes: {rest: 0, move: 1}, ", "{bin-means: 6},"), "[rest, move]", "data.classes");
    people(List.of("O1", "O2", "Oz"));
    refused(study("", "{bin-means: 6},"), "no channel is common", "[O1, O2, Oz]");
    people(List.of("1", "2", "3"));
    refused(study("", "{bin-means: 6},"), "data.channel-names");
  }

  private static void refused(Study study, String... parts) {
    assertThatThrownBy(() -> People.warnings(study))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(parts);
  }
}
