package discern.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SubjectNamesTest {
  private static final String BLOCK = "{files: t.csv, label: y, subject: who}";

  private Folder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new Folder(path);
  }

  private void write(String charset, String... names) {
    folder.with(
        "t.csv",
        Lab.table(
                "who,x,y",
                4 * names.length,
                row -> names[row / 4] + "," + Lab.noise(row) + "," + row % 2)
            .getBytes(Charset.forName(charset)));
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1251, Анна Иван Ольга",
    "GBK, 张伟 王芳 李娜",
    "GBK, 李明 陈静 刘芳",
    "x-windows-949, 최유리 권태호",
    "windows-31j, 佐藤 髙橋 鈴木",
    "x-windows-949, 김민준 이서연 박똠방",
    "windows-1250, Łukasz Dvořák Wałęsa",
    "windows-1252, Søren Zoë José",
    "windows-1252, Müller Ångström Anna"
  })
  void theCodePageIsGuessedAndSaid(String charset, String names) {
    write(charset, names.split(" "));
    assertThat(folder.recordings(BLOCK).subjects()).containsExactlyInAnyOrder(names.split(" "));
    boolean western = charset.equals("windows-1252");
    assertThat(Lab.codes(folder.load(BLOCK)))
        .isEqualTo(western ? List.of() : List.of("guessed-encoding"));
    assertThat(folder.load("{encoding: " + charset + ", " + BLOCK.substring(1)).caveats())
        .isEmpty();
    if (!western) {
      assertThat(folder.asSecondRelease(BLOCK).epochs().origin(0).subject())
          .isNotIn(List.of(names.split(" ")));
    }
  }

  @Test
  void subjectsThatDifferOnlyInCaseAreRefusedUntilTheStudySays() {
    write("UTF-8", "Anna", "ANNA", "Ben");
    folder.refuses(BLOCK, "t.csv", "'ANNA' and 'Anna'", "similar-names: distinct");
    folder.refuses("{subjects: [Anna], " + BLOCK.substring(1), "'ANNA' and 'Anna'");
    for (String key : List.of("similar-names: distinct", "subjects: [Anna, ANNA, Ben]")) {
      assertThat(folder.recordings("{" + key + ", " + BLOCK.substring(1)).subjects()).hasSize(3);
    }
    folder.with("anna-1.csv", "x,y\n1,0\n").with("Anna-2.csv", "x,y\n1,0\n");
    folder.refuses("{files: '{subject}-{run}.csv', label: y}", "'Anna' and 'anna'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"group", "session"})
  void suchGroupsAndSessionsAreWarnedOf(String key) {
    write("UTF-8", "Anna", "ANNA", "Ben");
    assertThat(Lab.codes(folder.load("{files: t.csv, label: y, " + key + ": who}")))
        .containsExactly("similar-names");
  }
}
