package discern.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.config.Settings;
import discern.io.internal.channels.ChannelChoice;
import discern.io.internal.events.LabelledEvent;
import discern.io.internal.events.Labelling;
import discern.io.internal.events.ReadLog;
import discern.io.internal.files.Sidecars;
import discern.testing.Fixtures;
import discern.testing.Reference;
import discern.testing.Studies;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every sample and event of the public recordings, against {@code recordings.py}. */
class PublicRecordingsTest {
  static Stream<Named<Reference>> recordings() {
    return Reference.load("recordings").list("cases").stream()
        .map(c -> Named.of(c.text("file"), c));
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void givesTheSamplesAndEventsThatOtherLibrariesRead(Reference expected) {
    String name = expected.text("file");
    Fixtures.recordings(name);
    DataFile file = new Folder(Fixtures.recordings("")).file(name);
    Settings data = Folder.settings("{files: x, " + expected.text("keys") + "}");
    List<Contents.Run> runs = Sidecars.runs(file, data);
    Contents contents = runs.size() == 1 ? runs.get(0).contents() : joined(runs);
    ChannelChoice choice = new ChannelChoice(file, data, contents.channels());
    Labelling labelling = new Labelling(file, data, contents, choice, new ReadLog());

    int[] channels = choice.features(labelling.eventChannels());
    List<Reference> fingerprints = expected.list("channels");
    assertThat(channels).as(name).hasSameSizeAs(fingerprints);
    double[] scales = choice.scales(channels);
    for (int c = 0; c < channels.length; c++) {
      assertFingerprint(
          name + " channel " + c, samples(contents, channels[c]), scales[c], fingerprints.get(c));
    }

    List<LabelledEvent> trials =
        labelling.trials(
            data.get(DataKeys.LABEL_FILE)
                .map(file::sibling)
                .map(list -> Format.of(list).labels(list, data)),
            Optional.empty());
    Map<String, Integer> counts = new TreeMap<>();
    trials.forEach(trial -> counts.merge(trial.className(), 1, Integer::sum));
    Map<String, Integer> wanted = new TreeMap<>();
    Reference labels = expected.get("labels");
    labels
        .json()
        .fieldNames()
        .forEachRemaining(label -> wanted.put(Text.tidy(label), labels.integer(label)));
    assertThat(counts).as(name).isEqualTo(wanted);
    if (contents instanceof Contents.Continuous) {
      double rate = contents.channels().get(0).sampleRate();
      double[] onsets = trials.stream().mapToDouble(t -> (double) t.event().sample(rate)).toArray();
      assertFingerprint(name + " events", onsets, 1, expected.get("samples"));
    }
  }

  /** Continuous runs laid end to end. */
  private static Contents joined(List<Contents.Run> runs) {
    List<Contents.Continuous> parts =
        runs.stream().map(run -> (Contents.Continuous) run.contents()).toList();
    List<Event> events = new ArrayList<>();
    double seconds = 0;
    for (Contents.Continuous part : parts) {
      for (Event event : part.events()) {
        events.add(event.withTime(seconds + event.onset(), 0));
      }
      seconds += part.seconds();
    }
    return new Contents.Continuous(
        parts.get(0).channels(),
        seconds,
        c ->
            parts.stream()
                .flatMapToDouble(part -> Arrays.stream(part.samples().apply(c)))
                .toArray(),
        events);
  }

  private static double[] samples(Contents contents, int channel) {
    if (contents instanceof Contents.Segmented cut) {
      int length = cut.segments().get(0).length();
      return IntStream.range(0, cut.segments().size() * length)
          .mapToDouble(i -> cut.values().get(i / length, channel, i % length))
          .toArray();
    }
    return ((Contents.Continuous) contents).samples().apply(channel);
  }

  private static void assertFingerprint(
      String what, double[] values, double scale, Reference expected) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += scale * values[i] * (1 + i % 101);
    }
    assertThat(values.length).as(what).isEqualTo(expected.integer("count"));
    assertThat(sum)
        .as(what)
        .isCloseTo(expected.number("sum"), within(1e-11 * expected.number("scale")));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "eeglab-sample/eeglab_data.set",
        "eeglab-sample/eeglab_data_epochs_ica.set",
        "eegmmidb/S001R04.edf",
        "formats/brainvision/test.vhdr",
        "formats/edf/test.edf",
        "formats/eeglab/test_epochs_onefile.set",
        "formats/eeglab/test_raw_h5.set",
        "formats/fif/essais-epo.fif",
        "formats/gdf/MI128.gdf",
        "formats/mat/epoched_v7.mat",
        "formats/mat/epoched_v73.mat",
        "graz/BCIcomp2dataset3.mat",
        "graz/dataset_BCIcomp1.mat",
        "formats/eeg1_1.dat",
        "formats/ssvep_raw.fif",
        "formats/switch_example.xdf",
        "p300-guess-the-number/DoD_2015_02.vhdr",
        "p300-keys/A/A2112.mat",
        "p300-gtec/S1.mat",
        "p300-wadsworth/AAS010R01.mat",
        "p300-muse/subject1/data_2017-02-04-15_45_13.csv"
      })
  void theBlockThatInspectProposesRuns(String name) {
    Fixtures.recordings(name);
    assertThat(FormatsTest.pasted(new Folder(Fixtures.recordings("")), name).classes())
        .hasSizeGreaterThan(1);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"example-gtec, p300-gtec", "example-muse, p300-muse"})
  void exampleJobsScoreAboveChance(String job, String folder) {
    List<Studies.Score> scores = Studies.evaluate(Studies.job(job, Fixtures.recordings(folder)));
    assertThat(Studies.mean(scores, "auc", score -> score.pipeline().equals("shrinkage")).mean())
        .isGreaterThan(0.6);
  }

  @Test
  void theEeglabJobFitsEveryPipelineWithItsCovariates() {
    List<Studies.Score> scores =
        Studies.evaluate(
            Studies.job(
                "ilda-eeglab", Fixtures.recordings("eeglab-sample"), "protocol.repetitions=1"));
    assertThat(scores)
        .hasSize(25)
        .allSatisfy(score -> assertThat(score.get("auc")).isBetween(0.0, 1.0));
    assertThat(Studies.mean(scores, "auc", score -> score.pipeline().equals("iLDA")))
        .isNotEqualTo(Studies.mean(scores, "auc", score -> score.pipeline().equals("LDA")));
  }
}
