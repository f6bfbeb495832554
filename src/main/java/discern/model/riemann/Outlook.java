package discern.model.riemann;

import discern.linalg.BasisFilter;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Some points as one chart shows them: their logarithms, and how those change as the chart moves.
 * The mean logarithm is minus the gradient of half the mean squared distance, and a move V lowers
 * it by HV, where H is the Hessian.
 */
final class Outlook {
  private static final int MOST_PRODUCTS = 30;

  /** Eigenvalues this close have a weight of 1 to eight digits, which the formula would lose. */
  private static final double EQUAL = 1e-4;

  private final Chart chart;
  private final List<Matrix> logarithms = new ArrayList<>();
  private final List<BasisFilter> hessians = new ArrayList<>();
  private final Matrix descent;
  private final double stiffness;
  private final double meanStiffness;

  Outlook(Chart chart, List<Matrix> points) {
    int size = chart.whitener().rows();
    this.chart = chart;
    this.descent = Matrix.zeros(size, size);
    DoubleSummaryStatistics largest = new DoubleSummaryStatistics();
    for (Matrix point : points) {
      Eigen spectrum = chart.spectrum(point);
      Matrix logarithm = Chart.logarithm(spectrum);
      Matrix weights = hessianWeights(spectrum.values());
      logarithms.add(logarithm);
      hessians.add(new BasisFilter(spectrum.vectors(), weights));
      Vectors.addScaled(1.0 / points.size(), logarithm.data(), descent.data());
      largest.accept(weights.get(0, size - 1));
    }
    this.stiffness = largest.getMax();
    this.meanStiffness = largest.getAverage();
  }

  /** A point's Hessian in its eigenvectors: x coth x, for x = ½ log(λᵢ / λⱼ). */
  private static Matrix hessianWeights(double[] values) {
    double[] logs = Arrays.stream(values).map(Math::log).toArray();
    Matrix weights = Matrix.identity(values.length);
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < i; j++) {
        double x = (logs[i] - logs[j]) / 2;
        double weight = x < EQUAL ? 1 : x * (values[i] + values[j]) / (values[i] - values[j]);
        weights.set(i, j, weight);
        weights.set(j, i, weight);
      }
    }
    return weights;
  }

  Chart chart() {
    return chart;
  }

  /** The gradient's length. As H ≥ 1, the mean is no further away than this. */
  double steepness() {
    return Math.sqrt(descent.squaredNorm());
  }

  /**
   * What {@link #logarithm} may leave out of a move, over the square of its length: the term of
   * second order is within half the largest eigenvalue of any point's Hessian.
   */
  double bend() {
    return stiffness / 2;
  }

  /** A point's logarithm after a short move, to first order. */
  Matrix logarithm(int point, Matrix move) {
    return logarithms.get(point).plus(-1, BasisFilter.sum(List.of(hessians.get(point)), move));
  }

  /**
   * The move that leaves at most so much of the gradient to first order, by conjugate gradients.
   */
  Matrix newtonStep(double left) {
    Matrix step = Matrix.zeros(descent.rows(), descent.cols());
    Matrix residual = descent;
    Matrix direction = descent;
    double length = 0;
    for (int i = 0; i < MOST_PRODUCTS && residual.squaredNorm() > left * left; i++) {
      Matrix change = BasisFilter.sum(hessians, direction).times(1.0 / hessians.size());
      double before = residual.squaredNorm();
      length = before / Vectors.dot(direction.data(), change.data());
      step = step.plus(length, direction);
      residual = residual.plus(-length, change);
      direction = residual.plus(residual.squaredNorm() / before, direction);
    }
    // One more step takes no product. At no more than 2 / λ of H's largest λ, it can only help.
    return step.plus(Math.min(length, 2 / meanStiffness), residual);
  }
}
