package discern.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import discern.data.Epochs;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
  private static final String CLEAN =
      "a,état,b,âge\n1.5,repos,-2000.25,30\n0.125,tâche,3e-2,41\n7,repos,0,52\n";
  private static final String BLOCK = "{files: t.csv, label: état, covariates: [âge]}";
  private static final String PLAIN = "{files: t.csv, label: y}";

  private Folder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new Folder(path);
  }

  private static void assertClean(Epochs epochs) {
    assertThat(epochs.features().data()).containsExactly(1.5, -2000.25, 0.125, 0.03, 7, 0);
    assertThat(epochs.covariates().values().data()).containsExactly(30, 41, 52);
    assertThat(epochs.classes()).containsExactly("repos", "tâche");
    assertThat(epochs.labels()).containsExactly(0, 1, 0);
  }

  static Stream<String> asPeopleSaveIt() {
    String german = CLEAN.replace(',', ';').replace('.', ',');
    return Stream.of(
        CLEAN,
        "\uFEFF" + CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replaceFirst("\n", "\r\n").strip(),
        german,
        "sep=;\n" + german.replace("2000,", "2.000,"),
        german.replace(';', '\t'),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', ';'),
        CLEAN.replace("-2000.25", "\"-2,000.25\""),
        CLEAN.replace("-2000", "−2\u202F000"),
        "Features; exported, 2024\n\n" + CLEAN,
        "Features,,,\n,,,\n" + CLEAN + ",,,\n",
        CLEAN.replace("\n", "\n\n  \n"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace(",", " ,\u00A0 "),
        CLEAN.replaceAll("[^,\n]+", "\"$0\""),
        CLEAN.replace("a,état,b,âge", "A,ÉTAT,B,Âge"),
        CLEAN.replace("é", "e\u0301").replaceFirst("tâche", "ta\u0302che"),
        "# " + CLEAN,
        indexed(","),
        indexed("Unnamed: 0,"),
        indexed(""));
  }

  private static String indexed(String heading) {
    return heading
        + CLEAN.replace("\n1.5", "\n1,1.5").replace("\n0.1", "\n2,0.1").replace("\n7", "\n3,7");
  }

  @ParameterizedTest
  @MethodSource("asPeopleSaveIt")
  void aTableReadsAsItsCleanForm(String text) {
    assertClean(folder.with("t.csv", text).epochs(BLOCK));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void theEncodingIsDetected(String charset) {
    byte[] bytes = CLEAN.getBytes(Charset.forName(charset));
    assertClean(folder.with("t.csv", bytes).epochs(BLOCK));
    assertThat(Text.decode(bytes, "study.yaml")).isEqualTo(CLEAN);
  }

  @Test
  void garbledLabelsAreNamed() {
    byte[] russian = "x,y\n1,левая\n2,правая\n".getBytes(Charset.forName("windows-1251"));
    assertThat(folder.with("t.csv", russian).epochs(PLAIN).classes())
        .containsExactly("левая", "правая");
    folder.refuses(
        "{fallback-encoding: windows-1252, " + PLAIN.substring(1),
        "looks garbled",
        "data.encoding");
  }

  @Test
  void aStrayByteSpoilsItsOwnCellOnly() {
    byte[] bytes = ("Title ?\n" + CLEAN).getBytes(Charset.forName("UTF-8"));
    bytes[6] = (byte) 0xE9;
    assertClean(folder.with("t.csv", bytes).epochs(BLOCK));
  }

  @Test
  void aStudyMayHaveNoBreakSpaces() {
    assertClean(
        folder
            .with("t.csv", CLEAN)
            .epochs("files:\u00A0t.csv\nlabel: état\ncovariates:\n\u00A0\u00A0-\u00A0âge"));
  }

  @Test
  void anotherCodePageIsAskedFor() {
    folder.with("t.csv", "x,класс\n1,а\n2,б\n".getBytes(Charset.forName("windows-1251")));
    folder.refuses(
        "{files: t.csv, label: класс, fallback-encoding: windows-1252}", "data.encoding");
    assertThat(folder.epochs("{files: t.csv, label: класс, encoding: windows-1251}").classes())
        .containsExactly("а", "б");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tr-TR", "de-DE", "ar-EG"})
  void neitherLocaleNorPathMatters(String tag) {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(tag));
    try {
      folder.with("mes donne\u0301es 100%/I [1].CSV", CLEAN);
      assertClean(folder.epochs(BLOCK.replace("t.csv", "'mes données 100%/I [1].CSV'")));
    } finally {
      Locale.setDefault(before);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "NA", "NaN", "n/a", "inf", "1e999", "?", "1.2.3", "12f", "0x10", "5%"})
  void aBadCellIsNamedOrDroppedButNeverZero(String cell) {
    folder.with("t.csv", "title\n\ny,a,b\n0,1,2\n\n1,3," + cell + "\n1,5,6\n");
    folder.refuses(PLAIN, "t.csv: row 6, column 'b'", "missing: drop");
    Loaded loaded = folder.load("{files: t.csv, label: y, missing: drop}");
    assertThat(loaded.epochs().features().data()).containsExactly(1, 2, 5, 6);
    assertThat(loaded.dropped()).containsOnly(entry("a value is missing or not a number", 1));
  }

  @Test
  void missingLabelsAndCovariatesAreNamed() {
    folder.with("t.csv", "y,a,z\n0,1,2\n,3,4\n1,5,6\n").refuses(PLAIN, "row 3 has no label in 'y'");
    folder
        .with("t.csv", "y,a,z\n0,1,2\n1,3,old\n")
        .refuses(
            "{files: t.csv, label: y, covariates: z}",
            "row 3 has 'old', not a number, for the covariate 'z'");
  }

  @Test
  void anAmbiguousDecimalMarkIsNamed() {
    folder
        .with("t.csv", "y;a\n0;1.234\n1;12\n")
        .refuses(PLAIN, "row 2, column 'a' has '1.234'", "decimal: comma");
    assertThat(folder.epochs("{files: t.csv, label: y, decimal: comma}").features().data())
        .containsExactly(1234, 12);
    assertThat(folder.epochs("{files: t.csv, label: y, decimal: point}").features().data())
        .containsExactly(1.234, 12);
    folder
        .with("t.csv", "y,a,b\n0,\"1,234\",0.5\n1,12,1\n")
        .refuses(PLAIN, "two ways", "'1,234'", "'0.5'");
  }

  @Test
  void unquotedDecimalCommasDoNotShiftColumns() {
    folder.with("t.csv", "a,y\n1,5,0\n1,25,1\n3,5,1\n").refuses(PLAIN, "row 2 has 3 cells");
  }

  @Test
  void doubtfulTablesAreRefused() {
    folder.with("t.csv", "y,a,a\n0,1,2\n1,3,4\n").refuses(PLAIN, "two columns are named 'a'");
    folder
        .with("t.csv", "y,a,,b\n0,1,2.5,1\n1,3,0.5,2\n")
        .refuses(PLAIN, "column 3 has values but no name");
    folder.with("t.csv", "0,1,2\n1,3,4\n").refuses(PLAIN, "there is no column 'y'");
    folder.with("t.csv", "y,a\n").refuses(PLAIN, "at least one row");
    folder.with("t.csv", "y,a\nleft,1\nLeft,2\n").refuses(PLAIN, "nearly the same");
    folder
        .with("t.csv", "y,a\n0,1\n1,2\n")
        .refuses("{files: t.csv, label: y, covariates: Y}", "is the label");
  }

  @Test
  void aColumnOfTextIsLeftOutOnlyWhenAsked() {
    folder.with("t.csv", "y,who,day,a\n0,ann,1,1\n1,bo,2,2\n");
    folder.refuses(
        "{files: t.csv, label: y, missing: drop}", "'ann' is not a number", "data.ignore");
    Epochs epochs = folder.epochs("{files: t.csv, label: y, ignore: who, session: day}");
    assertThat(epochs.layout().channelNames()).containsExactly("a");
    assertThat(epochs.origin(1).session()).isEqualTo("2");
  }

  @Test
  void numericLabelsAreSortedByValue() {
    assertThat(folder.with("t.csv", "y,a\n10,1\n2.0,2\n-1,3\n2,4\n").epochs(PLAIN).classes())
        .containsExactly("-1", "2", "10");
  }
}
