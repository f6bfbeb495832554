package discern.io;

import static org.assertj.core.api.Assertions.assertThat;

import discern.config.YamlReader;
import discern.io.internal.inspect.Inspector;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Targets from a table with a row per file. */
class TargetsTest {
  private static final String BLOCK =
      "{files: 's/{subject}.vhdr', targets: targets.tsv, epoch: [0, 0.1]";
  private static final List<String> SECOND =
      List.of("nontarget", "target", "nontarget", "nontarget", "target", "nontarget");

  @TempDir Path path;

  /** The stimuli 1, 2, 3, 1, 2, 3 in s/a.vhdr. */
  private Folder recorded(String targets, String... moreMarkers) {
    Folder folder = new Folder(path);
    List<String> markers = new ArrayList<>(List.of(moreMarkers));
    IntStream.range(0, 6)
        .forEach(i -> markers.add(Lab.marker("Stimulus", "S  " + (1 + i % 3), 10 + 20 * i, 1)));
    Lab.record(folder, "s/a", 100, "Cz", markers, Lab.series(200, Lab::noise));
    return folder.with("s/targets.tsv", targets);
  }

  @ParameterizedTest
  @CsvSource({"a.vhdr,2", "a,2.0", "a.eeg,S2", "s/a.vhdr,S  2", "./s/a,Stimulus/S  2"})
  void anEventIsATargetIfItHasItsFilesCode(String name, String target) {
    Loaded loaded =
        recorded("file\ttarget\nba.vhdr\t1\nt/a.vhdr\t3\n" + name + "\t" + target + "\n")
            .load(BLOCK + "}");

    assertThat(Lab.labels(loaded)).isEqualTo(SECOND);
    assertThat(loaded.epochs().classes()).containsExactly("nontarget", "target");
    assertThat(loaded.hashes()).containsKey("s/targets.tsv");
  }

  @Test
  void aFileMayHaveSeveralTargetsAndTheColumnsOtherNames() {
    Folder folder = recorded("").with("t.csv", "recording,digits\na.vhdr,1 3\n");

    assertThat(
            folder
                .epochs(
                    "{files: s/a.vhdr, targets: {table: ../t.csv, file: recording, target: digits}, epoch: [0, 0.1]}")
                .labels())
        .containsExactly(1, 0, 1, 1, 0, 1);
  }

  @Test
  void aColumnMayHoldTheCodesAndAFileMayBeIdle() {
    Folder folder = new Folder(path).with("targets.tsv", "file\ttarget\n01\tB\n02\tn/a\n");
    Stream.of("01.csv", "02.csv")
        .forEach(
            name ->
                folder.with(
                    name, Lab.table("key,x", 6, i -> "ABC".charAt(i % 3) + "," + Lab.noise(i))));

    for (String keys : List.of("label: key", "speller: {code: key}")) {
      Loaded loaded = folder.load("{files: '*.csv', targets: targets.tsv, " + keys + "}");
      assertThat(loaded.epochs().labels()).containsExactly(0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0);
      assertThat(Lab.channels(loaded)).containsExactly("x");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      file,target;b.vhdr,1          | s/targets.tsv: no row names s/a.vhdr
      file,target;a.vhdr,1;a.vhdr,2 | row 2 and row 3 both name s/a.vhdr
      file,target;a.vhdr,7          | row 2 gives s/a.vhdr the target '7', but its events are [Stimulus/S  1,
      file,target;a.vhdr,1 7        | the target '1 7'
      file,digit;a.vhdr,1           | no column 'target'
      """)
  void aTableThatDoesNotFitIsRefused(String table, String cause) {
    recorded(table.replace(';', '\n').replace(',', '\t')).refuses(BLOCK + "}", cause);
  }

  @Test
  void aNumberNeverStandsForAnotherFilesName() {
    Folder folder = new Folder(path);
    Stream.of("1", "01", "NA", "007")
        .forEach(
            name ->
                folder.with(
                    name + ".csv",
                    Lab.table("key,x", 3, i -> "ABC".charAt(i) + "," + Lab.noise(i))));
    String block = "{files: '%s.csv', targets: t.tsv, label: key}";
    folder.with("t.tsv", "file\ttarget\n1\tA\n01\tB\nNA\tC\n7\tC\n");
    assertThat(
            Stream.of("1", "01", "NA", "007")
                .map(name -> Lab.labels(folder.load(block.formatted(name))).indexOf("target")))
        .containsExactly(0, 1, 2, 2);
    folder
        .with("t.tsv", "file\ttarget\n1\tA\n")
        .refuses(block.formatted("01"), "no row names 01.csv");
  }

  @Test
  void responsesDoNotPassForNonTargets() {
    Folder folder = recorded("file\ttarget\na.vhdr\t2\n", Lab.marker("Response", "R  2", 15, 1));

    folder.refuses(BLOCK + "}", "[Stimulus, Response]", "data.events");
    assertThat(Lab.labels(folder.load(BLOCK + ", events: Stimulus}"))).isEqualTo(SECOND);
    folder.refuses(BLOCK + ", speller: {targets: targets.tsv}}", "belongs under data");
    assertThat(
            Lab.labels(
                folder.load(
                    Inspector.of(folder.location().resolve("s/a.vhdr"))
                        .block()
                        .with("epoch", YamlReader.file("[0, 0.1]", "epoch"))
                        .text())))
        .isEqualTo(SECOND);
  }
}
