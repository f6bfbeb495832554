package discern.model;

import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The statistics of a training set's features and covariates together. Each is found at most once,
 * and always in the same way.
 */
final class JointStatistics {
  private final Supplier<Centred> centred;
  private final Supplier<Moments> moments;
  private final Supplier<Matrix> means;
  private final Supplier<double[]> squares;
  private final boolean isFromRows;
  private @Nullable FactoredScatter factored;

  private JointStatistics(
      Supplier<Centred> centred,
      Supplier<Moments> moments,
      Supplier<Matrix> means,
      Supplier<double[]> squares,
      boolean isFromRows) {
    this.centred = centred;
    this.moments = Lazy.of(moments);
    this.means = Lazy.of(means);
    this.squares = Lazy.of(squares);
    this.isFromRows = isFromRows;
  }

  static JointStatistics ofRows(Supplier<Epochs> rows) {
    return ofCentred(centring(rows));
  }

  static JointStatistics ofCentred(Supplier<Centred> source) {
    Supplier<Centred> centred = Lazy.of(source);
    return new JointStatistics(
        centred,
        () -> centred.get().moments(),
        () -> centred.get().means(),
        () -> centred.get().sumsOfSquares(),
        true);
  }

  static JointStatistics ofMoments(Supplier<Moments> source, @Nullable Supplier<Epochs> rows) {
    Supplier<Moments> moments = Lazy.of(source);
    return new JointStatistics(
        centring(rows),
        moments,
        () -> moments.get().means(),
        () -> moments.get().scatter().diagonal(),
        false);
  }

  static JointStatistics ofFactored(
      Matrix means, FactoredScatter scatter, Supplier<Moments> moments, Supplier<Epochs> rows) {
    JointStatistics joint =
        new JointStatistics(centring(rows), moments, () -> means, scatter::diagonal, false);
    joint.factored = scatter;
    return joint;
  }

  private static Supplier<Centred> centring(@Nullable Supplier<Epochs> rows) {
    return Lazy.of(
        () -> {
          Epochs epochs = Training.required(rows);
          return Centred.of(epochs.joint(), epochs.labels(), epochs.classes().size());
        });
  }

  /** Some of the variables. */
  JointStatistics select(int[] variables) {
    Supplier<Centred> selected = Lazy.of(() -> centred().select(variables));
    Supplier<Matrix> own = Lazy.of(() -> centred().means().selectColumns(variables));
    return new JointStatistics(
        selected,
        () ->
            new Moments(
                centred().counts(), own.get(), centred().contrasts().scatterOfColumns(variables)),
        own,
        () -> isFromRows ? Vectors.select(squares(), variables) : selected.get().sumsOfSquares(),
        true);
  }

  /**
   * Those of a training set after a shear. The contrasts serve a wide one, and the scatter any
   * other.
   */
  static JointStatistics after(Shear shear, Training base) {
    JointStatistics before = base.joint;
    Supplier<Centred> centred = Lazy.of(() -> shear.apply(before.centred()));
    Supplier<Matrix> means = () -> shear.meansAfter(before.means());
    return base.isWide()
        ? new JointStatistics(
            centred,
            () -> centred.get().moments(),
            means,
            () ->
                centred.get().contrasts() == before.centred().contrasts()
                    ? before.squares()
                    : centred.get().sumsOfSquares(),
            true)
        : new JointStatistics(
            centred,
            () -> shear.apply(before.moments()),
            means,
            () -> shear.sumsOfSquares(before.squares(), base.covariateScatter()),
            false);
  }

  Centred centred() {
    return centred.get();
  }

  Moments moments() {
    return moments.get();
  }

  Matrix means() {
    return means.get();
  }

  /** The diagonal of the pooled scatter. */
  double[] squares() {
    return squares.get();
  }

  /** The pooled scatter's factor, if it was given. */
  Optional<FactoredScatter> factored() {
    return Optional.ofNullable(factored);
  }

  /** The pooled scatter's rows from one on. */
  Matrix scatterRows(int from) {
    if (factored != null) {
      return factored.rows(from);
    }
    Matrix scatter = moments().scatter();
    return scatter.block(from, scatter.rows(), 0, scatter.cols());
  }
}
