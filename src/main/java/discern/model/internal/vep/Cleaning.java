package discern.model.internal.vep;

import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Takes the mean and the mains' hum out of each epoch, and then averages neighbouring samples, so
 * that what follows works at much the same rate whatever the amplifier's.
 *
 * @param mains the frequencies to remove
 * @param factor the samples that become one
 */
record Cleaning(double[] mains, int factor) {
  /** Frequencies less than this apart are taken for one. */
  static final double NEAR_HERTZ = 1;

  /** For a rate from {@code leastRate} up to twice that. Mains at a stimulus's frequency stay. */
  static Cleaning of(Layout layout, double leastRate, double... stimuli) {
    double[] mains =
        DoubleStream.of(50, 60)
            .filter(hum -> hum < layout.sampleRate() / 2)
            .filter(hum -> Arrays.stream(stimuli).noneMatch(f -> Math.abs(f - hum) < NEAR_HERTZ))
            .toArray();
    return new Cleaning(mains, (int) Math.max(1, layout.sampleRate() / leastRate));
  }

  /** That of the cleaned epochs. */
  Layout layout(Layout raw) {
    return new Layout(
        raw.channelNames(),
        raw.length() / factor,
        raw.sampleRate() / factor,
        raw.start() + (factor - 1) / 2.0 / raw.sampleRate());
  }

  List<Matrix> apply(Signals epochs) {
    Layout raw = epochs.layout();
    Matrix hum =
        mains.length == 0
            ? Matrix.zeros(1, raw.length())
            : Canonical.basis(Signals.centre(Harmonics.waves(mains, raw).transpose()));
    return IntStream.range(0, epochs.size())
        .mapToObj(epochs::epoch)
        .map(epoch -> averaged(epoch.plus(-1, Canonical.projection(hum, epoch))))
        .toList();
  }

  private Matrix averaged(Matrix epoch) {
    int width = epoch.cols();
    Matrix means = Matrix.zeros(epoch.rows() / factor, width);
    for (int t = 0; t < means.rows() * factor; t++) {
      Vectors.addScaled(
          1.0 / factor, epoch.data(), t * width, means.data(), t / factor * width, width);
    }
    return means;
  }
}
