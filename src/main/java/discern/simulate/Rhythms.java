package discern.simulate;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Limits;
import discern.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Raw signals at C3 and C4 during the three tasks of Martínez Pérez and Barrientos Cruz, in µV.
 *
 * <p>Each channel is white noise plus independent rhythms. A rhythm is stationary Gaussian noise
 * with the autocorrelation exp(−πw|τ|) cos(2πfτ): a spectral peak at f that is w wide at half its
 * height. Its SD in a trial is a · exp(effect · change + variability · z), with z ~ N(0, 1) drawn
 * for each trial, channel and rhythm. That z makes the packets of one trial depend on each other.
 */
@AutoService(Plugin.class)
@Internal
public final class Rhythms implements GeneratorPlugin {
  private static final Parameter<Double> EFFECT =
      Parameter.withDefault(
          "effect",
          upTo(20),
          "1",
          "Scales how much the tasks change the rhythms; at 0 the tasks do not differ.");
  private static final Parameter<Double> VARIABILITY =
      Parameter.withDefault(
          "variability", upTo(5), "0.2", "The SD of a rhythm's log amplitude from trial to trial.");
  private static final Parameter<Double> NOISE =
      Parameter.withDefault("noise", upTo(1_000_000), "2", "The SD of the white noise, in µV.");
  private static final Parameter<Double> SECONDS =
      Parameter.withDefault("seconds", Type.positive(), "7", "A trial's length.");
  private static final Parameter<Double> SAMPLE_RATE =
      Parameter.withDefault(
          "sample-rate",
          Type.number().where("a number, at least 80", rate -> rate >= 80),
          "384",
          "In Hz.");

  private static final List<String> TASKS = List.of("math", "motor", "relax");
  private static final List<String> CHANNELS = List.of("C3", "C4");

  /** A peak and its width in hertz, its SD at rest, and its log amplitude's change in two tasks. */
  private record Rhythm(double hertz, double width, double amplitude, double math, double motor) {}

  /** Arithmetic raises θ and fast β and lowers μ; motor imagery lowers μ and β. */
  private static final List<Rhythm> RHYTHMS =
      List.of(
          new Rhythm(0, 4, 8, 0, 0),
          new Rhythm(6, 2, 4, 0.25, 0),
          new Rhythm(10.5, 2, 8, -0.2, -0.45),
          new Rhythm(22, 6, 4, 0, -0.35),
          new Rhythm(33, 6, 2, 0.2, 0));

  private static Type<Double> upTo(int most) {
    return Type.number().where("a number from 0 to " + most, v -> v >= 0 && v <= most);
  }

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "rhythms",
            "Raw signals at C3 and C4 whose θ, μ and β rhythms change with the task: math, motor or relax.",
            EFFECT,
            VARIABILITY,
            NOISE,
            SECONDS,
            SAMPLE_RATE)
        .phrased(
            "signals of {seconds} s at {sample-rate} Hz whose θ, μ and β rhythms at C3 and C4 changed with the task (effect {effect}), with a standard deviation of {variability} in log amplitude between trials and white noise of {noise} µV");
  }

  @Override
  public Generator configure(Settings settings) {
    double rate = settings.get(SAMPLE_RATE);
    double samples = Math.rint(settings.get(SECONDS) * rate);
    int most = Limits.FEATURES / CHANNELS.size();
    if (samples < 1 || samples > most) {
      throw settings.refuse(
          SECONDS,
          "a trial must have from 1 to %s samples, but has %s."
              .formatted(most, Interval.plain(samples)));
    }
    Population population =
        new Tasks(
            new Layout(CHANNELS, (int) samples, rate, 0),
            settings.get(EFFECT),
            settings.get(VARIABILITY),
            settings.get(NOISE));
    return random -> population;
  }

  private record Tasks(Layout layout, double effect, double variability, double noise)
      implements Population {
    @Override
    public Epochs draw(int size, UniformRandomProvider random) {
      ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
      int[] labels = IntStream.range(0, size).map(trial -> trial % TASKS.size()).toArray();
      Matrix trials = Matrix.zeros(size, layout.features());
      for (int trial = 0; trial < size; trial++) {
        double[] samples = new double[layout.features()];
        Arrays.setAll(samples, i -> noise * normal.sample());
        for (int channel = 0; channel < layout.channels(); channel++) {
          for (Rhythm rhythm : RHYTHMS) {
            double[] changes = {rhythm.math(), rhythm.motor(), 0};
            double log = effect * changes[labels[trial]] + variability * normal.sample();
            add(rhythm, rhythm.amplitude() * StrictMath.exp(log), samples, channel, normal);
          }
        }
        trials.setRow(trial, samples);
      }
      return Epochs.of(trials, layout, labels, TASKS);
    }

    /** The real part of a complex first-order autoregression, started in its steady state. */
    private void add(
        Rhythm rhythm,
        double sd,
        double[] samples,
        int channel,
        ZigguratSampler.NormalizedGaussian normal) {
      double decay = StrictMath.exp(-Math.PI * rhythm.width() / layout.sampleRate());
      double angle = 2 * Math.PI * rhythm.hertz() / layout.sampleRate();
      double cos = decay * StrictMath.cos(angle);
      double sin = decay * StrictMath.sin(angle);
      double innovation = Math.sqrt(1 - decay * decay);
      double real = normal.sample();
      double imaginary = normal.sample();
      for (int t = 0; t < layout.length(); t++) {
        samples[layout.index(channel, t)] += sd * real;
        double next = cos * real - sin * imaginary + innovation * normal.sample();
        imaginary = sin * real + cos * imaginary + innovation * normal.sample();
        real = next;
      }
    }
  }
}
