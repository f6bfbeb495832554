package discern.model.features;

import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Limits;
import discern.linalg.Vectors;
import discern.signal.FrequencyBand;
import discern.signal.Welch;
import discern.signal.Window;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Welch's estimator as a step's keys set it up for one layout. The defaults are SciPy's. */
record WelchSetup(double[] window, int overlap, int size, boolean detrend, double sampleRate) {
  private static final int DEFAULT_SEGMENT = 256;
  private static final Parameter<Window.Shape> WINDOW =
      Parameter.withDefault(
          "window", Type.choice(Window.Shape.class), "hann", "The taper of each segment.");
  private static final Parameter<Optional<Integer>> SEGMENT =
      Parameter.optional(
          "segment",
          Type.integer(2),
          "Samples per segment. Default: 256, or the whole epoch if that is shorter.");
  private static final Parameter<Optional<Integer>> OVERLAP =
      Parameter.optional(
          "overlap", Type.integer(0), "Samples that segments share. Default: half a segment.");
  private static final Parameter<Optional<Integer>> FFT_SIZE =
      Parameter.optional(
          "fft-size",
          Type.integer(2, Limits.FEATURES),
          "Points that a segment is padded to with zeros. Default: its own length.");
  private static final Parameter<Boolean> DETREND =
      Parameter.withDefault(
          "detrend", Type.flag(), "true", "Whether each segment's mean is subtracted.");

  /** For a phrase whose first source is Welch. */
  static final String PHRASE =
      "Welch's method [1] with a "
          + Window.PHRASE
          + " on {detrend|true:mean-free }segments of {segment|unset:up to 256|{segment}} samples overlapping by {overlap|unset:half|{overlap} sample(s)}{fft-size| and padded to {fft-size} points}";

  /** A declaration with the estimator's keys added. */
  static Declaration declare(Declaration step) {
    return step.plus(List.of(WINDOW, SEGMENT, OVERLAP, FFT_SIZE, DETREND)).plus(Window.OPTIONS);
  }

  static WelchSetup of(Settings step, Layout layout) {
    double rate = TimeAxis.sampleRate(layout, step);
    TimeAxis.requirePoints(layout, step);
    int segment = step.get(SEGMENT).orElse(Math.min(DEFAULT_SEGMENT, layout.length()));
    int overlap = step.get(OVERLAP).orElse(segment / 2);
    int size = step.get(FFT_SIZE).orElse(segment);
    if (segment > layout.length()) {
      throw step.refuse(
          SEGMENT,
          "a segment of %s samples is longer than the epoch, %s."
              .formatted(segment, layout.length()));
    }
    if (overlap >= segment) {
      throw step.refuse(
          OVERLAP, "segments of " + segment + " samples cannot overlap by " + overlap + ".");
    }
    if (size < segment) {
      throw step.refuse(
          FFT_SIZE, "an FFT of " + size + " points cannot hold a segment of " + segment + ".");
    }
    double[] window = Window.of(step.get(WINDOW), step).weights(segment);
    if (!(Vectors.sum(window) > 1e-12)) {
      throw step.refuse(WINDOW, "this window is zero at all its " + segment + " samples.");
    }
    return new WelchSetup(window, overlap, size, step.get(DETREND), rate);
  }

  BandBins bins(List<FrequencyBand> bands, Settings step, Parameter<?> key) {
    return BandBins.of(bands, size, sampleRate, step, key);
  }

  /** Replaces each channel by so many points, which a function makes of its density. */
  Epochs map(Epochs epochs, int points, UnaryOperator<double[]> ofDensity) {
    Welch welch = new Welch(window, overlap, size, detrend, sampleRate);
    return epochs.mapChannels(
        epochs.layout().withPoints(points), samples -> ofDensity.apply(welch.density(samples)));
  }
}
