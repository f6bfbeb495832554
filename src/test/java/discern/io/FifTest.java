package discern.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.io.format.ChannelKinds;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What FIF files say beside their samples, and parts that do not belong together. */
class FifTest {
  @TempDir Path path;

  @Test
  void badChannelsAndProjectorsAreWarnedOfUntilTheStudySettlesThem() {
    Example doubts = Example.in(path, "raw-doubts");
    assertThat(doubts.warnings())
        .satisfiesExactly(
            bad -> assertThat(bad).startsWith("bad-channels: a_raw.fif: it marks C4 as bad"),
            idle ->
                assertThat(idle).startsWith("unapplied-projectors").contains("reference: average"));
    assertThat(doubts.plus("ignore: c4, reference: average").warnings()).isEmpty();
    assertThat(Example.in(path, "raw-single").warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"raw-single, a_raw.fif", "fif-single, a-epo.fif"})
  void channelsHaveTheirTypes(String name, String file) {
    DataFile fif = Example.in(path, name).folder().file(file);
    assertThat(Format.of(fif).read(fif, Folder.settings("{files: x}")).channels())
        .extracting(channel -> channel.trigger() ? "trigger" : channel.kind())
        .containsExactly("", "", "EOG", "trigger");
  }

  @Test
  void withoutEegTheMostFrequentKindIsTheSignal() {
    Contents.Channel plain = new Contents.Channel("a", 1, "", false);
    assertThat(
            ChannelKinds.withSignal(
                Stream.of("EMG", "ECoG", "ECoG").map(plain::asAuxiliary).toList()))
        .extracting(Contents.Channel::kind)
        .containsExactly("EMG", "", "");
  }

  @Test
  void aLaterPartIsNotReadASecondTime() {
    Example.in(path, "raw-split")
        .replacing("a_raw.fif", "'*.fif'")
        .refuses("a_raw-1.fif: it is a later part of 'a_raw.fif'");
  }

  @Test
  void aSplitRecordingInBidsIsReadOnce() {
    Example split = Example.in(path, "raw-split");
    // Each part names the next, in a tag that starts with its length.
    String stem = "sub-1_split-0";
    Folder bids = new Folder(path.resolve("bids"));
    for (int part = 1; part <= split.files().size(); part++) {
      String bytes =
          new String(
              split.bytes(part == 1 ? "a_raw.fif" : "a_raw-" + (part - 1) + ".fif"),
              StandardCharsets.ISO_8859_1);
      String next = stem + (part + 1) + "_eeg.fif";
      String tail = "\0\0\0\0";
      bids.with(
          "sub-1/eeg/" + stem + part + "_eeg.fif",
          bytes
              .replace(
                  (char) 11 + tail + "a_raw-" + part + ".fif", (char) next.length() + tail + next)
              .getBytes(StandardCharsets.ISO_8859_1));
    }
    for (String files : List.of(".", "'sub-{subject}/eeg/*.fif'")) {
      assertThat(bids.epochs(split.block().replace("a_raw.fif", files)).features().data())
          .isEqualTo(split.values());
    }
  }

  @Test
  void partsInTheWrongOrderAreRefused() {
    Example split = Example.in(path, "raw-split");
    split
        .folder()
        .with("a_raw-1.fif", split.bytes("a_raw-2.fif"))
        .with("a_raw-2.fif", split.bytes("a_raw-1.fif"));
    assertThatThrownBy(split::load)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("a_raw");
  }

  @Test
  void renamedPartsAreFoundByTheirOwnName() {
    Example split = Example.in(path, "raw-split");
    Example renamed = split.replacing("a_raw.fif", "b_raw.fif");
    split.folder().with("b_raw.fif", split.bytes("a_raw.fif"));
    renamed.refuses("a_raw-1.fif, which belongs to a_raw.fif", "b_raw-1.fif");
    split.files().forEach((name, bytes) -> split.folder().with("b" + name.substring(1), bytes));
    assertThat(renamed.values()).isEqualTo(split.values());
    assertThat(renamed.load().hashes().keySet())
        .hasSameSizeAs(split.files().keySet())
        .allMatch(name -> name.startsWith("b_raw"));
  }

  @Test
  void eventsAndRecordingsAreNotTakenForEachOther() {
    Example listed = Example.in(path, "raw-eve");
    listed.folder().refuses("{files: a-eve.fif, epoch: [0, 1]}", "only events", "events-file");
    listed.replacing("a-eve.fif", "a_raw.fif").refuses("no list of events");
    assertThat(listed.inspect("a_raw.fif")).contains("events-file: a-eve.fif");
  }

  @Test
  void aListOfEventsCountsTheStoredSamplesOfAnotherFormat() {
    Example edf = Example.in(path, "edf-interrupted");
    ByteBuffer list = ByteBuffer.wrap(Example.in(path, "raw-eve").bytes("a-eve.fif").clone());
    int first =
        IntStream.range(0, list.limit() - 4)
            .filter(at -> list.getInt(at) == 1020)
            .findFirst()
            .orElseThrow();
    // The file's own events are at 1 s and, after a gap of 4 s, at 8.5 s.
    edf.folder().with("a-eve.fif", list.putInt(first, 40).putInt(first + 12, 180).array());
    assertThat(edf.plus("events-file: a-eve.fif").values()).isEqualTo(edf.values());
  }

  @Tag("slow")
  @Test
  void aFileThatUnpacksWithoutEndIsRefused() throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(member)) {
      out.write(new byte[1 << 24]);
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    IntStream.range(0, 200).forEach(i -> file.writeBytes(member.toByteArray()));
    new Folder(path)
        .with("a.fif.gz", file.toByteArray())
        .refuses("{files: a.fif.gz}", "unpacked, it is over 2 GB");
  }
}
