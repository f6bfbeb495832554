package discern.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import discern.testing.Fixtures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TridiagonalTest {
  @Property(seed = "1", tries = 60)
  void theQuickWayAloneGivesLapacksValuesAndOrthogonalVectors(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 90) int n) {
    Matrix rows = Fixtures.normal(n, n, seed);
    Matrix a = rows.plus(1, rows.transpose());
    Householder form = new Householder(n);
    form.reduce(a);
    double[] values = QrIteration.values(List.of(form)).get(0);
    Matrix vectors = new TwistedVectors(n).of(form, values).orElseThrow();

    Fixtures.assertClose(values, Eigen.valuesOf(a), 1e-13);
    Fixtures.assertClose(vectors.gram(), Matrix.identity(n), 1e-11);
    Fixtures.assertClose(new Eigen(values, vectors).map(v -> v), a, 1e-11);
  }

  @Property(seed = "2", tries = 30)
  void companyChangesNoBit(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 40) int n,
      @ForAll @IntRange(min = 0, max = 15) int count) {
    IntFunction<Matrix> matrices =
        i -> i % 4 == 1 ? Matrix.identity(n) : Fixtures.normal(n + i, n, seed + i).scatter();
    List<Eigen> together = Tridiagonal.eigen(n, count, matrices, eigen -> eigen);
    List<double[]> values = Tridiagonal.values(n, count, matrices);

    assertThat(together).hasSize(count);
    for (int i = 0; i < count; i++) {
      Matrix a = matrices.apply(i);
      Eigen alone = Tridiagonal.eigen(a);
      assertThat(together.get(i).values()).containsExactly(alone.values());
      assertThat(together.get(i).vectors().data()).isEqualTo(alone.vectors().data());
      assertThat(values.get(i)).containsExactly(Tridiagonal.values(n, 1, own -> a).get(0));
    }
  }

  @Test
  void awkwardMatricesAreDecomposedToo() {
    int n = 21;
    Matrix dense = Fixtures.normal(2 * n, n, 1).scatter();
    List<Matrix> matrices = new ArrayList<>();
    matrices.add(Matrix.zeros(n, n));
    matrices.add(Matrix.of(n, n, (i, j) -> 1));
    // A zero diagonal; Wilkinson's close pairs; two blocks; and blocks that are all but apart.
    matrices.add(Matrix.of(n, n, (i, j) -> Math.abs(i - j) == 1 ? 1 : 0));
    matrices.add(
        Matrix.of(n, n, (i, j) -> i == j ? Math.abs(i - 10) : Math.abs(i - j) == 1 ? 1 : 0));
    for (double weak : new double[] {0, 1e-161, 1e-120, 1e-17, 1e-9}) {
      matrices.add(Matrix.of(n, n, (i, j) -> dense.get(i, j) * (i < 9 == j < 9 ? 1 : weak)));
      matrices.add(Matrix.of(n, n, (i, j) -> dense.get(i, j) * (i == j ? 1 : weak)));
    }
    for (double unit : new double[] {1e-160, 1e-130, 1e-50, 1e-12, 1e48, 1e160}) {
      matrices.add(dense.times(unit));
    }
    for (Matrix a : matrices) {
      Eigen eigen = Tridiagonal.eigen(a);
      double[] expected = Eigen.valuesOf(a);
      double unit = Math.max(Double.MIN_NORMAL, Tridiagonal.largest(expected));
      assertThat(eigen.values()).containsExactly(expected, within(1e-13 * unit));
      assertThat(Tridiagonal.values(n, 1, i -> a).get(0))
          .containsExactly(expected, within(1e-13 * unit));
      assertThat(eigen.map(v -> v).data()).containsExactly(a.data(), within(1e-12 * unit));
      Fixtures.assertClose(eigen.vectors().gram(), Matrix.identity(n), 1e-11);
    }
  }

  @Test
  void whatIsNotFiniteIsRefused() {
    for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
      for (int column : new int[] {0, 7}) {
        Matrix a = Fixtures.normal(30, 12, 1).scatter();
        a.set(7, column, bad);
        a.set(column, 7, bad);
        assertThatThrownBy(() -> Tridiagonal.eigen(a)).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> Tridiagonal.values(12, 1, i -> a))
            .isInstanceOf(ArithmeticException.class);
      }
    }
  }
}
