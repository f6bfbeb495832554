package discern.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import discern.linalg.internal.InverseRoot;
import discern.testing.Fixtures;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The quick ways to a factor or a solution, against Commons Math's plain ones. */
class ShortcutsTest {
  @AfterProperty
  void restoreBlas() {
    Backend.choose(Backend.Choice.AUTO);
  }

  @Property(seed = "1", tries = 60)
  @SuppressWarnings("deprecation")
  void aChangeOfRankOneGivesTheFactorOfTheChangedMatrix(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 30) int n,
      @ForAll @IntRange(max = 3) int zeros) {
    Matrix lower = Cholesky.of(Fixtures.normal(2 * n, n, seed).scatter()).orElseThrow().lower();
    Matrix v = Fixtures.normal(n, 1, seed + 1);
    Matrix u = Fixtures.normal(1, n + 1, seed + 2);
    Arrays.fill(u.data(), Math.max(0, n + 1 - zeros), n + 1, 0);
    Matrix changed = lower.beside(Matrix.zeros(n, 1)).plus(1, v.times(u));
    Matrix factor = Cholesky.ofRankOneChange(lower, v.data(), u.data()).orElseThrow().lower();
    RealMatrix expected = new CholeskyDecomposition(theirs(changed.gram())).getL();
    Fixtures.assertClose(factor, Matrix.ofRows(expected.getData()), 1e-9);
  }

  @Property(seed = "4", tries = 100)
  void substitutionUndoesTheFactor(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 140) int n,
      @ForAll @IntRange(min = 1, max = 6) int count) {
    Cholesky factor = Cholesky.of(Fixtures.normal(2 * n + 5, n, seed).scatter()).orElseThrow();
    Matrix rows = Fixtures.normal(count, n, seed + 1);

    Fixtures.assertClose(factor.whiten(rows).timesTransposed(factor.lower()), rows, 1e-12);
    Fixtures.assertClose(factor.solveWhitened(rows).times(factor.lower()), rows, 1e-12);
  }

  @Property(seed = "5", tries = 60)
  void aRootFollowsAnOuterProductAndConstraints(
      @ForAll long seed,
      @ForAll @IntRange(min = 4, max = 40) int n,
      @ForAll @IntRange(min = 1, max = 3) int count) {
    Matrix s = Fixtures.normal(2 * n, n, seed).scatter();
    Matrix b = Fixtures.normal(1, n, seed + 1).times(10);
    Matrix c = Fixtures.normal(count, n, seed + 2);
    RealMatrix inverse = MatrixUtils.inverse(theirs(s.plus(1, b.scatter())));
    RealMatrix tied = theirs(c).multiply(inverse);
    RealMatrix constrained =
        inverse.subtract(
            tied.transpose()
                .multiply(MatrixUtils.inverse(tied.multiply(theirs(c).transpose())))
                .multiply(tied));

    InverseRoot root = InverseRoot.of(Cholesky.of(s).orElseThrow()).plusOuterProduct(b.data());

    Fixtures.assertClose(root.solve(Matrix.identity(n)), Matrix.ofRows(inverse.getData()), 1e-9);
    Fixtures.assertClose(
        root.constrainedBy(c).solve(Matrix.identity(n)),
        Matrix.ofRows(constrained.getData()),
        1e-9);
  }

  @Property(seed = "6", tries = 60)
  void oneRowTimesManyGivesTheirDotProducts(
      @ForAll @IntRange(min = 1, max = 14) int rows,
      @ForAll @IntRange(min = 1, max = 40) int cols) {
    Matrix x = Fixtures.normal(1, cols, 1);
    Matrix many = Fixtures.normal(rows, cols, 2);

    Fixtures.assertClose(x.timesTransposed(many).data(), theirs(many).operate(x.data()), 1e-12);
  }

  @Property(seed = "2", tries = 40)
  void theGramOfScaledColumnsIsFactored(
      @ForAll Backend.Choice blas, @ForAll @IntRange(min = 1, max = 40) int n) {
    Backend.choose(blas);
    Matrix rows = Fixtures.normal(n, 2 * n + 5, 1);
    double[] factors = Fixtures.normal(1, 2 * n + 3, 2).data();
    Matrix scaled = Matrix.of(n, factors.length, (i, j) -> rows.get(i, j) * factors[j]);
    RealMatrix expected =
        new CholeskyDecomposition(theirs(scaled.gram().plusDiagonal(-1e-4))).getL();
    Fixtures.assertClose(
        Cholesky.ofShiftedGram(rows, factors, 1e-4).orElseThrow().lower(),
        Matrix.ofRows(expected.getData()),
        1e-10);
  }

  /**
   * The units go beyond the range of single precision, and the matrix is singular without the
   * ridge.
   */
  @ParameterizedTest
  @CsvSource({"1, 1e-2", "1e-60, 1e-4", "1e60, 1e-6"})
  void refinementIsAsAccurateAsDoublePrecision(double unit, double ridgeOverTrace) {
    Matrix a = graded(420).times(unit);
    double ridge = ridgeOverTrace * Vectors.sum(a.diagonal());
    Matrix b = Fixtures.normal(1, 420, 2);
    double[] expected =
        new CholeskyDecomposition(theirs(a.plusDiagonal(ridge)), 1e-15, 0)
            .getSolver()
            .solve(new ArrayRealVector(b.data()))
            .toArray();
    Matrix error = Refinement.solve(a, ridge, b).orElseThrow().plus(-1, Matrix.ofRows(expected));
    assertThat(Math.sqrt(error.squaredNorm() / Vectors.dot(expected, expected)))
        .isLessThan(1e-15 / ridgeOverTrace);
  }

  @Property(seed = "3", tries = 40)
  void theInverseIsOneAndLeavesTheFactorUsable(
      @ForAll Backend.Choice blas, @ForAll @IntRange(min = 1, max = 70) int n) {
    Backend.choose(blas);
    Matrix a = Fixtures.normal(2 * n, n, 1).scatter();
    Cholesky factor = Cholesky.of(a).orElseThrow();
    Fixtures.assertClose(factor.inverse().times(a), Matrix.identity(n), 1e-10);
    Fixtures.assertClose(factor.solve(a), Matrix.identity(n), 1e-10);
  }

  @Test
  void refinementDeclinesWhatItCannotDo() {
    Matrix a = graded(420);
    double trace = Vectors.sum(a.diagonal());
    Matrix b = Fixtures.normal(1, 420, 2);
    assertThat(Refinement.solve(a, 1e-9 * trace, b)).isEmpty();
    assertThat(Refinement.solve(a.times(-1), 1e-3 * trace, b)).isEmpty();
    assertThat(Refinement.solve(a, trace, b.times(Double.NaN))).isEmpty();
  }

  private static Matrix graded(int size) {
    Matrix rows = Fixtures.normal(size / 2, size, 1);
    return Matrix.of(rows.rows(), size, (i, j) -> rows.get(i, j) / (1 + i)).scatter();
  }

  private static RealMatrix theirs(Matrix matrix) {
    return new Array2DRowRealMatrix(
        IntStream.range(0, matrix.rows()).mapToObj(matrix::row).toArray(double[][]::new));
  }
}
