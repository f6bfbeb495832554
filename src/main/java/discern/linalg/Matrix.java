package discern.linalg;

import discern.api.Internal;
import discern.api.Supported;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A dense matrix stored row by row. Operations return new matrices; only the code that made a
 * matrix writes to it, and only before passing it on.
 */
@Supported
public final class Matrix implements Serializable {
  private static final long serialVersionUID = 1;

  /** Products with at most this many rows or columns cost less in Java than their copy to BLAS. */
  private static final int THIN = 3;

  /** Work of at most this many multiplications costs less in Java than a native call. */
  static final int TINY = 600;

  private static final int TILE = 32;

  private final int rows;
  private final int cols;
  private final double[] data;

  private Matrix(int rows, int cols, double[] data) {
    if (data.length != (long) rows * cols) {
      throw new IllegalArgumentException(data.length + " values for " + rows + " × " + cols);
    }
    this.rows = rows;
    this.cols = cols;
    this.data = data;
  }

  /** The value of each element. */
  @FunctionalInterface
  public interface Elements {
    double at(int row, int col);
  }

  /** Wraps row-major values without copying them. */
  public static Matrix of(int rows, int cols, double[] data) {
    return new Matrix(rows, cols, data);
  }

  public static Matrix of(int rows, int cols, Elements elements) {
    Matrix matrix = zeros(rows, cols);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < cols; j++) {
        matrix.data[i * cols + j] = elements.at(i, j);
      }
    }
    return matrix;
  }

  public static Matrix ofRows(double[]... rows) {
    Matrix matrix = zeros(rows.length, rows.length == 0 ? 0 : rows[0].length);
    for (int i = 0; i < rows.length; i++) {
      matrix.setRow(i, rows[i]);
    }
    return matrix;
  }

  public static Matrix zeros(int rows, int cols) {
    return new Matrix(rows, cols, new double[Math.multiplyExact(rows, cols)]);
  }

  public static Matrix identity(int size) {
    Matrix identity = zeros(size, size);
    for (int i = 0; i < size; i++) {
      identity.set(i, i, 1);
    }
    return identity;
  }

  /** Matrices of one width, one below the other. */
  public static Matrix stack(List<Matrix> parts) {
    Matrix all = zeros(parts.stream().mapToInt(Matrix::rows).sum(), parts.get(0).cols);
    int at = 0;
    for (Matrix part : parts) {
      requireEqual(part.cols, all.cols);
      System.arraycopy(part.data, 0, all.data, at, part.data.length);
      at += part.data.length;
    }
    return all;
  }

  public int rows() {
    return rows;
  }

  public int cols() {
    return cols;
  }

  /** The backing array, row by row. */
  public double[] data() {
    return data;
  }

  public double get(int row, int col) {
    return data[row * cols + col];
  }

  public void set(int row, int col, double value) {
    data[row * cols + col] = value;
  }

  public double[] row(int row) {
    return Arrays.copyOfRange(data, row * cols, (row + 1) * cols);
  }

  public void setRow(int row, double[] values) {
    requireEqual(values.length, cols);
    System.arraycopy(values, 0, data, row * cols, cols);
  }

  public double[] column(int col) {
    double[] column = new double[rows];
    for (int i = 0; i < rows; i++) {
      column[i] = get(i, col);
    }
    return column;
  }

  public double[] diagonal() {
    double[] diagonal = new double[rows];
    for (int i = 0; i < rows; i++) {
      diagonal[i] = get(i, i);
    }
    return diagonal;
  }

  public Matrix copy() {
    return new Matrix(rows, cols, data.clone());
  }

  public Matrix selectRows(int[] indices) {
    Matrix selected = zeros(indices.length, cols);
    for (int i = 0; i < indices.length; i++) {
      System.arraycopy(data, indices[i] * cols, selected.data, i * cols, cols);
    }
    return selected;
  }

  public Matrix selectColumns(int[] indices) {
    if (Vectors.isRange(indices)) {
      Matrix run = columns(indices[0], indices[0] + indices.length);
      return run == this ? copy() : run;
    }
    Matrix selected = zeros(rows, indices.length);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < indices.length; j++) {
        selected.data[i * indices.length + j] = data[i * cols + indices[j]];
      }
    }
    return selected;
  }

  /** The columns from {@code from} up to, and without, {@code to}. */
  public Matrix columns(int from, int to) {
    return block(0, rows, from, to);
  }

  public Matrix block(int fromRow, int toRow, int fromCol, int toCol) {
    if (toRow - fromRow == rows && toCol - fromCol == cols) {
      return this;
    }
    Matrix block = zeros(toRow - fromRow, toCol - fromCol);
    for (int i = 0; i < block.rows; i++) {
      System.arraycopy(
          data, (fromRow + i) * cols + fromCol, block.data, i * block.cols, block.cols);
    }
    return block;
  }

  /** This matrix with another's columns to its right. */
  public Matrix beside(Matrix right) {
    requireEqual(rows, right.rows);
    if (right.cols == 0) {
      return this;
    }
    Matrix both = zeros(rows, cols + right.cols);
    for (int i = 0; i < rows; i++) {
      System.arraycopy(data, i * cols, both.data, i * both.cols, cols);
      System.arraycopy(right.data, i * right.cols, both.data, i * both.cols + cols, right.cols);
    }
    return both;
  }

  public Matrix transpose() {
    if (rows == 1 || cols == 1) {
      return new Matrix(cols, rows, data.clone());
    }
    Matrix transposed = zeros(cols, rows);
    for (int tile = 0; tile < rows; tile += TILE) {
      for (int j = 0; j < cols; j++) {
        for (int i = tile; i < Math.min(rows, tile + TILE); i++) {
          transposed.data[j * rows + i] = data[i * cols + j];
        }
      }
    }
    return transposed;
  }

  public Matrix times(double factor) {
    Matrix scaled = zeros(rows, cols);
    Vectors.addScaled(factor, data, scaled.data);
    return scaled;
  }

  /** A + factor · B. */
  public Matrix plus(double factor, Matrix other) {
    requireEqual(rows, other.rows);
    requireEqual(cols, other.cols);
    Matrix sum = copy();
    Vectors.addScaled(factor, other.data, sum.data);
    return sum;
  }

  /** Each row less the same values. */
  @Internal
  public Matrix minusRow(double[] values) {
    requireEqual(values.length, cols);
    Matrix difference = copy();
    for (int i = 0; i < rows; i++) {
      Vectors.addScaled(-1, values, 0, difference.data, i * cols, cols);
    }
    return difference;
  }

  /** A − BᵀC − CᵀB, for B and C of few rows. */
  public Matrix minusSymmetricProduct(Matrix b, Matrix c) {
    Matrix result = copy();
    double[] row = new double[cols];
    for (int k = 0; k < b.rows; k++) {
      double[] u = b.row(k);
      double[] v = c.row(k);
      for (int i = 0; i < rows; i++) {
        System.arraycopy(result.data, i * cols, row, 0, cols);
        double ui = u[i];
        double vi = v[i];
        for (int j = 0; j < cols; j++) {
          row[j] -= ui * v[j] + vi * u[j];
        }
        result.setRow(i, row);
      }
    }
    return result;
  }

  /** A + value · I. */
  public Matrix plusDiagonal(double value) {
    Matrix sum = copy();
    for (int i = 0; i < rows; i++) {
      sum.data[i * cols + i] += value;
    }
    return sum;
  }

  /** A · diag(factors). */
  public Matrix scaleColumns(double[] factors) {
    requireEqual(factors.length, cols);
    if (rows == 1) {
      Matrix single = copy();
      Vectors.multiply(factors, single.data);
      return single;
    }
    Matrix scaled = zeros(rows, cols);
    double[] row = new double[cols];
    for (int i = 0; i < rows; i++) {
      System.arraycopy(data, i * cols, row, 0, cols);
      Vectors.multiply(factors, row);
      scaled.setRow(i, row);
    }
    return scaled;
  }

  /** AB. */
  public Matrix times(Matrix b) {
    requireEqual(cols, b.rows);
    Matrix product = zeros(rows, b.cols);
    if (rows == 1) {
      // Copies let all arrays share one index, which the JIT compiler vectorizes.
      double[] row = new double[b.cols];
      for (int k = 0; k < cols; k++) {
        System.arraycopy(b.data, k * b.cols, row, 0, b.cols);
        Vectors.addScaled(data[k], row, product.data);
      }
    } else if (Math.min(rows, cols) <= THIN || (long) data.length * b.cols <= TINY) {
      for (int i = 0; i < rows; i++) {
        for (int k = 0; k < cols; k++) {
          Vectors.addScaled(get(i, k), b.data, k * b.cols, product.data, i * b.cols, b.cols);
        }
      }
    } else {
      Backend.blas().gemm(false, false, b.cols, rows, cols, b.data, data, product.data);
    }
    return product;
  }

  /** ABᵀ: the dot product of each row with each row of B. */
  public Matrix timesTransposed(Matrix b) {
    requireEqual(cols, b.cols);
    Matrix product = zeros(rows, b.rows);
    if (rows == 1 && b.rows >= 4) {
      for (int j = 0; j < b.rows; j += 4) {
        b.dotFourRows(Math.min(j, b.rows - 4), data, product.data);
      }
    } else if (Math.min(rows, b.rows) <= THIN || (long) data.length * b.rows <= TINY) {
      for (int i = 0; i < rows; i++) {
        for (int j = 0; j < b.rows; j++) {
          product.set(i, j, Vectors.dot(data, i * cols, b.data, j * cols, cols));
        }
      }
    } else {
      Backend.blas().gemm(true, false, b.rows, rows, cols, b.data, data, product.data);
    }
    return product;
  }

  /** The dot products of four rows with x, of which each element is then loaded only once. */
  private void dotFourRows(int first, double[] x, double[] products) {
    int at = first * cols;
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int j = 0; j < x.length; j++) {
      a += data[at + j] * x[j];
      b += data[at + cols + j] * x[j];
      c += data[at + 2 * cols + j] * x[j];
      d += data[at + 3 * cols + j] * x[j];
    }
    products[first] = a;
    products[first + 1] = b;
    products[first + 2] = c;
    products[first + 3] = d;
  }

  /** Ax. */
  public double[] times(double[] x) {
    return timesTransposed(of(1, x.length, x)).data;
  }

  /** AᵀA: the sum of the rows' outer products. */
  public Matrix scatter() {
    if ((long) data.length * cols <= TINY) {
      return transpose().gram();
    }
    Matrix scatter = zeros(cols, cols);
    Backend.blas().syrk(false, cols, rows, data, scatter.data);
    return scatter.mirrorLowerTriangle();
  }

  /**
   * The {@link #scatter} of some of the columns, which are not copied first if they are adjacent.
   */
  @Internal
  public Matrix scatterOfColumns(int[] indices) {
    int count = indices.length;
    if (!Vectors.isRange(indices) || (long) rows * count * count <= TINY) {
      return selectColumns(indices).scatter();
    }
    Matrix scatter = zeros(count, count);
    Backend.blas().syrkOfColumns(this, indices[0], count, scatter.data);
    return scatter.mirrorLowerTriangle();
  }

  /** AAᵀ: the rows' dot products. */
  public Matrix gram() {
    if ((long) data.length * rows <= TINY) {
      return timesTransposed(this);
    }
    Matrix gram = zeros(rows, rows);
    Backend.blas().syrk(true, rows, cols, data, gram.data);
    return gram.mirrorLowerTriangle();
  }

  /** The sum of the squares of all elements. */
  public double squaredNorm() {
    return Vectors.dot(data, data);
  }

  public boolean isFinite() {
    for (double value : data) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  Matrix mirrorLowerTriangle() {
    for (int tile = 0; tile < rows; tile += TILE) {
      int end = Math.min(rows, tile + TILE);
      for (int j = 0; j < end; j++) {
        for (int i = Math.max(tile, j + 1); i < end; i++) {
          data[j * cols + i] = data[i * cols + j];
        }
      }
    }
    return this;
  }

  private static void requireEqual(int size, int other) {
    if (size != other) {
      throw new IllegalArgumentException("matrix sizes differ: " + size + " and " + other);
    }
  }
}
