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
   * @param sum of both terms; its symmetric part is what counts
   * @param second the length of the term of second order
   * @param rounding about what single precision has cost that term
   */
  record Change(Singles sum, double second, double rounding) {}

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

  /** That Hessian times a move, by which the logarithm falls to first order. */
  Singles fall(Singles move) {
    return move.into(basis).weighted(weights).outOf(basis);
  }

  /** Not finite if two eigenvalues are equal. */
  Change change(Singles move) {
    int n = logs.length;
    Singles own = move.into(basis);
    Singles fall = own.weighted(weights);
    Singles reciprocals = reciprocalGaps();
    Singles turn = fall.weighted(reciprocals);
    float[] v = own.data();
    float[] k = weights.data();
    float[] ofFall = turn.times(fall).data();
    float[] ofMove = own.times(turn).data();
    float[] second = new float[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0, at = i * n; j < n; j++, at++) {
        float slope =
            k[at] * (1 - k[at]) * reciprocals.data()[at] + (float) (logs[i] - logs[j]) / 4;
        second[at] =
            slope * (v[i * n + i] - v[j * n + j]) * v[at] / 2 - ofFall[at] - k[at] * ofMove[at];
      }
    }
    float[] sum = new float[n * n];
    double squares = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        float term = (second[i * n + j] + second[j * n + i]) / 2;
        squares += (i == j ? 1.0 : 2.0) * term * term;
        sum[i * n + j] = term - fall.data()[i * n + j];
        sum[j * n + i] = term - fall.data()[j * n + i];
      }
    }
    double rounding = SINGLE_ROUNDING * fall.length() * turn.length() / Math.sqrt(n);
    return new Change(new Singles(n, sum).outOf(basis), Math.sqrt(squares), rounding);
  }

  /** 1 / y, and 0 on the diagonal. */
  private Singles reciprocalGaps() {
    int n = logs.length;
    float[] reciprocals = new float[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        reciprocals[i * n + j] = 1 / (float) (logs[i] - logs[j]);
        reciprocals[j * n + i] = -reciprocals[i * n + j];
      }
    }
    return new Singles(n, reciprocals);
  }
}
