package discern.model.riemann;

import discern.linalg.Cholesky;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * A start for the Riemannian mean that takes no eigenvalues of the points. The mean's determinant
 * is the geometric mean of theirs, so only its shape is sought, among points of determinant 1.
 *
 * <p>For the points' logarithms S, the mean of S vanishes at the Riemannian mean. That of sinh S
 * does so halfway between the arithmetic and the harmonic mean. And 2 tanh(S/2), which takes one
 * more inverse, errs the other way, so most of a step along its mean leaves little.
 */
final class MeanGuess {
  /** A harmonic mean this many times below the arithmetic one is ruled by a near-singular point. */
  private static final double WIDEST = 1e4;

  /** ⅔ would cancel the terms in S³. A little more does better at the spread of EEG. */
  private static final double STEP = 0.8;

  private final List<Matrix> points;
  private final List<Cholesky> factors;
  private final int size;

  /** Each point's geometric mean eigenvalue. */
  private final double[] scales;

  private MeanGuess(List<Matrix> points, List<Cholesky> factors) {
    this.points = points;
    this.factors = factors;
    this.size = points.get(0).rows();
    this.scales = factors.stream().mapToDouble(f -> Math.exp(f.logDeterminant() / size)).toArray();
  }

  /** The guess, or the arithmetic mean if a point is nearly singular. */
  static Chart of(List<Matrix> points) {
    List<Cholesky> factors = points.stream().flatMap(point -> Cholesky.of(point).stream()).toList();
    Optional<Chart> guess =
        factors.size() == points.size() ? new MeanGuess(points, factors).guess() : Optional.empty();
    return guess.orElseGet(() -> Chart.at(mean(points.size(), points::get)));
  }

  private Optional<Chart> guess() {
    Eigen arithmetic = Eigen.of(mean(points.size(), this::shape));
    Matrix root = arithmetic.map(Math::sqrt);
    // The mean of the inverses, in the chart at the arithmetic mean.
    Matrix inverses = mean(points.size(), i -> factors.get(i).whiten(root).gram().times(scales[i]));
    if (!(Vectors.sum(inverses.diagonal()) < WIDEST * size)) {
      return Optional.empty();
    }
    Eigen ratio = Eigen.of(inverses);
    Matrix whitener =
        ratio.map(v -> Math.pow(v, 0.25)).times(arithmetic.map(v -> 1 / Math.sqrt(v)));
    Matrix step = meanTanh(ratio.map(v -> Math.pow(v, -0.25)).times(root)).times(STEP);
    double logScale =
        meanLog(arithmetic.values())
            - meanLog(ratio.values()) / 2
            + Vectors.sum(step.diagonal()) / size;
    return Optional.of(step.plusDiagonal(meanLog(scales) - logScale))
        .filter(Matrix::isFinite)
        .map(new Chart(whitener)::moved);
  }

  /** The mean of 2 tanh(S/2) = 2 − 4(eˢ + 1)⁻¹ in the chart at RᵀR whose whitener is R⁻ᵀ. */
  private Matrix meanTanh(Matrix root) {
    Matrix centre = root.scatter();
    Matrix neutral = Matrix.identity(size).times(0.5);
    Matrix inverses =
        mean(
            points.size(),
            i ->
                Cholesky.of(centre.plus(1 / scales[i], points.get(i)))
                    .map(sum -> sum.whiten(root).gram())
                    .orElse(neutral));
    return inverses.times(-4).plusDiagonal(2);
  }

  private Matrix shape(int point) {
    return points.get(point).times(1 / scales[point]);
  }

  private static double meanLog(double[] values) {
    return Arrays.stream(values).map(Math::log).average().orElseThrow();
  }

  private static Matrix mean(int count, IntFunction<Matrix> terms) {
    Matrix mean = terms.apply(0).times(1.0 / count);
    for (int i = 1; i < count; i++) {
      Vectors.addScaled(1.0 / count, terms.apply(i).data(), mean.data());
    }
    return mean;
  }
}
