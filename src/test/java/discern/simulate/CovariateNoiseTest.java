package discern.simulate;

import discern.data.RandomKey;
import discern.linalg.Matrix;
import discern.linalg.internal.SolvedScatter;
import discern.testing.Fixtures;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/** What is known of a coloured scatter without forming it, against the scatter itself. */
class CovariateNoiseTest {
  @Property(seed = "1", tries = 80)
  void theDiagonalTheCovariatesRowAndTheInverseAreTheScatters(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 140) int p,
      @ForAll @DoubleRange(max = 10) double influence,
      @ForAll @DoubleRange(min = 0.05, max = 3) double error) {
    CovariateNoise noise =
        new CovariateNoise(Fixtures.normal(1, p, seed).times(influence).data(), error);
    double[][] white = Draws.wishartFactor(p + 2, 2 * p + 30, RandomKey.of(seed).stream());
    Matrix scatter = noise.colour(Draws.wishartRoot(white)).scatter();
    double[][] values = new double[p + 1][];
    Arrays.setAll(values, scatter::row);
    Matrix inverse =
        Matrix.ofRows(
            new LUDecomposition(MatrixUtils.createRealMatrix(values))
                .getSolver()
                .getInverse()
                .getData());
    Matrix rows = Fixtures.normal(3, p + 1, seed + 1);

    SolvedScatter solved = noise.scatterOfColoured(white, 0);

    Fixtures.assertClose(
        Matrix.ofRows(solved.diagonal()), Matrix.ofRows(scatter.diagonal()), 1e-12);
    Fixtures.assertClose(solved.covariateRows(), Matrix.ofRows(scatter.row(p)), 1e-12);
    Fixtures.assertClose(solved.inverse().solve(rows), rows.times(inverse), 1e-8);
  }
}
