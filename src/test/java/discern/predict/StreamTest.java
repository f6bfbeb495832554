package discern.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import discern.testing.Oddball;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.apache.commons.io.FileUtils;

class StreamTest {
  private static final Oddball LIVE = Oddball.of(11, 30, 2);
  private static final List<String> PREPARATIONS =
      List.of(
          Workbench.CAUSAL,
          "epoch: [-0.3, 0.5]",
          "epoch: [0.1, 0.5], baseline: [-0.1, 0], reference: average, filter: {high-pass: 1, notch: 25, causal: true}",
          "epoch: [-0.28, 0.5], resample: 64, reference: [M1], channels: [Pz, Fz], filter: {low-pass: 20, order: 3, causal: true}",
          "epoch: [0, 0.5], resample: 25, reject: {peak-to-peak: 2.6}, unit: uV",
          Workbench.CAUSAL
              + ", covariates: [{log-power: EOG, band: [1, 4], seconds: [-0.2, 0.2]}, {mean: M1}]");

  private static final List<Model> MODELS = new ArrayList<>();
  private static final List<List<Prediction>> OF_THE_FILE = new ArrayList<>();

  @BeforeContainer
  static void fit() throws IOException {
    Path folder = Files.createTempDirectory("discern");
    Workbench bench = new Workbench(folder).record(2);
    for (String preparation : PREPARATIONS) {
      Model model =
          bench.fit(
              preparation,
              preparation.contains("covariates")
                  ? "[{bin-means: 5}, append-covariates, lda]"
                  : "[{bin-means: 5}, transfer-erp]");
      MODELS.add(model);
      OF_THE_FILE.add(model.predict(bench.test(1)).predictions());
    }
    FileUtils.deleteDirectory(folder.toFile());
  }

  @Property(tries = 60, seed = "25")
  void howeverTheSignalIsChunkedTheScoresAreThoseOfTheFile(
      @ForAll @IntRange(max = 5) int preparation,
      @ForAll @IntRange(min = 1, max = 12) int bits,
      @ForAll @IntRange(min = -300, max = 300) int lateBy,
      @ForAll long seed) {
    Random random = new Random(seed);
    ModelStream stream = MODELS.get(preparation).stream();
    List<Prediction> live = new ArrayList<>();
    int length = LIVE.signal().cols();
    long told = Long.MIN_VALUE;
    for (int from = 0; from < length; ) {
      int to = Math.min(length, from + random.nextInt(1 << bits));
      long before = told;
      long upTo = to == length ? length : to - lateBy;
      live.addAll(
          stream.push(
              LIVE.chunk(from, to),
              Arrays.stream(LIVE.events()).filter(t -> t >= before && t < upTo).toArray()));
      told = upTo;
      from = to;
    }
    live.addAll(stream.finish());
    List<Prediction> expected = OF_THE_FILE.get(preparation);
    assertThat(expected).hasSizeGreaterThan(8);
    assertThat(live)
        .extracting(Prediction::onset)
        .isEqualTo(expected.stream().map(Prediction::onset).toList());
    assertThat(Workbench.scores(live)).containsExactly(Workbench.scores(expected), within(1e-9));
    assertThat(stream.warnings()).isEmpty();
  }

  @Example
  void aPredictionComesWithTheLastSampleOfItsEpoch() {
    ModelStream stream = MODELS.get(0).stream();
    assertThat(stream.push(LIVE.chunk(0, 79), 30)).isEmpty();
    assertThat(stream.push(LIVE.chunk(79, 80)))
        .singleElement()
        .extracting(Prediction::onset)
        .isEqualTo(0.3);
  }

  @Example
  void anEventIsScoredForAMinuteAndCountedAfterThat() {
    Oddball hour = Oddball.of(5, 200, 2);
    ModelStream stream = MODELS.get(0).stream();
    ModelStream punctual = MODELS.get(0).stream();
    int end = hour.signal().cols();
    stream.push(hour.chunk(0, end));
    assertThat(Workbench.scores(stream.push(new double[0][], -5, 30, end - 6000)))
        .isEqualTo(Workbench.scores(punctual.push(hour.chunk(0, end), end - 6000)))
        .hasSize(1);
    assertThat(stream.dropped())
        .containsOnly(
            Map.entry("its event came too late", 1),
            Map.entry("the epoch reaches past an end of the stream", 1));
  }

  @Example
  void channelsAndUnitMayBeNamedAndAWrongUnitIsWarnedOfAtOnce() {
    double[][] all = LIVE.times(1e-6).chunk(0, 700);
    double[][] reversed = {all[4], all[3], all[2], all[1], all[0]};
    ModelStream named = MODELS.get(0).stream(List.of("eog", "M1", "Pz", "Cz", "Fz"), 100, "V");
    assertThat(named.push(reversed, 30).get(0).score())
        .isCloseTo(OF_THE_FILE.get(0).get(0).score(), within(1e-9));
    assertThat(named.warnings()).isEmpty();
    ModelStream unnamed = MODELS.get(0).stream();
    unnamed.push(all, 30);
    assertThat(unnamed.warnings()).singleElement().asString().contains("Check the unit");
    assertThatThrownBy(() -> unnamed.push(new double[7][5]))
        .hasMessageContaining("channels × time");
    assertThatThrownBy(() -> MODELS.get(0).stream(Oddball.CHANNELS, 250, "uV"))
        .hasMessageContainingAll("250 Hz", "100 Hz");
    assertThatThrownBy(() -> MODELS.get(0).stream(List.of("Fz"), 100, "uV"))
        .hasMessageContaining("'Cz'");
  }
}
