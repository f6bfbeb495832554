package discern.data;

import discern.api.Internal;
import discern.api.Supported;
import discern.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Labelled examples, one per row.
 *
 * @param labels indices into {@code classes}; of two classes, the second is the positive one
 * @param origins where each row came from, by row
 */
@Supported
public record Epochs(
    Matrix features,
    Layout layout,
    int[] labels,
    List<String> classes,
    Covariates covariates,
    IntFunction<Origin> origins) {

  public Epochs {
    if (features.rows() != labels.length
        || features.cols() != layout.features()
        || covariates.values().rows() != labels.length) {
      throw new IllegalArgumentException(
          "%d × %d features for %d labels and a layout of %d"
              .formatted(features.rows(), features.cols(), labels.length, layout.features()));
    }
  }

  /** Independent trials without covariates. */
  public static Epochs of(Matrix features, Layout layout, int[] labels, List<String> classes) {
    return new Epochs(
        features, layout, labels, classes, Covariates.none(labels.length), Origin::independent);
  }

  /** Data sets of one layout and the same classes, in order, each row a trial numbered anew. */
  public static Epochs concatenate(List<Epochs> parts) {
    Epochs first = parts.get(0);
    List<Origin> origins = new ArrayList<>();
    for (Epochs part : parts) {
      for (int row = 0; row < part.size(); row++) {
        origins.add(part.origin(row).withTrial(origins.size()));
      }
    }
    return new Epochs(
        parts.size() == 1
            ? first.features
            : Matrix.stack(parts.stream().map(Epochs::features).toList()),
        first.layout,
        parts.stream().flatMapToInt(part -> Arrays.stream(part.labels)).toArray(),
        first.classes,
        new Covariates(
            first.covariates.names(),
            Matrix.stack(parts.stream().map(part -> part.covariates.values()).toList())),
        origins::get);
  }

  public int size() {
    return labels.length;
  }

  public Origin origin(int row) {
    return origins.apply(row);
  }

  public int[] classCounts() {
    int[] counts = new int[classes.size()];
    for (int label : labels) {
      counts[label]++;
    }
    return counts;
  }

  /** Whether every class occurs in some rows. */
  public boolean hasAllClasses(int[] rows) {
    return Arrays.stream(rows).map(row -> labels[row]).distinct().count() == classes.size();
  }

  /** The rows whose index meets a condition. */
  public int[] rowsWhere(IntPredicate condition) {
    return IntStream.range(0, size()).filter(condition).toArray();
  }

  /** One channel's points in one epoch. */
  public double[] channel(int row, int channel) {
    double[] points = new double[layout.length()];
    Arrays.setAll(points, point -> features.get(row, layout.index(channel, point)));
    return points;
  }

  /** One epoch as a matrix with a row per point and a column per channel. */
  public Matrix epoch(int row) {
    return Matrix.of(layout.length(), layout.channels(), features.row(row));
  }

  /** The features with the covariates to their right. */
  public Matrix joint() {
    return features.beside(covariates.values());
  }

  public Epochs select(int[] rows) {
    int[] selected = new int[rows.length];
    Arrays.setAll(selected, i -> labels[rows[i]]);
    IntFunction<Origin> all = origins;
    return new Epochs(
        features.selectRows(rows),
        layout,
        selected,
        classes,
        covariates.select(rows),
        i -> all.apply(rows[i]));
  }

  /** The rows that belong to the given trials, in the order of the rows. */
  public Epochs selectTrials(int[] trials) {
    return select(rowsOf(trials));
  }

  public int[] rowsOf(int[] trials) {
    BitSet wanted = new BitSet();
    Arrays.stream(trials).forEach(wanted::set);
    return rowsWhere(row -> wanted.get(origin(row).trial()));
  }

  public Epochs withFeatures(Matrix other, Layout otherLayout) {
    return new Epochs(other, otherLayout, labels, classes, covariates, origins);
  }

  /** The labels, covariates and origins alone, whose rows cost little to select. */
  @Internal
  public Epochs withoutFeatures() {
    return withFeatures(Matrix.zeros(size(), 0), Layout.flat(0));
  }

  /** These epochs with the channels in another set's order, if the two can then be joined. */
  public Optional<Epochs> like(Epochs other) {
    if (!classes.equals(other.classes)) {
      return Optional.empty();
    }
    return layout.equals(other.layout)
        ? Optional.of(this)
        : layout
            .positionsOf(other.layout)
            .map(positions -> withFeatures(features.selectColumns(positions), other.layout));
  }

  public Epochs withLabels(int[] other) {
    return new Epochs(features, layout, other, classes, covariates, origins);
  }

  public Epochs withCovariates(Covariates other) {
    return new Epochs(features, layout, labels, classes, other, origins);
  }

  public Epochs withOrigins(IntFunction<Origin> other) {
    return new Epochs(features, layout, labels, classes, covariates, other);
  }

  /** Replaces each channel's points by a function of them, which gives {@code result}'s length. */
  public Epochs mapChannels(Layout result, UnaryOperator<double[]> function) {
    Matrix mapped = Matrix.zeros(size(), result.features());
    for (int row = 0; row < size(); row++) {
      for (int channel = 0; channel < layout.channels(); channel++) {
        double[] points = function.apply(channel(row, channel));
        for (int point = 0; point < result.length(); point++) {
          mapped.set(row, result.index(channel, point), points[point]);
        }
      }
    }
    return withFeatures(mapped, result);
  }
}
