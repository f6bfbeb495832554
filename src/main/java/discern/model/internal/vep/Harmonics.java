package discern.model.internal.vep;

import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Layout;
import discern.data.internal.Memo;
import discern.data.internal.Stimuli;
import discern.linalg.Backend;
import discern.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The sines and cosines at each class's frequency and its multiples. Together they span every
 * phase.
 *
 * @param count the most harmonics, the fundamental included
 */
record Harmonics(double[] hertz, int count) {
  static final Parameter<Integer> KEY =
      Parameter.withDefault(
          "harmonics",
          Type.integer(1, 50),
          "3",
          "The multiples of a frequency in its reference, itself included. Those from half the sample rate on are left out.");

  /** A stream asks for the same references with every epoch. */
  private static final Memo<List<Matrix>> BASES =
      new Memo<>(all -> all.stream().mapToLong(one -> one.data().length).sum() * Double.BYTES);

  /** The frequencies of the classes that flicker, or a refusal of a method that needs them. */
  static Harmonics of(Optional<Stimuli> stimuli, Layout layout, int count, Settings method) {
    if (!(stimuli.orElse(null) instanceof Stimuli.Frequencies shown)) {
      throw method.refuse(
          method.definition()
              + " needs each class's frequency. Under data, write 'stimuli: {frequencies: {CLASS: HZ, ...}}'.");
    }
    double highest = Arrays.stream(shown.hertz()).max().orElseThrow();
    if (!(highest < layout.sampleRate() / 2)) {
      throw method.refuse(
          "%s: the stimulus of %s Hz must lie below half the sample rate, %s Hz."
              .formatted(
                  method.definition(),
                  Interval.plain(highest),
                  Interval.plain(layout.sampleRate() / 2)));
    }
    return new Harmonics(shown.hertz(), count);
  }

  /** The frequencies, each once. Classes that differ only in phase have the same reference. */
  double[] distinct() {
    return Arrays.stream(hertz).distinct().sorted().toArray();
  }

  /** For each class, the index of its frequency among the {@link #distinct} ones. */
  int[] indices() {
    double[] distinct = distinct();
    return Arrays.stream(hertz).mapToInt(f -> Arrays.binarySearch(distinct, f)).toArray();
  }

  /**
   * For each distinct frequency, orthonormal rows that span its reference, without the mean. They
   * are shared, and must not be changed.
   */
  List<Matrix> bases(Layout layout) {
    List<Double> all = Arrays.stream(distinct()).boxed().toList();
    return BASES.get(
        List.of(all, count, layout.length(), layout.sampleRate(), layout.start(), Backend.name()),
        () -> all.stream().map(frequency -> basis(frequency, layout)).toList());
  }

  private Matrix basis(double frequency, Layout layout) {
    double[] multiples =
        IntStream.rangeClosed(1, count)
            .mapToDouble(h -> h * frequency)
            .filter(multiple -> multiple < layout.sampleRate() / 2)
            .toArray();
    return Canonical.basis(Signals.centre(waves(multiples, layout).transpose()));
  }

  /**
   * For each frequency two rows: the real and imaginary parts of exp(−2πift) at an epoch's times.
   */
  static Matrix waves(double[] frequencies, Layout layout) {
    Matrix waves = Matrix.zeros(2 * frequencies.length, layout.length());
    for (int f = 0; f < frequencies.length; f++) {
      double speed = -2 * Math.PI * frequencies[f];
      double stepCos = Math.cos(speed / layout.sampleRate());
      double stepSin = Math.sin(speed / layout.sampleRate());
      double cos = Math.cos(speed * layout.start());
      double sin = Math.sin(speed * layout.start());
      for (int t = 0; t < layout.length(); t++) {
        waves.set(2 * f, t, cos);
        waves.set(2 * f + 1, t, sin);
        double next = cos * stepCos - sin * stepSin;
        sin = sin * stepCos + cos * stepSin;
        cos = next;
      }
    }
    return waves;
  }
}
