package discern.model.riemann;

import discern.linalg.Matrix;
import discern.linalg.Singles;
import discern.linalg.Vectors;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * The logarithms of some points in one tangent space, and how those change as its base point moves.
 * The mean logarithm is minus the gradient of half the mean squared distance, and a move V lowers
 * it by HV, where H is the Hessian.
 *
 * @param descent the mean logarithm
 */
record TangentVectors(
    TangentChart chart,
    List<LogMap> logarithms,
    Matrix descent,
    DoubleSummaryStatistics stiffness) {
  private static final int MOST_PRODUCTS = 30;

  static TangentVectors of(TangentChart chart, List<Matrix> points) {
    int size = chart.whitener().rows();
    List<LogMap> logarithms = chart.ofSpectra(points, LogMap::of);
    DoubleSummaryStatistics stiffness =
        logarithms.stream().mapToDouble(LogMap::stiffness).summaryStatistics();
    Matrix descent = Matrix.zeros(size, size);
    logarithms.forEach(
        own -> Vectors.addScaled(1.0 / points.size(), own.value().data(), descent.data()));
    return new TangentVectors(chart, logarithms, descent, stiffness);
  }

  /** The gradient's length. As H ≥ 1, the mean is no further away than this. */
  double steepness() {
    return Math.sqrt(descent.squaredNorm());
  }

  /**
   * A bound on what first order leaves out of a move of some length: the term of second order is
   * within half the largest eigenvalue of any point's Hessian, times that length squared.
   */
  double beyondFirstOrder(double length) {
    return stiffness.getMax() / 2 * length * length;
  }

  /**
   * The move that leaves at most so much of a mean logarithm to first order, by conjugate
   * gradients.
   */
  Matrix newtonStep(Matrix mean, double left) {
    Matrix step = Matrix.zeros(mean.rows(), mean.cols());
    Matrix residual = mean;
    Matrix direction = mean;
    // A last step along the residual takes no product. H's eigenvalues lie between 1 and the mean
    // stiffness, which says how much of the residual it can leave.
    double stiffest = stiffness.getAverage();
    double last = 2 / (1 + stiffest);
    for (int i = 0; i < MOST_PRODUCTS; i++) {
      double before = residual.squaredNorm();
      if (!(Math.sqrt(before) * Math.max(1 - last, last * stiffest - 1) > left)) {
        break;
      }
      Matrix change = hessianTimes(direction);
      double length = before / Vectors.dot(direction.data(), change.data());
      step = step.plus(length, direction);
      residual = residual.plus(-length, change);
      direction = residual.plus(residual.squaredNorm() / before, direction);
      last = Math.min(length, 2 / stiffest);
    }
    return step.plus(last, residual);
  }

  private Matrix hessianTimes(Matrix move) {
    Singles single = Singles.of(move);
    Matrix sum = Matrix.zeros(move.rows(), move.cols());
    Singles room = Singles.of(sum);
    logarithms.forEach(own -> own.addFall(1.0 / logarithms.size(), single, room, sum));
    return symmetric(sum);
  }

  static Matrix symmetric(Matrix nearly) {
    return nearly.plus(1, nearly.transpose()).times(0.5);
  }
}
