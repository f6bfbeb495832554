package discern.simulate;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.theory.Covariance;
import discern.model.theory.ErrorRates;
import discern.model.theory.SphericalClasses;
import discern.model.theory.TwoGaussians;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** Gaussian classes with the covariances sₖCₖ, for a scale sₖ and a shape Cₖ. */
final class GaussianClasses implements GaussianPopulation {
  private final Matrix means;
  private final double[] priors;
  private final double[] scales;
  private final List<Matrix> shapes;
  private final List<Matrix> roots;
  private volatile @Nullable Double bayesError;

  /** Without shapes, each is the identity. */
  GaussianClasses(Matrix means, double[] priors, double[] scales, List<Matrix> shapes) {
    this.means = means;
    this.priors = priors;
    this.scales = scales;
    this.shapes = shapes;
    this.roots = shapes.stream().map(c -> new Covariance.Dense(c).factor().lower()).toList();
  }

  @Override
  public double[] priors() {
    return priors;
  }

  @Override
  public Matrix means() {
    return means;
  }

  @Override
  public Epochs draw(int size, UniformRandomProvider random) {
    int[] labels = Draws.labels(size, priors);
    Matrix rows = Draws.normal(size, means.cols(), random);
    for (int k = 0; k < priors.length; k++) {
      int label = k;
      int[] own = IntStream.range(0, size).filter(row -> labels[row] == label).toArray();
      Matrix white = rows.selectRows(own);
      Matrix noise = roots.isEmpty() ? white : white.timesTransposed(roots.get(k));
      for (int i = 0; i < own.length; i++) {
        double[] row = means.row(k);
        Vectors.addScaled(Math.sqrt(scales[k]), noise.data(), i * row.length, row, 0, row.length);
        rows.setRow(own[i], row);
      }
    }
    List<String> classes = IntStream.range(0, priors.length).mapToObj(Integer::toString).toList();
    return Epochs.of(rows, Layout.flat(means.cols()), labels, classes);
  }

  @Override
  public double[] covarianceTimes(int label, double[] v) {
    return Matrix.ofRows(shapes.isEmpty() ? v : shapes.get(label).times(v))
        .times(scales[label])
        .data();
  }

  @Override
  public Optional<TwoGaussians> twoGaussians() {
    if (priors.length != 2) {
      return Optional.empty();
    }
    if (shapes.isEmpty()) {
      return Optional.of(new TwoGaussians(difference(), new Covariance.Spherical(scales[0])))
          .filter(pair -> scales[0] == scales[1]);
    }
    Matrix first = shapes.get(0).times(scales[0]);
    return Optional.of(new TwoGaussians(difference(), new Covariance.Dense(first)))
        .filter(pair -> Arrays.equals(first.data(), shapes.get(1).times(scales[1]).data()));
  }

  /** Known for two classes whose covariances differ by a factor at most. */
  @Override
  public double bayesError() {
    Double known = bayesError;
    if (known == null) {
      known =
          twoGaussians()
              .map(pair -> ErrorRates.bayes(pair.squaredDistance(), priors))
              .orElseGet(this::proportionalBayesError);
      bayesError = known;
    }
    return known;
  }

  private double proportionalBayesError() {
    if (priors.length != 2
        || !(shapes.isEmpty() || Arrays.equals(shapes.get(0).data(), shapes.get(1).data()))) {
      return Double.NaN;
    }
    Covariance shape =
        shapes.isEmpty() ? new Covariance.Spherical(1) : new Covariance.Dense(shapes.get(0));
    return SphericalClasses.bayesError(
        means.cols(), shape.squaredDistance(difference()), scales, priors);
  }

  private double[] difference() {
    return Vectors.minus(means.row(1), means.row(0));
  }
}
