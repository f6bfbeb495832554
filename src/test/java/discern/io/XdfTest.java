package discern.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import discern.data.internal.Caveat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Streams whose true times are known: each sample's value is its own time in milliseconds. */
class XdfTest {
  private static final int RATE = 100;
  private static final String BLOCK = "{files: a.xdf, epoch: [0, 0.1]}";

  @TempDir Path path;

  private static double[] steady(double rate) {
    return IntStream.range(0, 3000).mapToDouble(t -> t / rate).toArray();
  }

  /** A single line through the stamps, as pyxdf fits one, would be off by up to half the loss. */
  @Property(tries = 40, seed = "5")
  void markersMeetTheirSamplesThoughSomeAreLost(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    double rate = RATE * (0.99 + 0.02 * random.nextDouble());
    double loss = 0.1 + 8 * Math.pow(random.nextDouble(), 3);
    double at = 1000.5 / rate;
    double[] times = Arrays.stream(steady(rate)).map(t -> t < at ? t : t + loss).toArray();
    double[] stamps = Arrays.stream(times).map(t -> t + 0.003 * random.nextGaussian()).toArray();
    double[] kept = {1, at - 0.3, at + loss + 0.02, 20, 29};
    try (Folder folder = Folder.temporary()) {
      double[] all =
          DoubleStream.concat(Arrays.stream(kept), DoubleStream.of(at - 0.04, at + loss / 2))
              .sorted()
              .toArray();
      Loaded loaded =
          new XdfRecorder().amplifier(times, stamps).markers(all).into(folder).load(BLOCK);
      assertThat(XdfRecorder.firstValues(loaded)).containsExactly(kept, within(0.6 / RATE));
      assertThat(loaded.caveats()).isEmpty();
    }
  }

  @Property(tries = 40, seed = "6")
  void samplesThatArriveInBurstsAreNoBreak(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    int burst = 1 + random.nextInt(50);
    double[] times = steady(RATE * (0.99 + 0.02 * random.nextDouble()));
    double[] stamps =
        IntStream.range(0, times.length)
            .mapToDouble(t -> times[t / burst * burst] + 0.002 * random.nextDouble())
            .toArray();
    // The network also stalls for a second.
    Arrays.fill(stamps, 1500, 1600, stamps[1600]);
    try (Folder folder = Folder.temporary()) {
      DataFile file = new XdfRecorder().amplifier(times, stamps).into(folder).file("a.xdf");
      assertThat(
              ((Contents.Continuous) Format.of(file).read(file, Folder.settings(BLOCK)))
                  .stretches())
          .hasSize(1);
    }
  }

  @Test
  void aWrongRateIsWarnedOfAndCanBeCorrected() {
    Folder folder =
        new XdfRecorder().amplifier(steady(125), steady(125)).markers(2, 20).into(new Folder(path));
    assertThat(folder.load(BLOCK).caveats())
        .singleElement()
        .extracting(Caveat::message)
        .asString()
        .contains("declares 100 Hz", "sample-rate: 125");
    Loaded corrected = folder.load("{files: a.xdf, sample-rate: 125, epoch: [0, 0.1]}");
    assertThat(XdfRecorder.firstValues(corrected))
        .containsExactly(new double[] {2, 20}, within(1e-9));
    assertThat(corrected.caveats()).isEmpty();
    folder.refuses("{files: a.xdf, sample-rate: 250, epoch: [0, 0.1]}", "125 samples a second");
  }

  @Test
  void shortLossesAreBreaksAndMisplaceNoEpoch() {
    double[] times = Arrays.stream(steady(RATE)).map(t -> t + 0.02 * Math.floor(t)).toArray();
    double[] cues = {times[150], times[1230], times[1995], times[2850]};
    Folder folder = new XdfRecorder().amplifier(times, times).markers(cues).into(new Folder(path));
    for (String block : List.of(BLOCK, "{time-stamps: exact, " + BLOCK.substring(1))) {
      Loaded loaded = folder.load(block);
      assertThat(XdfRecorder.firstValues(loaded))
          .containsExactly(new double[] {cues[0], cues[1], cues[3]}, within(1e-9));
      assertThat(loaded.dropped())
          .containsOnly(entry("the epoch spans a break or a stretch marked bad", 1));
      assertThat(Lab.codes(loaded))
          .isEqualTo(block.equals(BLOCK) ? List.of("clock-gaps") : List.of());
    }
    assertThat(folder.asSecondRelease(BLOCK).epochs().size()).isEqualTo(4);
  }

  @Test
  void jitterOfLongChunksIsNoBreak() {
    double[] times = Lab.series(12_000, t -> t / 100.0);
    double[] delays = new Random(1).doubles(120).map(u -> -0.04 * Math.log(u) - 0.04).toArray();
    double[] cues = Lab.series(100, k -> 2 + 1.1 * k);
    Folder folder =
        new XdfRecorder()
            .amplifier(times, Lab.series(12_000, t -> times[t] + delays[t / 100]))
            .markers(cues)
            .into(new Folder(path));
    String block = "{files: a.xdf, epoch: [0, 0.8]}";
    assertThat(XdfRecorder.firstValues(folder.load(block))).containsExactly(cues, within(0.0101));
    assertThat(folder.load(block).caveats())
        .isNotEmpty()
        .allMatch(caveat -> caveat.message().contains("time-stamps: smooth"));
    assertThat(folder.load("{time-stamps: smooth, " + block.substring(1)).caveats()).isEmpty();
    assertThat(folder.asSecondRelease(block).epochs().size()).isLessThan(100);
  }

