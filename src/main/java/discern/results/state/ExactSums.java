package discern.results.state;

import java.io.Serializable;
import java.math.BigDecimal;

/**
 * The count, sum and sum of squares of some scores. The sums are exact, so that a decision taken on
 * them cannot depend on the order in which tasks ended.
 */
record ExactSums(long count, BigDecimal sum, BigDecimal squares) implements Serializable {
  static final ExactSums EMPTY = new ExactSums(0, BigDecimal.ZERO, BigDecimal.ZERO);

  static ExactSums of(double value) {
    BigDecimal exact = new BigDecimal(value);
    return new ExactSums(1, exact, exact.multiply(exact));
  }

  ExactSums plus(ExactSums other) {
    return new ExactSums(count + other.count, sum.add(other.sum), squares.add(other.squares));
  }

  /**
   * Whether the mean's standard error is at most ε, that is nΣx² − (Σx)² ≤ ε²n²(n − 1). With no
   * score at all there is nothing to wait for; one score says nothing of the error.
   */
  boolean reaches(double error) {
    BigDecimal n = BigDecimal.valueOf(count);
    BigDecimal allowed =
        new BigDecimal(error).multiply(n).pow(2).multiply(n.subtract(BigDecimal.ONE));
    return count != 1 && n.multiply(squares).subtract(sum.pow(2)).compareTo(allowed) <= 0;
  }
}
