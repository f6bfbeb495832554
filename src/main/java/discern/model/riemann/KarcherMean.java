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
 *
 * @param rest the step that remained after the last move
 * @param chart at the mean M, with W = M^(−1/2)
 * @param turn the rotation from the chart that the steps carried along to the symmetric one
 */
record KarcherMean(
    List<Matrix> points, MovedVectors last, Matrix rest, TangentChart chart, Matrix turn) {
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

  /** Takes the last step, which removes what is left of the mean logarithm. */
  private static KarcherMean after(List<Matrix> points, MovedVectors last, Matrix left) {
    Matrix rest = last.from().newtonStep(left, CONVERGED / 2);
    Matrix carried = last.from().chart().moved(last.move().plus(1, rest)).whitener();
    Eigen inverse = Eigen.of(carried.scatter());
    Matrix turn = inverse.map(value -> 1 / Math.sqrt(value)).timesTransposed(carried);
    return new KarcherMean(points, last, rest, new TangentChart(inverse.map(Math::sqrt)), turn);
  }

  static KarcherMean of(List<Matrix> points) {
    TangentVectors tangents = TangentVectors.of(InitialMean.of(points), points);
    for (int i = 0; i < MOST_STEPS; i++) {
      double steepness = tangents.steepness();
      double unforeseen = tangents.beyondFirstOrder(steepness);
      if (unforeseen <= CONVERGED / 2) {
        return after(points, MovedVectors.unmoved(tangents), tangents.descent());
      }
      Matrix step = tangents.newtonStep(tangents.descent(), steepness * ROUGH);
      if (steepness <= NEAR) {
        MovedVectors moved = MovedVectors.of(tangents, step);
        MovedVectors.Forecast left = moved.descent();
        if (left.error() <= CONVERGED / 2) {
          return after(points, moved, left.value());
        }
      }
      Optional<TangentVectors> next = descend(tangents, step, points);
      if (next.isEmpty()) {
        break;
      }
      tangents = next.get();
    }
    if (!(tangents.steepness() <= CLOSE_ENOUGH)) {
      throw new FitException("the Riemannian mean did not converge; use 'estimator: oas'");
    }
    return after(points, MovedVectors.unmoved(tangents), tangents.descent());
  }

  /** The outlook after a step, which is halved until the gradient shrinks. */
  private static Optional<TangentVectors> descend(
      TangentVectors from, Matrix step, List<Matrix> points) {
    for (double length = 1; length > SHORTEST_STEP; length /= 2) {
      TangentVectors next = TangentVectors.of(from.chart().moved(step.times(length)), points);
      if (next.steepness() < (1 - length / 4) * from.steepness()) {
        return Optional.of(next);
      }
    }
    return Optional.empty();
  }

  /** The points' logarithms in {@link #chart}, which the last pass has all but computed. */
  Stream<Matrix> logarithms() {
    // Where the mean is ill-conditioned, rounding leaves the two charts at different points.
    if (!(turn.gram().plusDiagonal(-1).squaredNorm() <= SQUARED_SKEW)) {
      return chart.ofSpectra(points, TangentChart::logarithm).stream();
    }
    IntFunction<MovedVectors.Forecast> forecasts = last.logarithms(rest);
    Matrix back = turn.transpose();
    return IntStream.range(0, points.size())
        .mapToObj(
            point -> {
              MovedVectors.Forecast own = forecasts.apply(point);
              return own.error() <= CONVERGED
                  ? turn.times(own.value()).times(back)
                  : chart.logarithm(points.get(point));
            });
  }
}
