package discern.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.testing.Fixtures;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class InverseSumTest {
  @Property(seed = "1", tries = 60)
  void itAddsTheInversesThatCholeskyGives(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 40) int n,
      @ForAll @IntRange(min = -12, max = 12) int digits) {
    double unit = Math.pow(10, digits);
    Matrix shared = Fixtures.normal(2 * n + 2, n, seed).scatter().times(unit);
    InverseSum inverses = new InverseSum(n);
    Matrix expected = Matrix.zeros(n, n);
    for (int i = 1; i <= 3; i++) {
      Matrix own = Fixtures.normal(n, n, seed + i).scatter();
      Cholesky factor = Cholesky.of(shared.plus(unit, own)).orElseThrow();
      assertThat(inverses.invert(shared.times(Double.NaN), 1, own)).isFalse();
      assertThat(inverses.invert(shared, unit, own)).isTrue();
      assertThat(inverses.logDeterminant()).isCloseTo(factor.logDeterminant(), within(1e-9));
      inverses.add(i * unit);
      expected = expected.plus(i * unit, factor.inverse());
    }
    Fixtures.assertClose(inverses.sum(), expected, 1e-11);
  }

  @Test
  void anIndefiniteMatrixIsRefused() {
    Matrix indefinite = Matrix.of(9, 9, (i, j) -> i == j ? 1 : i + j == 15 ? 2 : 0);
    assertThat(new InverseSum(9).invert(indefinite, 0, indefinite)).isFalse();
  }
}
