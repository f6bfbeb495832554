package discern.model.riemann;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Singles;
import java.util.Arrays;

/**
 * One point's logarithm S in a chart, and how it changes as the chart moves by V.
 *
 * <p>In S's eigenvectors, with y = sᵢ − sⱼ, the term of first order is −K ∘ V for K = ½y coth ½y.
 * The eigenvectors meanwhile turn at the rate Ω = K ∘ V / y, and the eigenvalues fall by V's
 * diagonal. So the term of second order is ½(K′ ∘ (Vᵢᵢ − Vⱼⱼ) ∘ V − [Ω, K ∘ V] − K ∘ [V, Ω]).
 */
record LogMap(Matrix value, double[] logs, Singles basis, Singles weights) {
  /** Eigenvalues this close have a weight of 1 to eight digits, which the formula would lose. */
  private static final double EQUAL = 2e-4;

  private static final double SINGLE_ROUNDING = 0x1p-24;

  /**
   * The change after a move, to second order.
   *
   * @param sum of both terms
   * @param second the length of the term of second order
   * @param rounding about what single precision has cost that term
   */
  record Change(Singles sum, double second, double rounding) {
    /** How far it may be off, if what it leaves out is some share of the term of second order. */
    double error(double share) {
      return share * second + rounding;
    }
  }

  /** That of the matrix with these eigenvalues and eigenvectors. */
  static LogMap of(Eigen spectrum) {
    double[] values = spectrum.values();
    int n = values.length;
    double[] logs = Arrays.stream(values).map(Math::log).toArray();
    float[] k = new float[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double y = logs[i] - logs[j];
        k[i * n + j] =
            y < EQUAL ? 1 : (float) (y / 2 * (values[i] + values[j]) / (values[i] - values[j]));
        k[j * n + i] = k[i * n + j];
      }
    }
    Singles basis = Singles.of(spectrum.vectors());
    return new LogMap(TangentChart.logarithm(spectrum), logs, basis, new Singles(n, k));
  }

  /** The largest eigenvalue of the Hessian of half the squared distance to the point. */
  double stiffness() {
    return weights.data()[logs.length - 1];
  }

  /** Adds a multiple of that Hessian times a move, by which the logarithm falls to first order. */
  void addFall(double factor, Singles move, Singles room, Matrix sum) {
    move.weighIn(basis, weights, room);
    room.addTo(factor, sum);
  }

  /** Not finite if two eigenvalues are equal. */
  Change change(Singles move) {
    int n = logs.length;
    Singles own = move.into(basis);
    Singles fall = own.weighted(weights);
    Singles turn = turn(fall);
    double rounding = SINGLE_ROUNDING * fall.length() * turn.length() / Math.sqrt(n);
    float[] ofFall = turn.times(fall).data();
    float[] ofMove = own.times(turn).data();
    // The sum takes the place of the term of first order.
    double squares = 0;
    for (int i = 0; i < n; i++) {
      squares += addSecondOrder(i, own.data(), ofFall, ofMove, fall.data());
    }
    return new Change(fall.outOf(basis), Math.sqrt(squares), rounding);
  }

  /** Ω, from K ∘ V. */
  private Singles turn(Singles fall) {
    int n = logs.length;
    float[] turn = new float[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        float rate = fall.data()[i * n + j] / (float) (logs[i] - logs[j]);
        turn[i * n + j] = rate;
        turn[j * n + i] = -rate;
      }
    }
    return new Singles(n, turn);
  }

  /**
   * Overwrites K ∘ V by the whole change in row and column i, as far as the diagonal, and gives the
   * sum of the squares of the term of second order there.
   *
   * @param ofFall Ω(K ∘ V)
   * @param ofMove VΩ
   */
  private double addSecondOrder(int i, float[] v, float[] ofFall, float[] ofMove, float[] change) {
    int n = logs.length;
    float[] k = weights.data();
    int diagonal = i * n + i;
    float last = -ofFall[diagonal] - ofMove[diagonal];
    change[diagonal] = last - change[diagonal];
    double squares = 0;
    for (int j = 0, at = i * n, across = i; j < i; j++, at++, across += n) {
      float y = (float) (logs[i] - logs[j]);
      float slope = k[at] * (1 - k[at]) / y + y / 4;
      float term =
          (slope * (v[diagonal] - v[j * n + j]) * v[at]
                  - (ofFall[at] + ofFall[across])
                  - k[at] * (ofMove[at] + ofMove[across]))
              / 2;
      squares += (double) term * term;
      change[at] = term - change[at];
      change[across] = change[at];
    }
    return 2 * squares + (double) last * last;
  }
}
