package discern.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.data.Epochs;
import discern.io.array.NpzWriter;
import discern.io.parquet.Column;
import discern.io.parquet.TableWriter;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files meet the right subjects, epochs the right labels, and names the right channels. */
class PairingTest {
  private static final String TABLE = "y,a\n0,1\n1,2\n";
  private static final String RECORDING = "time,a,b,Status,m\n0,1,2,7,good\n1,3,4,8,bad\n";
  private static final String MARKED = "{files: r.csv, events: m, sample-rate: 1, epoch: [0, 1]%s}";
  private static final String CUT = "{files: a.npz, signal: X, axes: [epoch, channel, time], %s}";

  private Folder folder;

  @BeforeEach
  void open(@TempDir Path path) throws IOException {
    folder = new Folder(path).with("r.csv", RECORDING).with("t.csv", TABLE);
    try (NpzWriter npz = new NpzWriter(Files.newOutputStream(path.resolve("a.npz")))) {
      for (String name : List.of("X", "X2")) {
        npz.begin(name, 4, 3, 2);
        npz.append(IntStream.range(0, 24).mapToDouble(i -> i * i % 7).toArray());
      }
      npz.begin("recording", 4, 1);
      npz.append(new double[] {1, 2, 3, 4});
      npz.integers("y", new long[] {0, 1, 0, 1});
      npz.integers("y2", new long[] {1, 1, 0, 0});
      npz.integers("sorted", new long[] {0, 1, 2, 3});
      npz.integers("unsorted", new long[] {0, 2, 1, 3});
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"A{subject}{session}.csv", "A{subject}*.csv", "*{subject}T.csv"})
  void aPlaceholderNeverCutsANumber(String files) {
    List.of("01T", "01E", "02T", "10T").forEach(name -> folder.with("A" + name + ".csv", TABLE));
    assertThat(folder.recordings("files: '" + files + "'").subjects())
        .containsExactly("01", "02", "10");
  }

  @Test
  void aNameThatCannotBeDividedIsRefused() {
    folder.with("B0101.csv", TABLE).refuses("files: B{subject}{run}.csv", "B0101.csv: cannot tell");
    folder.refuses("files: '*{subject}*.csv'", "several ways");
  }

  @Test
  void aTestSetInheritsNothingOfTheTrainingEpochs() {
    folder.refuses(CUT.formatted("label: y, test: {signal: X2}"), "training set's 'label'");
    folder.refuses(
        CUT.formatted("label: y, covariates: sorted, test: {signal: X2, label: y2}"),
        "training set's 'covariates'");
    folder.with("u.csv", TABLE).with("y.txt", "0\n1\n");
    folder.refuses("{files: t.csv, label-file: y.txt, test: {files: u.csv}}", "'label-file'");
    assertThat(folder.epochs(CUT.formatted("label: y, test: {signal: X2, label: y2}")).labels())
        .containsExactly(0, 1, 0, 1, 1, 1, 0, 0);
    assertThat(folder.epochs(CUT.formatted("label: y, test: {signal: X2, label: y}")).size())
        .isEqualTo(8);
  }

  @Test
  void everySubjectNeedsBothSets() {
    folder.with("1T.csv", TABLE).with("1E.csv", TABLE).with("2T.csv", TABLE);
    String block = "{files: '{subject}T.csv', label: y, test: {files: '{subject}E.csv'}%s}";
    folder.refuses(block.formatted(""), "subject 2 has 2T.csv but no test file");
    assertThat(folder.epochs(block.formatted(", subjects: 1")).size()).isEqualTo(4);
  }

  @Test
  void aTriggerChannelIsNoFeatureInAnyFormat() {
    assertThat(channels(MARKED.formatted(""))).containsExactly("a", "b");
    assertThat(channels(CUT.formatted("label: y, channel-names: [C3, STI 014, C4]")))
        .containsExactly("C3", "C4");
    folder.with("t.csv", "y,status\n0,1\n1,2\n");
    assertThat(channels("{files: t.csv, label: y}")).containsExactly("status");
  }

  @Test
  void aLabelFileNeedsEventsInOrder() {
    folder.with("y.txt", "0\n0\n1\n1\n");
    String block =
        "{files: a.npz, signal: recording, event-samples: %s, label-file: y.txt, sample-rate: 1, epoch: [0, 1]}";
    folder.refuses(block.formatted("unsorted"), "the event at 1 s is not in order of time");
    assertThat(folder.epochs(block.formatted("sorted")).labels()).containsExactly(0, 0, 1, 1);
  }

