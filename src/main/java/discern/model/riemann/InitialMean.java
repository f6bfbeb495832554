package discern.model.riemann;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Tridiagonal;
import discern.linalg.Vectors;
import discern.linalg.internal.InverseSum;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A start for the Riemannian mean that takes no eigenvalues of the points. The mean's determinant
 * is the geometric mean of theirs, so only its shape is sought, among points of determinant 1.
 *
 * <p>For the points' logarithms S, the mean of S vanishes at the Riemannian mean. That of sinh S
 * does so halfway between the arithmetic and the harmonic mean. And the sum of 2 tanh((S ± c)/2),
 * which takes two more inverses, errs the other way, so a share of a step along its mean leaves
 * little. This is nearly Lobatto's rule of four points for the logarithm.
 */
final class InitialMean {
  /** A harmonic mean this many times below the arithmetic one is ruled by a near-singular point. */
  private static final double WIDEST = 1e4;

  /**
   * eᶜ, and the share of the step. Lobatto has 2.62 and 0.52; these do better at the spread of EEG.
   */
  private static final double POLE = 3.3;

  private static final double STEP = 0.6;

  private final List<Matrix> points;
  private final int size;

  /** Each point's geometric mean eigenvalue. */
  private final double[] scales;

  /** The means of the points and of their inverses, at a determinant of 1. */
  private final Matrix shapes;

  private final InverseSum inverseShapes;

  private final Matrix zero;

  private InitialMean(List<Matrix> points) {
    this.points = points;
    this.size = points.get(0).rows();
    this.scales = new double[points.size()];
    this.shapes = Matrix.zeros(size, size);
    this.inverseShapes = new InverseSum(size);
    this.zero = Matrix.zeros(size, size);
  }

  /** The guess, or the arithmetic mean if a point is nearly singular. */
  static TangentChart of(List<Matrix> points) {
    InitialMean sums = new InitialMean(points);
    Optional<TangentChart> guess =
        IntStream.range(0, points.size()).allMatch(sums::add) ? sums.guess() : Optional.empty();
    return guess.orElseGet(() -> TangentChart.at(mean(points)));
  }

  /** False if the point is not positive definite. */
  private boolean add(int point) {
    if (!inverseShapes.invert(points.get(point), 0, zero)) {
      return false;
    }
    scales[point] = Math.exp(inverseShapes.logDeterminant() / size);
    Vectors.addScaled(1 / scales[point] / points.size(), points.get(point).data(), shapes.data());
    inverseShapes.add(scales[point] / points.size());
    return true;
  }

  private Optional<TangentChart> guess() {
    Eigen arithmetic = Tridiagonal.eigen(shapes);
    Matrix root = arithmetic.map(Math::sqrt);
    // The mean of the inverses, in the chart at the arithmetic mean.
    Matrix inverses = root.times(inverseShapes.sum()).times(root);
    if (!(Vectors.sum(inverses.diagonal()) < WIDEST * size)) {
      return Optional.empty();
    }
    Eigen ratio = Tridiagonal.eigen(inverses);
    Matrix whitener =
        ratio.map(v -> Math.pow(v, 0.25)).times(arithmetic.map(v -> 1 / Math.sqrt(v)));
    Matrix halfway = ratio.map(v -> Math.pow(v, -0.25)).times(root);
    Matrix step = meanTanh(halfway, POLE).plus(1, meanTanh(halfway, 1 / POLE)).times(STEP);
    double logScale =
        meanLog(arithmetic.values())
            - meanLog(ratio.values()) / 2
            + Vectors.sum(step.diagonal()) / size;
    return Optional.of(step.plusDiagonal(meanLog(scales) - logScale))
        .filter(Matrix::isFinite)
        .map(new TangentChart(whitener)::moved);
  }

  /**
   * The mean of 2 tanh((S − log a)/2) = 2 − 4a(eˢ + a)⁻¹ in the chart at RᵀR whose whitener is R⁻ᵀ.
   */
  private Matrix meanTanh(Matrix root, double a) {
    Matrix centre = root.scatter().times(a);
    InverseSum inverses = new InverseSum(size);
    for (int i = 0; i < points.size(); i++) {
      if (inverses.invert(centre, 1 / scales[i], points.get(i))) {
        inverses.add(1.0 / points.size());
      }
    }
    return root.times(inverses.sum()).timesTransposed(root).times(-4 * a).plusDiagonal(2);
  }

  private static double meanLog(double[] values) {
    return Arrays.stream(values).map(Math::log).average().orElseThrow();
  }

  private static Matrix mean(List<Matrix> points) {
    Matrix mean = Matrix.zeros(points.get(0).rows(), points.get(0).cols());
    points.forEach(point -> Vectors.addScaled(1.0 / points.size(), point.data(), mean.data()));
    return mean;
  }
}
