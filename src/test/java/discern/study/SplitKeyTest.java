package discern.study;

import static org.assertj.core.api.Assertions.assertThat;

import discern.linalg.Matrix;
import discern.testing.Fixtures;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SplitKeyTest {
  private static final String STUDY =
      """
      seed: %d
      data: {files: "%s{subject}.csv", label: y, subjects: %s}
      protocol: {type: k-fold}
      pipelines: {LDA: [lda]}
      """;

  @Test
  void foldsFollowTheSeedAndNotTheFileNameOrTheOtherSubjects(@TempDir Path folder)
      throws IOException {
    Matrix values = Fixtures.normal(80, 2, 1);
    StringBuilder table = new StringBuilder("a,b,y\n");
    for (int row = 0; row < values.rows(); row++) {
      table.append(values.get(row, 0) + "," + values.get(row, 1) + "," + row % 2 + "\n");
    }
    for (String name : List.of("s1", "s2", "copy1")) {
      Files.writeString(folder.resolve(name + ".csv"), table);
    }

    assertThat(firstSubject(STUDY.formatted(1, "s", "[1]"), folder))
        .hasSize(5)
        .isEqualTo(firstSubject(STUDY.formatted(1, "copy", "[1]"), folder))
        .isEqualTo(firstSubject(STUDY.formatted(1, "s", "[1, 2]"), folder))
        .isNotEqualTo(firstSubject(STUDY.formatted(2, "s", "[1]"), folder));
  }

  private static List<Double> firstSubject(String yaml, Path folder) {
    return Studies.evaluate(Studies.parse(yaml, folder)).stream()
        .filter(score -> score.subject().equals("1"))
        .map(score -> score.get("auc"))
        .toList();
  }
}
