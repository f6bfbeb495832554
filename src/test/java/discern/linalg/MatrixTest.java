package discern.linalg;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import discern.testing.Fixtures;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

/** Both libraries, and the plain loops for small sizes, against Commons Math. */
class MatrixTest {
  @AfterProperty
  void restoreBlas() {
    Backend.choose(Backend.Choice.AUTO);
  }

  @Property(seed = "1")
  void productsAreRight(
      @ForAll Backend.Choice blas,
      @ForAll @IntRange(min = 1, max = 140) int m,
      @ForAll @IntRange(min = 1, max = 140) int k,
      @ForAll @IntRange(min = 1, max = 20) int n) {
    Backend.choose(blas);
    Matrix a = Fixtures.normal(m, k, 1);
    Matrix b = Fixtures.normal(k, n, 2);
    Matrix product = ours(theirs(a).multiply(theirs(b)));
    assertClose(a.times(b), product, 1e-12);
    assertClose(a.timesTransposed(b.transpose()), product, 1e-12);
    assertClose(a.scatter(), ours(theirs(a).transpose().multiply(theirs(a))), 1e-12);
    assertClose(a.gram(), ours(theirs(a).multiply(theirs(a).transpose())), 1e-12);
  }

  @Property(seed = "2")
  void factorizationsAreRight(
      @ForAll Backend.Choice blas,
      @ForAll @IntRange(min = 1, max = 70) int n,
      @ForAll @IntRange(min = 1, max = 9) int sides) {
    Backend.choose(blas);
    Matrix a = Fixtures.normal(2 * n + 3, n, 3).scatter();
    Matrix b = Fixtures.normal(sides, n, 4);
    CholeskyDecomposition expected = new CholeskyDecomposition(theirs(a));
    Matrix solution = ours(expected.getSolver().solve(theirs(b).transpose()).transpose());
    Cholesky factor = Cholesky.of(a).orElseThrow();
    assertClose(factor.lower(), ours(expected.getL()), 1e-11);
    assertClose(factor.solve(b), solution, 1e-11);

    Eigen eigen = Eigen.of(a);
    double[] values = new EigenDecomposition(theirs(a)).getRealEigenvalues();
    Arrays.sort(values);
    assertClose(eigen.values(), values, 1e-11);
    assertClose(eigen.apply(value -> 1 / value, b), solution, 1e-10);
    assertThat(Cholesky.ofShifted(a, 0.999 * values[0])).isPresent();
    assertThat(Cholesky.ofShifted(a, 1.001 * values[0])).isEmpty();
  }

  @Property(seed = "3", tries = 20)
  void nanHasNoFactorization(
      @ForAll Backend.Choice blas, @ForAll @IntRange(min = 2, max = 60) int n) {
    Backend.choose(blas);
    Matrix a = Matrix.identity(n);
    a.set(1, 0, Double.NaN);
    a.set(0, 1, Double.NaN);
    assertThat(Cholesky.of(a)).isEmpty();
    assertThatThrownBy(() -> Eigen.of(a)).isInstanceOf(ArithmeticException.class);
  }

  @Test
  void theBundledOpenBlasIsChosenWhereThereIsOne() {
    assumeTrue(
        org.bytedeco.javacpp.Loader.Detector.getPlatform()
            .matches("(linux|macosx)-(x86_64|arm64)|windows-x86_64"));
    Backend.choose(Backend.Choice.AUTO);
    assertThat(Backend.name()).isEqualTo("openblas");
  }

  private static RealMatrix theirs(Matrix matrix) {
    return MatrixUtils.createRealMatrix(
        IntStream.range(0, matrix.rows()).mapToObj(matrix::row).toArray(double[][]::new));
  }

  private static Matrix ours(RealMatrix matrix) {
    return Matrix.ofRows(matrix.getData());
  }
}
