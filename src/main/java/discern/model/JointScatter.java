package discern.model;

import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * One factorization of the scatter S of features and covariates together, which serves the features
 * alone, the features with the covariates, and the features less any multiples of them.
 *
 * <p>A rule w on the features x − Aᵀz is the rule u = (w, −Aw) on (x, z), and those are the rules
 * with Cu = 0 for C = (A, I). So Fisher's rule is S⁻¹v − S⁻¹Cᵀ(CS⁻¹Cᵀ)⁻¹CS⁻¹v. As in {@link
 * TruncatedSolver}, what is factored is S less a margin, which proves that no eigenvalue would be
 * dropped. A {@link FactoredScatter} brings its own proof.
 */
final class JointScatter {
  /** With fewer features, a factorization of their own costs less than the constraint. */
  private static final int FEWEST_FEATURES = 20;

  /** The proof holds for features whose variance a shear has raised by up to this factor. */
  private static final double ROOM = 2;

  /** The constraint cancels the digits by which the features explain a covariate. */
  private static final double LEAST_UNEXPLAINED = 1e-3;

  private final double[] squares;
  private final double[] shift;
  private final Optional<Cholesky> factored;
  private final boolean isShifted;

  private JointScatter(Training base) {
    this.squares = base.data.squares();
    this.shift = new double[squares.length];
    Vectors.addScaled(ROOM * PseudoInverse.TOLERANCE, squares, shift);
    Optional<Cholesky> given =
        base.data.factored().filter(this::exceedsShift).map(FactoredScatter::factor);
    this.isShifted = given.isEmpty();
    this.factored =
        given
            .or(() -> Cholesky.ofShifted(base.data.moments().scatter(), shift))
            .filter(factor -> leavesUnexplained(factor, base.features()));
  }

  private boolean exceedsShift(FactoredScatter scatter) {
    for (double margin : shift) {
      if (!(margin < scatter.floor())) {
        return false;
      }
    }
    return true;
  }

  private boolean leavesUnexplained(Cholesky factor, int features) {
    for (int j = features; j < squares.length; j++) {
      double pivot = factor.lower().get(j, j);
      if (!(pivot * pivot > LEAST_UNEXPLAINED * squares[j])) {
        return false;
      }
    }
    return true;
  }

  /**
   * The inverse of the features' scatter times each row, where the joint factorization gives it.
   *
   * @param factors one over the root of that scatter's diagonal, and 0 for a constant
   */
  static Optional<Matrix> solve(Training training, double[] factors, Matrix rows) {
    ShearedData sheared = training.data instanceof ShearedData own ? own : null;
    Training base = sheared == null ? training : sheared.before;
    int covariates = base.covariateNames().size();
    boolean pays =
        base.data.factored().isPresent()
            || (base.features() >= FEWEST_FEATURES
                && TruncatedSolver.suitsSeries(rows.rows() + covariates - 1, base.features()));
    if (covariates == 0 || !pays) {
      return Optional.empty();
    }
    Matrix slopes =
        sheared == null ? Matrix.zeros(covariates, base.features()) : sheared.shear.slopes();
    JointScatter joint =
        base.shared("joint scatter", JointScatter.class, () -> new JointScatter(base));
    return joint
        .factored
        .filter(factor -> joint.covers(factors))
        .flatMap(factor -> joint.solve(factor, slopes, rows));
  }

  private boolean covers(double[] factors) {
    for (int j = 0; j < factors.length; j++) {
      if (!(ROOM * squares[j] * factors[j] * factors[j] >= 1)) {
        return false;
      }
    }
    return true;
  }

  private Optional<Matrix> solve(Cholesky factor, Matrix slopes, Matrix rows) {
    int constraints = slopes.rows();
    if (constraints == 0) {
      return unshifted(factor::solve, rows);
    }
    Matrix ties = factor.whiten(slopes.beside(Matrix.identity(constraints)));
    Matrix padded = rows.beside(Matrix.zeros(rows.rows(), constraints));
    return Cholesky.of(ties.gram())
        .flatMap(small -> unshifted(given -> constrained(factor, ties, small, given), padded))
        .map(solution -> solution.columns(0, rows.cols()));
  }

  private Optional<Matrix> unshifted(UnaryOperator<Matrix> inverse, Matrix rows) {
    return isShifted
        ? TruncatedSolver.series(inverse, shift, rows)
        : Optional.of(inverse.apply(rows));
  }

  /** With the rows Y of (L⁻¹Cᵀ)ᵀ, the constrained inverse is L⁻ᵀ(I − Yᵀ(YYᵀ)⁻¹Y)L⁻¹. */
  private static Matrix constrained(Cholesky factor, Matrix ties, Cholesky ofTies, Matrix rows) {
    Matrix white = factor.whiten(rows);
    return factor.solveWhitened(
        white.plus(-1, ofTies.solve(white.timesTransposed(ties)).times(ties)));
  }
}
