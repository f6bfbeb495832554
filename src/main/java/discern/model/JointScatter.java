package discern.model;

import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.linalg.internal.InverseRoot;
import discern.linalg.internal.SolvedScatter;
import java.util.Optional;

/**
 * One factorization of the scatter S of features and covariates together, which serves the features
 * alone, the features with the covariates, and the features less any multiples of them.
 *
 * <p>A rule w on the features x − Aᵀz is the rule u = (w, −Aw) on (x, z), and those are the rules
 * with Cu = 0 for C = (A, I). So Fisher's rule is S⁻¹v − S⁻¹Cᵀ(CS⁻¹Cᵀ)⁻¹CS⁻¹v. As in {@link
 * TruncatedSolver}, what is factored is S less a margin, which proves that no eigenvalue would be
 * dropped. A {@link SolvedScatter} brings its own proof.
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
  private final boolean isShifted;
  private final Optional<Roots> roots;

  /** The roots of the inverse for any rules, and for those that leave the covariates out. */
  private record Roots(InverseRoot joint, InverseRoot.Constrained ofFeatures) {
    InverseRoot after(Shear shear) {
      return shear.slopes().rows() == 0 ? joint : joint.constrainedBy(constraints(shear.slopes()));
    }
  }

  private JointScatter(Training base) {
    this.squares = base.data.squares();
    this.shift = new double[squares.length];
    Vectors.addScaled(ROOM * PseudoInverse.TOLERANCE, squares, shift);
    Optional<InverseRoot> given =
        base.data.solved().filter(this::exceedsShift).map(SolvedScatter::inverse);
    this.isShifted = given.isEmpty();
    Matrix noSlopes = Matrix.zeros(squares.length - base.features(), base.features());
    this.roots =
        given
            .or(() -> Cholesky.ofShifted(base.data.moments().scatter(), shift).map(InverseRoot::of))
            .map(joint -> new Roots(joint, joint.constrainedBy(constraints(noSlopes))))
            .filter(this::leaveUnexplained);
  }

  private static Matrix constraints(Matrix slopes) {
    return slopes.beside(Matrix.identity(slopes.rows()));
  }

  private boolean exceedsShift(SolvedScatter scatter) {
    for (double margin : shift) {
      if (!(margin < scatter.floor())) {
        return false;
      }
    }
    return true;
  }

  /** Each squared length is one over what the variables before a covariate leave of its scatter. */
  private boolean leaveUnexplained(Roots known) {
    double[] lengths = known.ofFeatures.squaredLengths();
    for (int c = 0; c < lengths.length; c++) {
      if (!(1 / lengths[c] > LEAST_UNEXPLAINED * squares[squares.length - lengths.length + c])) {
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
        base.data.solved().isPresent()
            || (base.features() >= FEWEST_FEATURES
                && TruncatedSolver.suitsSeries(rows.rows() + covariates - 1, base.features()));
    if (covariates == 0 || !pays) {
      return Optional.empty();
    }
    JointScatter joint =
        base.shared("joint scatter", JointScatter.class, () -> new JointScatter(base));
    if (joint.roots.isEmpty() || !joint.covers(factors)) {
      return Optional.empty();
    }
    Roots roots = joint.roots.get();
    return joint.solve(sheared == null ? roots.ofFeatures : roots.after(sheared.shear), rows);
  }

  private boolean covers(double[] factors) {
    for (int j = 0; j < factors.length; j++) {
      if (!(ROOM * squares[j] * factors[j] * factors[j] >= 1)) {
        return false;
      }
    }
    return true;
  }

  private Optional<Matrix> solve(InverseRoot root, Matrix rows) {
    Matrix padded = rows.beside(Matrix.zeros(rows.rows(), squares.length - rows.cols()));
    Optional<Matrix> solution =
        isShifted
            ? TruncatedSolver.series(root::solve, shift, padded)
            : Optional.of(root.solve(padded));
    return solution.map(joint -> joint.columns(0, rows.cols()));
  }
}
