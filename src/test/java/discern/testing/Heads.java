package discern.testing;

import discern.data.Epochs;
import discern.data.Layout;
import discern.io.array.NpzWriter;
import discern.linalg.Matrix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Epochs of two classes at named electrodes, whose sources are known. */
public final class Heads {
  public static final Layout LAYOUT =
      new Layout(List.of("Fp1", "Fp2", "T7", "Fz", "C3", "Cz", "C4", "Pz"), 64, 64, -0.25);

  /** How much each source reaches each channel. */
  public static final double[] PARIETAL = {0, 0, 0, 0, 0.3, 0.6, 0.3, 1};

  public static final double[] LEFT_MOTOR = {0, 0, 0.2, 0.1, 1, 0.3, 0, 0.1};
  public static final double[] EYES = {1, 1, 0.1, 0.4, 0.15, 0.15, 0.15, 0.05};
  public static final double[] JAW = {0.1, 0, 1, 0, 0.2, 0, 0, 0};

  /** It overlaps the parietal source, so a rule must weigh Fz to be rid of it. */
  public static final double[] DISTRACTOR = {0, 0, 0, 1, 0.3, 0.8, 0.3, 0.6};

  private Heads() {}

  /** White noise, with the classes in turn. */
  public static Epochs noise(int size, long seed) {
    return Epochs.of(
        Fixtures.normal(size, LAYOUT.features(), seed),
        LAYOUT,
        IntStream.range(0, size).map(row -> row % 2).toArray(),
        List.of("rest", "task"));
  }

  /** A bump that peaks at 0.3125 s. */
  public static double bump(int sample) {
    return Math.exp(-Math.pow((sample - 36) / 6.0, 2));
  }

  /** Adds a bump to the second class. */
  public static Epochs evoked(Epochs epochs, double[] source, double size) {
    return plus(epochs, source, (row, t) -> size * epochs.labels()[row] * bump(t));
  }

  /** Adds a bump of random size and sign to every epoch. */
  public static Epochs disturbed(Epochs epochs, double[] source, double size, long seed) {
    Matrix sizes = Fixtures.normal(epochs.size(), 1, seed);
    return plus(epochs, source, (row, t) -> size * sizes.get(row, 0) * bump(t));
  }

  /** Adds a rhythm of random phase to the second class. */
  public static Epochs induced(Epochs epochs, double[] source, double size, double hertz) {
    Matrix phases = Fixtures.normal(epochs.size(), 1, 77).times(100);
    return plus(
        epochs,
        source,
        (row, t) ->
            size * epochs.labels()[row] * Math.sin(phases.get(row, 0) + Math.PI * hertz * t / 32));
  }

  private static Epochs plus(Epochs epochs, double[] source, Matrix.Elements course) {
    Matrix courses = Matrix.of(epochs.size(), LAYOUT.length(), course);
    Matrix added =
        Matrix.of(
            epochs.size(),
            LAYOUT.features(),
            (row, j) -> source[j % source.length] * courses.get(row, j / source.length));
    return epochs.withFeatures(epochs.features().plus(1, added), LAYOUT);
  }

  /** Writes S1.npz, S2.npz and so on, and gives the data block that reads them. */
  public static String write(Path folder, Epochs... subjects) throws IOException {
    for (int s = 0; s < subjects.length; s++) {
      Epochs own = subjects[s];
      try (NpzWriter out =
          new NpzWriter(Files.newOutputStream(folder.resolve("S" + (s + 1) + ".npz")))) {
        out.begin("X", own.size(), LAYOUT.length(), LAYOUT.channels());
        out.append(own.features().data());
        out.integers("y", Arrays.stream(own.labels()).asLongStream().toArray());
      }
    }
    return """
        data:
          files: S{subject}.npz
          signal: X
          label: y
          axes: [epoch, time, channel]
          sample-rate: 64
          channel-names: %s
        """
        .formatted(LAYOUT.channelNames());
  }
}