  @Test
  void aMarkerMayBeCalledBad() {
    assertThat(folder.epochs(MARKED.formatted("")).classes()).containsExactly("bad", "good");
  }

  @Test
  void ignoringTheClockRenumbersNothing() {
    assertThat(channels(MARKED.formatted(", channels: 2, ignore: time"))).containsExactly("b");
  }

  @Test
  void aQuotedChannelNumberDefinesOtherData() {
    assertThat(folder.recordings("{files: t.csv, channels: [1, 2]}").definition())
        .isNotEqualTo(folder.recordings("{files: t.csv, channels: ['1', '2']}").definition());
  }

  @Test
  void aStepRefusesANumberThatMeansTwoChannels() {
    String study =
        "data: "
            + CUT.formatted("label: y, channels: [2, 3]")
            + "\nprotocol: {type: holdout, train: 2}"
            + "\npipelines: {p: {two-step-lda: {group-by: channel, groups: [[%s], [3]]}}}";
    assertThatThrownBy(() -> Studies.evaluate(Studies.parse(study.formatted("2"), folder.path())))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("Write '#1' for the one named 2");
    assertThat(Studies.evaluate(Studies.parse(study.formatted("'#1'"), folder.path()))).hasSize(1);
  }

  @Test
  void subjectsChannelsAreMatchedByName() {
    folder.with("s1.csv", "y,C3,C4\n0,1,9\n0,2,7\n0,1,8\n1,8,1\n1,9,3\n1,7,2\n");
    folder.with("s2.csv", "y,c4,c3\n0,9,2\n0,8,1\n0,7,3\n1,1,9\n1,2,7\n1,1,8\n");
    String block = "{files: 's{subject}.csv', label: y}";
    String study =
        "data: " + block + "\nprotocol: {type: leave-one-out, by: subject}\npipelines: {p: lda}";
    assertThat(Studies.evaluate(Studies.parse(study, folder.path())))
        .extracting(score -> score.get("accuracy"))
        .containsExactly(1.0, 1.0);

    Recordings both = folder.recordings(block);
    new EpochsExport(both.subjects(), both::load, (subject, loaded) -> {})
        .write(folder.location().child("a.npz"));
    assertThat(folder.epochs(CUT.formatted("label: y")).features().row(6)).containsExactly(2, 9);
  }

  @Test
  void anEmptyPartOfAParquetFolderIsSkipped() throws IOException {
    Files.createDirectory(folder.path().resolve("t.parquet"));
    Location parts = folder.location().child("t.parquet");
    List<Column> columns = List.of(Column.text("y"), Column.real("a"));
    TableWriter.write(parts.child("part-0.parquet"), columns, List.of());
    folder.refuses("{files: t.parquet, label: y}", "at least one row");
    TableWriter.write(
        parts.child("part-1.parquet"), columns, List.of(List.of("l", 1.0), List.of("r", 2.0)));
    assertThat(folder.epochs("{files: t.parquet, label: y}").labels()).containsExactly(0, 1);
  }

  @Test
  void aClassMayBeLabelledNull() {
    folder.with("t.csv", "y,a\nnull,1\nmove,2\nNA,3\n");
    Epochs epochs =
        folder.epochs("{files: t.csv, label: y, classes: {rest: 'null', go: move}, missing: drop}");
    assertThat(epochs.labels()).containsExactly(0, 1);
    folder.refuses("{files: t.csv, label: y}", "row 2 has no label");
  }

  @Test
  void falseAndTrueMatchZeroAndOne() {
    assertThat(folder.epochs(CUT.formatted("label: y, classes: {hit: true, miss: false}")).labels())
        .containsExactly(1, 0, 1, 0);
  }

  @Test
  void aRecordingWithoutEventsAsksForThem() {
    folder.refuses(MARKED.formatted("").replace("events", "label"), "data.events");
  }

  @Test
  void aRowOfNoBreakSpacesIsBlank() {
    assertThat(folder.with("t.csv", TABLE + "\u00A0\n").epochs("{files: t.csv, label: y}").size())
        .isEqualTo(2);
  }

  @Test
  void anEmptyListMeansNoneButAnEmptyNameIsRefused() {
    assertThat(channels("{files: t.csv, label: y, covariates: [], ignore: []}"))
        .containsExactly("a");
    folder.refuses("{files: t.csv, label-file: ''}", "'label-file' must be a file's name");
  }

  private List<String> channels(String block) {
    return folder.epochs(block).layout().channelNames();
  }
}
