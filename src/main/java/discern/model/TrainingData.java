package discern.model;

import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.linalg.internal.SolvedScatter;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The numbers behind a {@link Training}. Each statistic is computed at most once, of the features
 * and covariates together. This class computes it from the rows. A subclass that has a cheaper way,
 * such as known moments or products that many training sets share, overrides that one method.
 */
class TrainingData {
  /** No rows: the layout, classes and covariate names. */
  final Epochs header;

  final long[] counts;
  private final @Nullable Supplier<Epochs> rows;
  private final Supplier<Centred> centred = Lazy.of(this::findCentred);
  private final Supplier<Moments> moments = Lazy.of(this::findMoments);
  private final Supplier<Matrix> means = Lazy.of(this::findMeans);
  private final Supplier<double[]> squares = Lazy.of(this::findSquares);
  private final Supplier<double[]> contrastSquares = Lazy.of(() -> centred().sumsOfSquares());

  /** {@code rows} is null if only moments are known. */
  TrainingData(Epochs header, long[] counts, @Nullable Supplier<Epochs> rows) {
    this.header = header;
    this.counts = counts;
    this.rows = rows == null ? null : Lazy.of(rows);
  }

  static TrainingData of(Epochs epochs) {
    return new TrainingData(
        epochs.select(new int[0]),
        Centred.counts(epochs.labels(), epochs.classes().size()),
        () -> epochs);
  }

  /** Data whose contrasts can be had for less than its rows. */
  static TrainingData ofCentred(
      Epochs header, long[] counts, Supplier<Centred> known, Supplier<Epochs> rows) {
    return new TrainingData(header, counts, rows) {
      @Override
      Centred findCentred() {
        return known.get();
      }
    };
  }

  final int features() {
    return header.features().cols();
  }

  final long size() {
    long size = 0;
    for (long count : counts) {
      size += count;
    }
    return size;
  }

  final boolean hasRows() {
    return rows != null;
  }

  final boolean isWide() {
    return hasRows() && size() - counts.length < features();
  }

  final Epochs rows() {
    if (rows == null) {
      throw new FitException("this method needs the training rows, not only their moments");
    }
    return rows.get();
  }

  final Centred centred() {
    return centred.get();
  }

  final Moments moments() {
    return moments.get();
  }

  final Matrix means() {
    return means.get();
  }

  /** The diagonal of the pooled scatter. */
  final double[] squares() {
    return squares.get();
  }

  Centred findCentred() {
    return Centred.of(rows().joint(), rows().labels(), counts.length);
  }

  Moments findMoments() {
    return centred().moments();
  }

  Matrix findMeans() {
    return centred().means();
  }

  double[] findSquares() {
    return contrastSquares.get();
  }

  /** The pooled scatter's inverse, if it was given. */
  Optional<SolvedScatter> solved() {
    return Optional.empty();
  }

  /** The dot products of the features' contrasts, if they can be looked up. */
  Optional<Matrix> knownGram() {
    return Optional.empty();
  }

  /** XᵀX of each epoch X as a row, if those can be looked up. */
  Optional<Matrix> knownEpochScatters() {
    return Optional.empty();
  }

  Epochs withoutFeatures() {
    return rows().withoutFeatures();
  }

  /** The rows in parts, of which only one need be in memory at a time. */
  Stream<Epochs> parts() {
    return Stream.of(rows());
  }

  /** Σ ‖r‖⁴ over the residuals r from the features' class means. */
  double fourthPowers(Matrix classMeans) {
    return parts().mapToDouble(part -> FourthPowers.of(part, classMeans, null)).sum();
  }

  /** The moments of the features within one class. */
  Moments ofClass(int label) {
    int[] own = rows().rowsWhere(row -> rows().labels()[row] == label);
    return Moments.of(rows().features().selectRows(own), new int[own.length], 1);
  }

  /** Some of the features, without covariates. */
  TrainingData select(int[] features) {
    TrainingData all = this;
    return new TrainingData(selected(header, features), counts, () -> selected(rows(), features)) {
      @Override
      Centred findCentred() {
        return all.centred().select(features);
      }

      @Override
      Moments findMoments() {
        return new Moments(counts, means(), all.centred().contrasts().scatterOfColumns(features));
      }

      @Override
      Matrix findMeans() {
        return all.centred().means().selectColumns(features);
      }

      @Override
      double[] findSquares() {
        return Vectors.select(all.contrastSquares.get(), features);
      }
    };
  }

  static Epochs selected(Epochs epochs, int[] features) {
    return epochs
        .withFeatures(epochs.features().selectColumns(features), Layout.flat(features.length))
        .withCovariates(Covariates.none(epochs.size()));
  }

  /**
   * This data after an affine step, which touches the rows only if it has to.
   *
   * @param training the training set that has this data
   */
  TrainingData after(Affine affine, Training training) {
    Supplier<Epochs> mapped = () -> LabelBlinding.apply(affine, rows());
    if (affine instanceof Shear shear) {
      return new ShearedData(training, shear, mapped);
    }
    if (affine instanceof Projection projection) {
      return ofCentred(affine.apply(header), counts, () -> projection.apply(centred()), mapped);
    }
    return affine.reusesMoments() && !isWide()
        ? new MomentData(affine.apply(header), counts, () -> affine.apply(moments()), mapped)
        : of(mapped.get());
  }
}
