package discern.model.spatial;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.FitException;
import discern.model.Step;
import discern.model.StepPlugin;
import discern.model.Training;
import discern.model.Transform;
import discern.model.internal.FitTransformStep;
import discern.model.internal.SpatialFilters;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Common spatial patterns with MNE's conventions: class covariances of the epochs end to end, about
 * zero, and the logarithm of each component's mean square.
 */
@AutoService(Plugin.class)
@Internal
public final class Csp implements StepPlugin {
  private static final Parameter<Integer> COMPONENTS =
      Parameter.withDefault(
          "components",
          Type.integer(1),
          "4",
          "The number of features; fewer if there are fewer independent channels.");

  /** Filters as rows, and how well each tells the classes apart. */
  private record Candidates(Matrix filters, double[] merits) {
    Matrix best(int count) {
      return filters.selectRows(
          IntStream.range(0, merits.length)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> -merits[i]))
              .limit(count)
              .mapToInt(i -> i)
              .toArray());
    }
  }

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "csp",
            "Common spatial patterns: the log power of the components whose power differs most between"
                + " classes. Band-pass the signals first.",
            COMPONENTS)
        .phrased(
            "the log power of up to {components} common spatial pattern(s){if filter-bank| in each band} {if multiclass|[1, 2]|[1]}",
            Works.BLANKERTZ_2008,
            Works.GROSSE_WENTRUP_2008);
  }

  @Override
  public Step configure(Settings settings) {
    return (FitTransformStep)
        training -> {
          ChannelSignals.require(training.layout(), settings);
          Optional<Matrix> scatters = training.knownEpochScatters();
          List<Matrix> covariances =
              IntStream.range(0, training.classes().size())
                  .mapToObj(label -> covariance(training, scatters, label))
                  .toList();
          Matrix sum = covariances.stream().reduce((a, b) -> a.plus(1, b)).orElseThrow();
          Candidates candidates =
              covariances.size() == 2 ? ofTwo(covariances.get(0), sum) : ofMany(covariances, sum);
          LogPowers csp = new LogPowers(candidates.best(settings.get(COMPONENTS)));
          return new FitTransformStep.Result(
              csp,
              () ->
                  scatters
                      .map(
                          known ->
                              logarithms(
                                  training.withoutFeatures(),
                                  powers(known, training.layout(), csp.filters)))
                      .orElseGet(() -> csp.apply(training.epochs())));
        };
  }

  /** A feature for each spatial filter, which is a row. */
  private record LogPowers(@Override Matrix filters) implements Transform, SpatialFilters {
    @Override
    public Epochs apply(Epochs epochs) {
      return logarithms(epochs, powers(epochs, filters));
    }
  }

  private static Matrix covariance(Training training, Optional<Matrix> scatters, int label) {
    Epochs rows = training.withoutFeatures();
    int[] own = rows.rowsWhere(row -> rows.labels()[row] == label);
    if (scatters.isEmpty()) {
      return CovarianceEstimator.SAMPLE.aboutZero(
          ChannelSignals.samples(training.epochs().select(own)));
    }
    Layout layout = training.layout();
    Matrix mean = Matrix.zeros(layout.channels(), layout.channels());
    for (int row : own) {
      Vectors.addScaled(1.0 / own.length / layout.length(), scatters.get().row(row), mean.data());
    }
    return mean;
  }

  /** The eigenvalue is the first class's share of a component's power. */
  private static Candidates ofTwo(Matrix first, Matrix sum) {
    Eigen eigen = Subspace.of(sum).generalizedEigen(first);
    return new Candidates(
        eigen.vectors(), Arrays.stream(eigen.values()).map(v -> Math.abs(v - 0.5)).toArray());
  }

  /** Grosse-Wentrup and Buss (2008): joint diagonalization, ranked by mutual information. */
  private static Candidates ofMany(List<Matrix> covariances, Matrix sum) {
    int classes = covariances.size();
    Matrix whitener = Subspace.of(sum).whitener();
    Matrix filters = JointDiagonalization.of(covariances, whitener);
    double[] information = new double[filters.rows()];
    for (int i = 0; i < information.length; i++) {
      double[] filter = filters.row(i);
      double[] powers =
          covariances.stream().mapToDouble(c -> Vectors.dot(filter, c.times(filter))).toArray();
      double mean = Vectors.sum(powers) / classes;
      double logs = Arrays.stream(powers).map(power -> Math.log(power / mean)).sum() / classes;
      double excess = Vectors.dot(powers, powers) / (mean * mean * classes) - 1;
      information[i] = -logs / 2 - 3.0 / 16 * excess * excess;
      filters.setRow(i, Arrays.stream(filter).map(weight -> weight / Math.sqrt(mean)).toArray());
    }
    return new Candidates(filters, information);
  }

  /** Each component's mean square in each epoch. */
  private static Matrix powers(Epochs epochs, Matrix filters) {
    Matrix powers = Matrix.zeros(epochs.size(), filters.rows());
    for (int row = 0; row < epochs.size(); row++) {
      Matrix components = filters.timesTransposed(epochs.epoch(row));
      for (int i = 0; i < filters.rows(); i++) {
        double[] course = components.row(i);
        powers.set(row, i, Vectors.dot(course, course) / course.length);
      }
    }
    return powers;
  }

  /** The same from the epochs' scatters S, as wᵀSw over their length. */
  private static Matrix powers(Matrix scatters, Layout layout, Matrix filters) {
    Matrix powers = Matrix.zeros(scatters.rows(), filters.rows());
    for (int row = 0; row < scatters.rows(); row++) {
      Matrix filtered =
          filters.times(Matrix.of(layout.channels(), layout.channels(), scatters.row(row)));
      for (int i = 0; i < filters.rows(); i++) {
        powers.set(row, i, Vectors.dot(filtered.row(i), filters.row(i)) / layout.length());
      }
    }
    return powers;
  }

  private static Epochs logarithms(Epochs epochs, Matrix powers) {
    Matrix logs = Matrix.of(powers.rows(), powers.cols(), (i, j) -> Math.log(powers.get(i, j)));
    if (!logs.isFinite()) {
      throw new FitException("an epoch is flat, so csp cannot take the logarithm of its power");
    }
    return epochs.withFeatures(logs, Layout.flat(logs.cols()));
  }
}
