package discern.simulate.internal;

import discern.data.Epochs;
import discern.data.Layout;
import discern.data.internal.Stimuli;
import discern.linalg.Matrix;
import discern.simulate.Population;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * One simulated subject. Two sources respond to the flicker, each with its own latency near 0.1 s
 * and its own pattern over the channels. To a frequency they respond with three harmonics that fall
 * as 1/h²; to each edge of a code with a short wave, half as high for a falling one. The background
 * is a mixture of slow noise and an alpha rhythm, plus white noise at each channel.
 */
final class FlickerSubject implements Population {
  private static final int SOURCES = 2;
  private static final int HARMONICS = 3;
  private static final double WAVE_HERTZ = 12;
  private static final double WAVE_SECONDS = 0.025;
  private static final double SLOW_SD = 8;
  private static final double ALPHA_SD = 5;
  private static final double WHITE_SD = 2;

  private final Layout layout;
  private final List<String> classes;
  private final Stimuli stimuli;
  private final double amplitude;
  private final boolean locked;
  private final double[] latencies = new double[SOURCES];

  /** A column for each responding source. */
  private final Matrix patterns;

  /** A column for each source of the background: the slow ones, and then alpha. */
  private final Matrix mixing;

  FlickerSubject(
      Layout layout,
      List<String> classes,
      double amplitude,
      boolean locked,
      UniformRandomProvider random) {
    this.layout = layout;
    this.classes = classes;
    this.stimuli = Stimuli.of(classes).orElseThrow();
    this.amplitude = amplitude;
    this.locked = locked;
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    Arrays.setAll(latencies, s -> 0.08 + 0.03 * s + 0.03 * random.nextDouble());
    int channels = layout.channels();
    this.patterns = Matrix.of(channels, SOURCES, (c, s) -> normal.sample() / (1 + s));
    this.mixing =
        Matrix.of(
            channels,
            channels + 1,
            (c, s) -> normal.sample() * (s < channels ? SLOW_SD / Math.sqrt(channels) : ALPHA_SD));
  }

  @Override
  public Epochs draw(int size, UniformRandomProvider random) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    int[] labels = IntStream.range(0, size).map(trial -> trial % classes.size()).toArray();
    Map<Integer, Matrix> responses = new HashMap<>();
    Matrix trials = Matrix.zeros(size, layout.features());
    for (int trial = 0; trial < size; trial++) {
      Matrix response =
          locked
              ? responses.computeIfAbsent(labels[trial], label -> response(label, 0))
              : response(labels[trial], 2 * Math.PI * random.nextDouble());
      double[] samples = background(normal).plus(1, response).data();
      Arrays.setAll(samples, i -> samples[i] + WHITE_SD * normal.sample());
      trials.setRow(trial, samples);
    }
    return Epochs.of(trials, layout, labels, classes);
  }

  private Matrix response(int label, double phase) {
    Matrix sources = Matrix.zeros(layout.length(), SOURCES);
    if (!stimuli.isRest(label)) {
      sources =
          Matrix.of(
              layout.length(),
              SOURCES,
              (t, s) -> valueAt(t / layout.sampleRate() - latencies[s], label, phase));
    }
    Matrix response = sources.timesTransposed(patterns);
    double meanSquare = response.squaredNorm() / layout.features();
    return meanSquare == 0 ? response : response.times(amplitude / Math.sqrt(meanSquare));
  }

  /** A source's value at a time from its response to the start of the flicker. */
  private double valueAt(double time, int label, double phase) {
    double sum = 0;
    if (stimuli instanceof Stimuli.Frequencies shown && time >= 0) {
      double angle = 2 * Math.PI * shown.hertz()[label] * time + shown.phases()[label] + phase;
      for (int h = 1; h <= HARMONICS && h * shown.hertz()[label] < layout.sampleRate() / 2; h++) {
        sum += StrictMath.sin(h * angle) / (h * h);
      }
    } else if (stimuli instanceof Stimuli.Codes shown) {
      Matrix codes = shown.values();
      double reach = 4 * WAVE_SECONDS;
      for (int i = (int) Math.max(0, (time - reach) * shown.rate());
          i / shown.rate() < time + reach;
          i++) {
        double change =
            codes.get(label, i % codes.cols())
                - (i == 0 ? 0 : codes.get(label, (i - 1) % codes.cols()));
        double since = time - i / shown.rate();
        sum +=
            (change > 0 ? change : -change / 2)
                * StrictMath.exp(-since * since / (2 * WAVE_SECONDS * WAVE_SECONDS))
                * StrictMath.cos(2 * Math.PI * WAVE_HERTZ * since);
      }
    }
    return sum;
  }

  /** Each source is the real part of a complex first-order autoregression, in its steady state. */
  private Matrix background(ZigguratSampler.NormalizedGaussian normal) {
    Matrix sources = Matrix.zeros(layout.length(), mixing.cols());
    for (int s = 0; s < mixing.cols(); s++) {
      boolean alpha = s == layout.channels();
      double decay = StrictMath.exp(-Math.PI * (alpha ? 2 : 8) / layout.sampleRate());
      double angle = 2 * Math.PI * (alpha ? 10 : 0) / layout.sampleRate();
      double cos = decay * StrictMath.cos(angle);
      double sin = decay * StrictMath.sin(angle);
      double innovation = Math.sqrt(1 - decay * decay);
      double real = normal.sample();
      double imaginary = normal.sample();
      for (int t = 0; t < layout.length(); t++) {
        sources.set(t, s, real);
        double next = cos * real - sin * imaginary + innovation * normal.sample();
        imaginary = alpha ? sin * real + cos * imaginary + innovation * normal.sample() : 0;
        real = next;
      }
    }
    return sources.timesTransposed(mixing);
  }
}
