package discern.model.riemann;

import discern.linalg.Matrix;
import discern.linalg.Singles;
import discern.linalg.Tridiagonal;
import java.util.List;
import java.util.function.IntFunction;

/**
 * What a short move of the chart makes of some tangent vectors, foreseen to second order without
 * decomposing the points again. The rest of the way, which is far shorter, takes first order.
 *
 * @param changes each point's, or none if the move is zero
 * @param range that of the move's eigenvalues
 */
record MovedVectors(TangentVectors from, Matrix move, List<LogMap.Change> changes, double range) {
  /**
   * The terms of third order, as a share of those of second order times the range of the move's
   * eigenvalues. These are estimates with room to spare, which KarcherMeanTest holds to account.
   */
  private static final double THIRD_OF_ONE = 0.35;

  private static final double THIRD_OF_MEAN = 0.15;

  /** A logarithm, or the mean one, after a move; and about how far that may be off. */
  record Forecast(Matrix value, double error) {}

  static MovedVectors of(TangentVectors from, Matrix move) {
    Singles single = Singles.of(move);
    double[] values = Tridiagonal.values(move.rows(), 1, i -> move).get(0);
    return new MovedVectors(
        from,
        move,
        from.logarithms().stream().map(own -> own.change(single)).toList(),
        values[values.length - 1] - values[0]);
  }

  static MovedVectors unmoved(TangentVectors from) {
    return new MovedVectors(from, from.descent().times(0), List.of(), 0);
  }

  /** The mean logarithm after the move. Its error allows for the step that then removes it. */
  Forecast descent() {
    Matrix sum = from.descent().copy();
    changes.forEach(change -> change.sum().addTo(1.0 / changes.size(), sum));
    Matrix left = TangentVectors.symmetric(sum);
    double share = THIRD_OF_MEAN * range + crossShare(left);
    return new Forecast(
        left, changes.stream().mapToDouble(change -> change.error(share)).average().orElse(0));
  }

  /** Each point's logarithm after the move and the rest of the way. */
  IntFunction<Forecast> logarithms(Matrix rest) {
    Singles single = Singles.of(rest);
    Singles room = Singles.of(rest);
    double bound = from.beyondFirstOrder(Math.sqrt(rest.squaredNorm()));
    double share = THIRD_OF_ONE * range + crossShare(rest);
    return point -> {
      LogMap logarithm = from.logarithms().get(point);
      Matrix sum = logarithm.value().copy();
      logarithm.addFall(-1, single, room, sum);
      if (changes.isEmpty()) {
        return new Forecast(sum, bound);
      }
      changes.get(point).sum().addTo(1, sum);
      return new Forecast(sum, bound + changes.get(point).error(share));
    };
  }

  /** The term in both the move and the rest, as a share of that in the move twice. */
  private double crossShare(Matrix rest) {
    return changes.isEmpty() ? 0 : 2 * Math.sqrt(rest.squaredNorm() / move.squaredNorm());
  }
}
