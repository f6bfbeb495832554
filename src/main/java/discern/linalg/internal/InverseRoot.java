package discern.linalg.internal;

import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.linalg.Vectors;

/** A matrix G with GᵀG = S⁻¹ for some scatter S, such as the inverse of its Cholesky factor. */
public interface InverseRoot {
  /** Gv for each row v, in a new matrix. */
  Matrix whiten(Matrix rows);

  /** Gᵀy for each row y that {@link #whiten} can give. */
  Matrix solveWhitened(Matrix rows);

  /** S⁻¹v for each row v. */
  default Matrix solve(Matrix rows) {
    return solveWhitened(whiten(rows));
  }

  static InverseRoot of(Cholesky factor) {
    return new InverseRoot() {
      @Override
      public Matrix whiten(Matrix rows) {
        return factor.whiten(rows);
      }

      @Override
      public Matrix solveWhitened(Matrix rows) {
        return factor.solveWhitened(rows);
      }
    };
  }

  /** The root for S + bbᵀ. It is G followed by shrinking the direction y = Gb by √(1 + yᵀy). */
  default InverseRoot plusOuterProduct(double[] b) {
    double[] y = whiten(Matrix.of(1, b.length, b)).data();
    double shrinkage = Math.sqrt(1 + Vectors.dot(y, y));
    double share = 1 / (shrinkage * (1 + shrinkage));
    InverseRoot before = this;
    return new InverseRoot() {
      @Override
      public Matrix whiten(Matrix rows) {
        return shrink(before.whiten(rows));
      }

      @Override
      public Matrix solveWhitened(Matrix rows) {
        return before.solveWhitened(shrink(rows.copy()));
      }

      private Matrix shrink(Matrix rows) {
        for (int at = 0; at < rows.data().length; at += y.length) {
          double along = Vectors.dot(y, 0, rows.data(), at, y.length);
          Vectors.addScaled(-share * along, y, 0, rows.data(), at, y.length);
        }
        return rows;
      }
    };
  }

  /**
   * The root of S⁻¹ − S⁻¹Cᵀ(CS⁻¹Cᵀ)⁻¹CS⁻¹, which gives the best solution u among those with Cu = 0.
   * It is G followed by the removal of the directions GCᵀ.
   */
  default Constrained constrainedBy(Matrix constraints) {
    Matrix directions = whiten(constraints);
    Constrained root = new Constrained(this, directions, new double[directions.rows()]);
    double[] values = directions.data();
    int width = directions.cols();
    for (int row = directions.rows() - 1; row >= 0; row--) {
      root.removeDirections(row + 1, values, row * width);
      root.squaredLengths[row] = Vectors.dot(values, row * width, values, row * width, width);
    }
    return root;
  }

  /**
   * A root under constraints.
   *
   * @param directions the rows of CGᵀ, each made orthogonal to the later ones (Gram–Schmidt)
   * @param squaredLengths those of the directions
   */
  record Constrained(InverseRoot free, Matrix directions, double[] squaredLengths)
      implements InverseRoot {
    @Override
    public Matrix whiten(Matrix rows) {
      Matrix white = free.whiten(rows);
      for (int row = 0; row < white.rows(); row++) {
        removeDirections(0, white.data(), row * white.cols());
      }
      return white;
    }

    @Override
    public Matrix solveWhitened(Matrix rows) {
      return free.solveWhitened(rows);
    }

    private void removeDirections(int first, double[] values, int at) {
      int width = directions.cols();
      for (int row = directions.rows() - 1; row >= first; row--) {
        double along = Vectors.dot(directions.data(), row * width, values, at, width);
        Vectors.addScaled(
            -along / squaredLengths[row], directions.data(), row * width, values, at, width);
      }
    }
  }
}
