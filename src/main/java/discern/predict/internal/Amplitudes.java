package discern.predict.internal;

import discern.config.internal.Listing;
import discern.data.Epochs;
import discern.data.Layout;
import discern.io.DataFile;
import discern.linalg.Matrix;
import discern.stats.internal.Median;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.StandardDeviation;

/**
 * How large each channel's values usually are, so that data in another unit or from a loose
 * electrode can be told from the training data.
 *
 * @param centres each column's median, for a table of features; 0 for signals
 * @param sizes the median over epochs of a signal's SD, or of a column's distance from its centre
 */
public record Amplitudes(double[] centres, double[] sizes) {
  /** Fewer epochs than these may all be artefacts, so that only a change of unit can be told. */
  static final int ENOUGH_EPOCHS = 10;

  private static final int MOST_EPOCHS = 500;

  /** Sessions of one person differ by a factor of two or three. */
  private static final double FAR = 5;

  private static final double FAR_FOR_A_CHANNEL = 20;
  private static final double ANOTHER_UNIT = 100;

  static Amplitudes of(Epochs epochs) {
    double[] centres = new double[epochs.layout().channels()];
    if (epochs.layout().length() == 1) {
      Arrays.setAll(centres, c -> Median.of(epochs.features().column(c)));
    }
    return new Amplitudes(centres, medians(measure(epochs, centres)));
  }

  /** Each channel's size in each epoch, which is a row. Of many epochs, it takes a sample. */
  static Matrix measure(Epochs epochs, double[] centres) {
    int count = Math.min(MOST_EPOCHS, epochs.size());
    return Matrix.of(
        count,
        centres.length,
        (i, c) -> {
          double[] points = epochs.channel((int) ((long) i * epochs.size() / count), c);
          return points.length == 1
              ? Math.abs(points[0] - centres[c])
              : new StandardDeviation().evaluate(points);
        });
  }

  private static double[] medians(Matrix measured) {
    return IntStream.range(0, measured.cols())
        .mapToDouble(c -> Median.of(measured.column(c)))
        .toArray();
  }

  /** A warning if some epochs' amplitudes are far from these. */
  Optional<String> compare(Epochs epochs) {
    return compare(measure(epochs, centres), epochs.layout());
  }

  /** The same of what {@link #measure} has given. */
  Optional<String> compare(Matrix measured, Layout layout) {
    int[] varying = IntStream.range(0, sizes.length).filter(c -> sizes[c] > 0).toArray();
    boolean few = measured.rows() < ENOUGH_EPOCHS;
    if (varying.length == 0 || measured.rows() == 0) {
      return Optional.empty();
    }
    double[] own = medians(measured);
    double usual = Median.of(Arrays.stream(varying).mapToDouble(c -> own[c] / sizes[c]).toArray());
    // A few rows of a table may well lie at its centre.
    boolean mayBeSmall = few && layout.length() == 1;
    if (isBeyond(usual, few ? ANOTHER_UNIT : FAR) && !(mayBeSmall && usual < 1)) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "the amplitudes are %.2g times those that the model was fitted on, so its scores may mean little. Check the unit and the amplifier's gain.",
              usual));
    }
    List<String> far =
        Arrays.stream(varying)
            .filter(c -> !few && isBeyond(own[c] / sizes[c], FAR_FOR_A_CHANNEL))
            .mapToObj(
                c ->
                    String.format(
                        Locale.ROOT,
                        "%s (%.2g times)",
                        DataFile.excerpt(layout.channelNames().get(c)),
                        own[c] / sizes[c]))
            .toList();
    return far.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the amplitudes of some channels are far from those that the model was fitted on: "
                + Listing.withAnd(far, 6)
                + ". Check their electrodes.");
  }

  private static boolean isBeyond(double ratio, double factor) {
    return ratio > factor || ratio < 1 / factor;
  }
}
