package discern.linalg;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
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
    int[] later = Vectors.range(k / 2, k);
    assertClose(a.scatterOfColumns(later), a.scatter().block(k / 2, k, k / 2, k), 1e-12);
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
    assertClose(Eigen.valuesOf(a), values, 1e-11);
    // Other work has been through the native buffers since the factor was made.
    assertClose(factor.solveWhitened(factor.whiten(b)), solution, 1e-11);
    assertClose(
        factor.plusScatterOf(b).lower(),
        ours(new CholeskyDecomposition(theirs(a.plus(1, b.scatter()))).getL()),
        1e-11);
    assertClose(eigen.apply(value -> 1 / value, b), solution, 1e-10);
    Matrix root = Fixtures.normal(2 * n + 3, n, 3).transpose();
    assertClose(
        Cholesky.ofShiftedGram(root, values[0] / 2).orElseThrow().lower(),
        Cholesky.ofShifted(a, values[0] / 2).orElseThrow().lower(),
        1e-11);
    assertThat(Cholesky.ofShiftedGram(root, 1.001 * values[0])).isEmpty();
    assertThat(Cholesky.ofShifted(a, 0.999 * values[0])).isPresent();
    assertThat(Cholesky.ofShifted(a, 1.001 * values[0])).isEmpty();
  }

  @Property(seed = "4", tries = 30)
  void factorsThatTakeTurnsSolveAsEachDoesAlone(@ForAll @IntRange(min = 20, max = 70) int n) {
    Matrix b = Fixtures.normal(1, n, 1);
    Cholesky first = Cholesky.of(Fixtures.normal(2 * n, n, 2).scatter()).orElseThrow();
    double[] ofFirst = first.solve(b).data();
    Cholesky second = Cholesky.of(Fixtures.normal(2 * n, n, 3).scatter()).orElseThrow();
    double[] ofSecond = second.solve(b).data();
    assertThat(first.solve(b).data()).isEqualTo(ofFirst).isNotEqualTo(ofSecond);
    assertThat(second.solve(b).data()).isEqualTo(ofSecond);
  }

  @Property(seed = "5", tries = 30)
  void singlePrecisionAgreesToFiveDigits(
      @ForAll Backend.Choice blas, @ForAll @IntRange(min = 1, max = 40) int n) {
    Backend.choose(blas);
    Matrix basis = Eigen.of(Fixtures.normal(n, n, 1).scatter()).vectors();
    Matrix weights = Fixtures.normal(n, n, 2).scatter();
    Matrix v = Fixtures.normal(n, n, 3).scatter();
    Matrix turned = basis.times(v).timesTransposed(basis);
    Matrix weighed = Matrix.of(n, n, (i, j) -> weights.get(i, j) * turned.get(i, j));
    Singles own = Singles.of(basis);
    Matrix sum = Matrix.zeros(n, n);
    Singles.of(v).into(own).weighted(Singles.of(weights)).outOf(own).times(own).addTo(2, sum);
    assertClose(sum, basis.transpose().times(weighed).times(basis).times(basis).times(2), 1e-5);
    Singles result = Singles.of(sum);
    Singles.of(v).weighIn(own, Singles.of(weights), result);
    assertThat(result.data())
        .containsExactly(Singles.of(v).into(own).weighted(Singles.of(weights)).outOf(own).data());
    Matrix lopsided = Fixtures.normal(n, n, 4);
    Matrix inBasis = Matrix.zeros(n, n);
    Singles.of(lopsided).into(own).addTo(1, inBasis);
    assertClose(inBasis, basis.times(lopsided).timesTransposed(basis), 1e-5);
    assertThat(own.length()).isCloseTo(Math.sqrt(n), within(1e-5));
  }

  /** The spectra are spread, paired closely or exactly, graded, or those of a diagonal matrix. */
  @Property(seed = "6", tries = 40)
  void theQuickEigendecompositionIsOne(
      @ForAll Backend.Choice blas,
      @ForAll @IntRange(min = 2, max = 70) int n,
      @ForAll @IntRange(min = 0, max = 4) int kind,
      @ForAll @IntRange(min = 2, max = 9) int digits) {
    Backend.choose(blas);
    double[] values = new double[n];
    Arrays.setAll(
        values,
        j ->
            switch (kind) {
              case 1 -> Math.floor(j / 3.0) + j % 3 * Math.pow(10, -digits);
              case 2 -> Math.floor(j / 2.0);
              case 3 -> Math.pow(10, digits * (double) j / n);
              default -> j - 7;
            });
    Matrix axes =
        kind == 4
            ? Matrix.identity(n)
            : Eigen.of(Fixtures.normal(n, n, digits).scatter()).vectors();
    Matrix a = new Eigen(values, axes).map(v -> v);
    Eigen eigen = Tridiagonal.eigen(a);
    assertClose(eigen.values(), values, 1e-13);
    assertClose(eigen.vectors().gram(), Matrix.identity(n), 1e-11);
    assertClose(eigen.map(v -> v), a, 1e-12);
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
