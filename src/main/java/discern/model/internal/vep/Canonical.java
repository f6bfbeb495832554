package discern.model.internal.vep;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.model.spatial.Subspace;
import java.util.stream.IntStream;

/** Canonical correlation, and the other eigenproblems of spatial filters. */
final class Canonical {
  private Canonical() {}

  /**
   * Rows W for which WSWᵀ is the identity, within the directions in which a scatter S varies. That
   * of a flat signal is one row of zeros, so that it correlates with nothing.
   */
  static Matrix whitener(Matrix scatter) {
    if (scatter.squaredNorm() == 0) {
      return Matrix.zeros(1, scatter.cols());
    }
    Subspace range = Subspace.of(scatter);
    return Matrix.of(
        range.rank(),
        scatter.cols(),
        (i, j) -> range.basis().get(i, j) / Math.sqrt(range.variances()[i]));
  }

  /** Orthonormal rows that span the columns of a signal. */
  static Matrix basis(Matrix signal) {
    return whitener(signal.scatter()).timesTransposed(signal);
  }

  /** The part of a signal that lies in the span of orthonormal rows. */
  static Matrix projection(Matrix basis, Matrix signal) {
    return basis.transpose().times(basis.times(signal));
  }

  /** The largest singular value: the first canonical correlation, for products of two bases. */
  static double correlation(Matrix products) {
    double[] squares =
        Eigen.valuesOf(products.rows() < products.cols() ? products.gram() : products.scatter());
    return Math.sqrt(Math.max(0, squares[squares.length - 1]));
  }

  /** The weights, one for each column of the products, that give the {@link #correlation}. */
  static double[] direction(Matrix products) {
    return Eigen.of(products.scatter()).vectors().row(products.cols() - 1);
  }

  /** As rows, at most so many w with the largest wᵀAw for wᵀBw = 1, the best first. */
  static Matrix filters(Matrix a, Matrix b, int most) {
    Matrix whitener = whitener(b);
    int rank = whitener.rows();
    int[] best = IntStream.range(0, Math.min(most, rank)).map(i -> rank - 1 - i).toArray();
    return Eigen.of(whitener.times(a).timesTransposed(whitener))
        .vectors()
        .selectRows(best)
        .times(whitener);
  }

  /** A correlation from a dot product and two sums of squares; 0 if either signal is flat. */
  static double cosine(double product, double squares, double otherSquares) {
    return squares > 0 && otherSquares > 0 ? product / Math.sqrt(squares * otherSquares) : 0;
  }

  /** r² with the sign of r, so that a response in the opposite phase counts against a class. */
  static double signedSquare(double r) {
    return r * Math.abs(r);
  }
}