  @Test
  void theLagThatTheHeadersStateIsTakenOff() {
    double[] times = steady(RATE);
    Folder folder =
        new XdfRecorder()
            .lagging(0.06)
            .amplifier(times, Lab.series(times.length, t -> times[t] + 0.06))
            .lagging(0.02)
            .markers(2.02, 20.02)
            .into(new Folder(path));
    Loaded loaded = folder.load(BLOCK);
    assertThat(XdfRecorder.firstValues(loaded)).containsExactly(new double[] {2, 20}, within(1e-9));
    assertThat(loaded.caveats())
        .singleElement()
        .asString()
        .contains("offset_mean", "stream-lag: 0.04");
    assertThat(XdfRecorder.firstValues(folder.asSecondRelease(BLOCK))[0])
        .isCloseTo(1.96, within(1e-9));
  }

  @Test
  void anotherClockIsNamedAsTheCauseAndCanBeCorrected() {
    double[] times = steady(RATE);
    Folder folder =
        new XdfRecorder()
            .amplifier(times, Lab.series(times.length, t -> times[t] + 1.6e9))
            .markers(2, 20)
            .into(new Folder(path));
    folder.refuses(BLOCK, "different clocks", "stream-lag");
    assertThat(folder.inspect("a.xdf")).contains("does not run", "# streams: SET THIS");
    assertThat(
            XdfRecorder.firstValues(folder.load("{stream-lag: 1600000000, " + BLOCK.substring(1))))
        .containsExactly(new double[] {2, 20}, within(1e-9));
  }

  @Test
  void aStreamWithoutARateGetsThatOfItsStamps() {
    Folder folder =
        new XdfRecorder()
            .stream("amp", "EEG", 0, steady(128), steady(128))
                .markers(2, 4, 6, 8)
                .into(new Folder(path));
    folder.refuses(BLOCK, "data.sample-rate", "128 Hz");
    assertThat(FormatsTest.pasted(folder, "a.xdf").layout().sampleRate()).isEqualTo(128);
  }

  @Test
  void timeThatRunsBackIsRefused() {
    double[] stamps = Arrays.stream(steady(RATE)).map(t -> t % 20).toArray();
    new XdfRecorder()
        .amplifier(stamps, stamps)
        .markers(2, 4)
        .into(new Folder(path))
        .refuses(BLOCK, "run back at sample 2001");
  }

  @Test
  void twoAmplifiersNeedAChoice() {
    double[] times = steady(RATE);
    Folder folder =
        new XdfRecorder()
            .amplifier(times, times).stream("amp", "EEG", RATE, times, new double[times.length])
                .markers(2, 4)
                .into(new Folder(path));
    folder.refuses(BLOCK, "data.streams", "amp (stream 2, type 'EEG', 3000 samples");
    folder.refuses("{files: a.xdf, streams: anp, epoch: [0, 1]}", "'anp'", "cues");
    assertThat(XdfRecorder.firstValues(folder.load("{files: a.xdf, streams: 2, epoch: [0, 1]}")))
        .containsExactly(0, 0);
    assertThat(FormatsTest.pasted(folder, "a.xdf").size()).isEqualTo(2);
  }

  @Test
  void aTruncatedFileIsWarnedOfAndADamagedOneRefused() {
    assertThat(Example.in(path, "xdf-truncated").warnings())
        .singleElement()
        .asString()
        .startsWith("odd-file: a.xdf: it is truncated");
    Example whole = Example.in(path, "xdf-drift");
    assertThat(whole.warnings()).isEmpty();
    whole.edited("a.xdf", "\1\22\5\0", "\7\22\5\0").refuses("damaged: no chunk starts at byte");
    whole
        .edited("a.xdf", "<channel_count>3", "<channel_count>2")
        .refuses("does not hold what its stream's header declares");
  }

  @Test
  void aHeaderMayNotDeclareEntities() {
    Example.in(path, "xdf-drift")
        .edited("a.xdf", "<?xml version='1.0'?>", "<!DOCTYPE info [   ]>")
        .refuses("not plain XML");
  }

  @Test
  void theHeaderGivesTypesAndInspectTheStreams() {
    Example drift = Example.in(path, "xdf-drift");
    DataFile file = drift.folder().file("a.xdf");
    assertThat(Format.of(file).read(file, Folder.settings(BLOCK)).channels())
        .extracting(Contents.Channel::kind)
        .containsExactly("", "", "ACC");
    assertThat(drift.inspect("a.xdf")).contains("streams: [amp, cues]", "gaze: stream 3");
  }
}
