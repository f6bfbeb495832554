package discern.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import discern.config.Catalogue;
import discern.config.Node;
import discern.config.YamlReader;
import discern.data.internal.Caveat;
import discern.io.internal.cutting.NewEpochs;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Markers that can be read as events in more than one way. */
class MarkersTest {
  private static final String XDF = "{files: a.xdf, epoch: [0, 0.1]}";
  private static final double[] CUES = Lab.series(20, k -> 1 + k);
  private Folder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new Folder(path);
  }

  private static XdfRecorder amplifier() {
    double[] times = Lab.series(3000, t -> t / 100.0);
    return new XdfRecorder().amplifier(times, times);
  }

  private static String plus(String keys, String block) {
    return "{" + keys + ", " + block.substring(1);
  }

  @Test
  void eachMarkerOfASteadyStreamOfStimuliIsAnEvent() {
    List<String> labels =
        new Random(1).doubles(200).mapToObj(draw -> draw < 0.2 ? "target" : "other").toList();
    amplifier().texts("cues", 10, Lab.series(200, k -> 2 + k / 10.0), labels::get).into(folder);
    assertThat(Lab.labels(folder.load(XDF))).isEqualTo(labels);
    assertThat(folder.load(plus("markers: each", XDF)).caveats()).isEmpty();
    assertThat(folder.asSecondRelease(XDF).epochs().size()).isLessThan(100);
  }

  @Test
  void aHeldCodeIsOneEventAndStatesThatCouldBeStimuliAreWarnedOf() {
    double[] stamps = Lab.series(200, k -> 2 + k / 10.0);
    Loaded pulses =
        amplifier()
            .texts("cues", 10, stamps, k -> k % 10 < 3 ? "" + (1 + k / 10 % 2) : "0")
            .into(folder)
            .load(XDF);
    assertThat(pulses.epochs().classCounts()).containsExactly(10, 10);
    assertThat(pulses.caveats()).isEmpty();
    Loaded states =
        amplifier()
            .texts("cues", 10, stamps, k -> k / 10 % 2 == 0 ? "a" : "b")
            .into(folder)
            .load(XDF);
    assertThat(states.epochs().classCounts()).containsExactly(10, 10);
    assertThat(states.caveats())
        .singleElement()
        .asString()
        .contains("20 events of 200", "markers: each");
  }

  @Test
  void streamsThatShareCodesAreWarnedOfAndInspectTakesTheCues() {
    amplifier()
        .texts("buttons", 0, Lab.series(20, k -> 1.5 + k), k -> "" + (1 + k / 10))
        .texts("cues", 0, CUES, k -> "" + (1 + k % 2))
        .into(folder);
    assertThat(folder.load(XDF).caveats())
        .singleElement()
        .asString()
        .contains("merged-events", "buttons and cues");
    Loaded chosen = folder.load(plus("events: cues", XDF));
    assertThat(XdfRecorder.firstValues(chosen)).containsExactly(CUES, within(1e-9));
    assertThat(chosen.caveats()).isEmpty();
    NewEpochs forAModel =
        new NewEpochs(
            (Node.Mapping) YamlReader.file(XDF, "a.model"),
            Catalogue.load(),
            chosen.epochs().layout(),
            List.of(),
            Optional.empty());
    assertThat(forAModel.read(folder.location().child("a.xdf"), "a.xdf").log().caveats())
        .extracting(Caveat::code)
        .contains("merged-events");
    assertThat(folder.load(plus("events: [cues, buttons]", XDF)).caveats()).isEmpty();
    assertThat(folder.inspect("a.xdf")).contains("streams: [amp, cues]");
  }

  private static String json(int k) {
    return "{\"event\": \"%s\", \"at\": {\"trial\": %d}}"
        .formatted(List.of("start", "left", "start", "right").get(k % 4), k / 2);
  }

  @Test
  void aFieldOfJsonMarkersIsALabelInEveryFormat() {
    amplifier().texts("cues", 0, CUES, MarkersTest::json).into(folder);
    Lab.record(
        folder,
        "b",
        10,
        "Cz",
        IntStream.range(0, 20)
            .mapToObj(k -> Lab.marker("Comment", json(k).replace(",", "\\1"), 10 * k, 1))
            .toList(),
        Lab.series(300, Lab::noise));
    folder.with(
        "c.tsv",
        Lab.table(
            "Cz\tMarker",
            200,
            t -> Lab.noise(t) + "\t" + (t % 10 == 0 ? json(t / 10).replace('"', '\'') : "")));
    for (String files : List.of("a.xdf", "b.vhdr", "c.tsv, events: Marker, sample-rate: 10")) {
      String block = "{files: " + files + ", classes: [left, right], epoch: [0, 0.2]}";
      Loaded loaded = folder.load(plus("label: event, group: at.trial", block));
      assertThat(loaded.epochs().classCounts()).as(files).containsExactly(5, 5);
      assertThat(loaded.epochs().origin(3).group()).isEqualTo("3");
      folder.refuses(block, "JSON", "data.label");
    }
    for (String file : List.of("a.xdf", "b.vhdr", "c.tsv")) {
      assertThat(folder.inspect(file)).contains("label: event", "classes: [left, right]");
    }
  }

  @Test
  void aPatternTakesTheClassOutOfANumberedMarker() {
    amplifier()
        .texts(
            "cues",
            0,
            CUES,
            k -> k == 0 ? "begin" : "trial_" + k + (k % 2 == 0 ? "_target" : "_nontarget"))
        .into(folder);
    Loaded loaded = folder.load(plus("label-pattern: '\\d_(.*)'", XDF));
    assertThat(loaded.epochs().classes()).containsExactly("nontarget", "target");
    assertThat(loaded.dropped())
        .containsOnly(entry("its label does not match data.label-pattern", 1));
    assertThat(FormatsTest.pasted(folder, "a.xdf").classCounts()).containsExactly(10, 9);
    folder.refuses(plus("classes: [target, nontarget]", XDF), "data.label-pattern");
    folder.refuses(plus("label-pattern: '('", XDF), "regular expression");
  }

  /** A recording of 100 s at 10 Hz, with these rows of onset, duration and label. */
  private String annotated(String rows, String keys) {
    Lab.record(folder, "a", 10, "Cz", List.of(), Lab.series(1000, Lab::noise));
    folder.with("a.tsv", "onset,duration,trial_type\n" + rows);
    return "{files: a.vhdr, events-file: a.tsv, " + keys + "}";
  }

  @Test
  void anAnnotationThatStartsWithBadMarksBadDataUnlessItIsAClass() {
    String cues = Lab.table("", 20, k -> (1 + k) + ",0," + (k % 2 == 0 ? "a" : "b"));
    String block =
        annotated(
            cues + "4.9,1.9,BAD-blink\n8.9,1.9,BADsegment\n12.9,1.9,bad:muscle\n",
            "epoch: [0, 0.8]");
    assertThat(folder.epochs(block).classCounts()).containsExactly(7, 7);
    assertThat(folder.load(plus("bad-annotations: prefix", block)).caveats()).isEmpty();
    assertThat(folder.asSecondRelease(block).epochs().classes()).hasSize(5);
    block = annotated("1,0,badminton\n3,0,tennis\n", "epoch: [0, 1]");
    assertThat(folder.epochs(plus("classes: [badminton, tennis]", block)).size()).isEqualTo(2);
    Lab.record(
        folder,
        "b",
        10,
        "Cz",
        List.of(
            Lab.marker("Comment", "BAD-blink", 10, 5),
            Lab.marker("Stimulus", "S  1", 10, 1),
            Lab.marker("Stimulus", "S  1", 30, 1)),
        Lab.series(50, Lab::noise));
    assertThat(Lab.starts(folder.load("{files: b.vhdr, epoch: [0, 1]}"))).containsExactly(30);
  }

  @Test
  void aWindowThatTwoClassesClaimGoesToTheInnerStretchOrToNone() {
    String nested = annotated("0,60,awake\n21,20,seizure\n", "windows: {seconds: 4}");
    assertThat(folder.epochs(nested).classCounts()).containsExactly(9, 5);
    assertThat(folder.asSecondRelease(nested).epochs().classCounts()).containsExactly(15, 5);
    String crossing = annotated("0,20,a\n12,20,b\n", "windows: {seconds: 4}");
    assertThat(Lab.starts(folder.load(crossing))).containsExactly(0, 40, 80, 200, 240, 280);
    assertThat(folder.load(annotated("0,20.06,a\n20,20,b\n", "windows: {seconds: 4}")).dropped())
        .isEmpty();
    folder.refuses(annotated("0,20,a\n0,20,b\n", "windows: {seconds: 4}"), "two classes claim");
  }

  @Test
  void onsetsInMillisecondsAreNamedAsTheCause() {
    folder.refuses(
        annotated("1000,0,a\n3000,0,b\n", "epoch: [0, 1]"),
        "outside the recording of 100 s",
        "milliseconds");
  }
}
