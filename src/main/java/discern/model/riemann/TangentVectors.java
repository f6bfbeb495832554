package discern.model.riemann;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Singles;
import discern.linalg.Vectors;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;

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

  /**
   * The terms of third order, as a share of those of second order times the range of the move's
   * eigenvalues. These are estimates with room to spare, which KarcherMeanTest holds to account.
   */
  private static final double THIRD_OF_ONE = 0.35;

  private static final double THIRD_OF_MEAN = 0.15;

  /** A logarithm, or the mean one, after a move; and about how far that may be off. */
  record Forecast(Matrix value, double error) {}

  static TangentVectors of(TangentChart chart, List<Matrix> points) {
    int size = chart.whitener().rows();
    List<LogMap> logarithms = points.stream().map(chart::spectrum).map(LogMap::of).toList();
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
   * The mean logarithm after a short move, to second order. Its error allows for the step that then
   * removes it.
   */
  Forecast descentAfter(Matrix move) {
    Singles single = Singles.of(move);
    double share = 1.0 / logarithms.size();
    Matrix sum = descent.copy();
    double second = 0;
    double rounding = 0;
    for (LogMap logarithm : logarithms) {
      LogMap.Change change = logarithm.change(single);
      change.sum().addTo(share, sum);
      second += share * change.second();
      rounding += share * change.rounding();
    }
    Matrix left = symmetric(sum);
    double stillToMove = Math.sqrt(left.squaredNorm() / move.squaredNorm());
    return new Forecast(left, (THIRD_OF_MEAN * range(move) + 2 * stillToMove) * second + rounding);
  }

  /** Each point's logarithm after a short move, to the order that it takes to be so close. */
  IntFunction<Forecast> logarithmsAfter(Matrix move, double close) {
    Singles single = Singles.of(move);
    double bound = beyondFirstOrder(Math.sqrt(move.squaredNorm()));
    double range = range(move);
    return point -> {
      LogMap logarithm = logarithms.get(point);
      Matrix sum = logarithm.value().copy();
      if (bound <= close) {
        logarithm.fall(single).addTo(-1, sum);
        return new Forecast(symmetric(sum), bound);
      }
      LogMap.Change change = logarithm.change(single);
      change.sum().addTo(1, sum);
      return new Forecast(
          symmetric(sum), THIRD_OF_ONE * range * change.second() + change.rounding());
    };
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
    logarithms.forEach(own -> own.fall(single).addTo(1.0 / logarithms.size(), sum));
    return symmetric(sum);
  }

  private static double range(Matrix move) {
    double[] values = Eigen.valuesOf(move);
    return values[values.length - 1] - values[0];
  }

  private static Matrix symmetric(Matrix nearly) {
    return nearly.plus(1, nearly.transpose()).times(0.5);
  }
}
