package discern.model.riemann;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.model.FitException;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The Riemannian mean: the point with the least sum of squared distances to some others, found by
 * Newton's method. A pass decomposes every point. One usually does, since it also tells where a
 * short step leads.
 */
final class KarcherMean {
  private static final int MOST_STEPS = 100;
  private static final double SHORTEST_STEP = 1e-3;

  /** The gradient's length at the mean; pyRiemann's. */
  private static final double CONVERGED = 1e-8;

  /** Rounding keeps the gradient of ill-conditioned matrices from vanishing; this much will do. */
  private static final double CLOSE_ENOUGH = 1e-4;

  /** The share of the gradient that a step may leave if another follows it. */
  private static final double ROUGH = 2e-3;

  /** From a steeper gradient than this, second order seldom foresees enough. */
  private static final double NEAR = 0.02;

  private static final double SQUARED_SKEW = 1e-20;

  private final List<Matrix> points;
  private final Outlook last;
  private final Matrix lastStep;
  private final Chart chart;

  /** The rotation from the chart that the steps carried along to the symmetric one. */
  private final Matrix turn;

  private KarcherMean(List<Matrix> points, Outlook last, Matrix lastStep) {
    Matrix carried = last.chart().moved(lastStep).whitener();
    Eigen inverse = Eigen.of(carried.scatter());
    this.points = points;
    this.last = last;
    this.lastStep = lastStep;
    this.chart = new Chart(inverse.map(Math::sqrt));
    this.turn = inverse.map(value -> 1 / Math.sqrt(value)).timesTransposed(carried);
  }

  static KarcherMean of(List<Matrix> points) {
    Outlook outlook = new Outlook(MeanGuess.of(points), points);
    for (int i = 0; i < MOST_STEPS; i++) {
      double steepness = outlook.steepness();
      double unforeseen = outlook.beyondFirstOrder(steepness);
      if (unforeseen <= CONVERGED / 2) {
        return new KarcherMean(
            points, outlook, outlook.newtonStep(outlook.descent(), CONVERGED / 2));
      }
      Matrix step = outlook.newtonStep(outlook.descent(), steepness * ROUGH);
      if (steepness <= NEAR) {
        Outlook.Forecast left = outlook.descentAfter(step);
        if (left.error() <= CONVERGED / 2) {
          return new KarcherMean(
              points, outlook, step.plus(1, outlook.newtonStep(left.value(), CONVERGED / 2)));
        }
      }
      Optional<Outlook> next = descend(outlook, step, points);
      if (next.isEmpty()) {
        break;
      }
      outlook = next.get();
    }
    if (!(outlook.steepness() <= CLOSE_ENOUGH)) {
      throw new FitException("the Riemannian mean did not converge; use 'estimator: oas'");
    }
    return new KarcherMean(points, outlook, outlook.newtonStep(outlook.descent(), CONVERGED / 2));
  }

  /** The outlook after a step, which is halved until the gradient shrinks. */
  private static Optional<Outlook> descend(Outlook from, Matrix step, List<Matrix> points) {
    for (double length = 1; length > SHORTEST_STEP; length /= 2) {
      Outlook next = new Outlook(from.chart().moved(step.times(length)), points);
      if (next.steepness() < (1 - length / 4) * from.steepness()) {
        return Optional.of(next);
      }
    }
    return Optional.empty();
  }

  /** The chart at the mean M, with W = M^(−1/2). */
  Chart chart() {
    return chart;
  }

  /** The points' logarithms in {@link #chart}, which the last pass has all but computed. */
  Stream<Matrix> logarithms() {
    // Where the mean is ill-conditioned, rounding leaves the two charts at different points.
    if (!(turn.gram().plusDiagonal(-1).squaredNorm() <= SQUARED_SKEW)) {
      return points.stream().map(chart::logarithm);
    }
    IntFunction<Outlook.Forecast> forecasts = last.logarithmsAfter(lastStep, CONVERGED / 2);
    return IntStream.range(0, points.size())
        .mapToObj(
            point -> {
              Outlook.Forecast own = forecasts.apply(point);
              return own.error() <= CONVERGED
                  ? turn.times(own.value()).timesTransposed(turn)
                  : chart.logarithm(points.get(point));
            });
  }
}
