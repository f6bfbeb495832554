package discern.model;

import discern.api.Internal;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;

/**
 * Rows reduced to their class means and to contrasts whose scatter is the pooled within-class
 * scatter. There is one contrast for each row after the first of its class, so unlike residuals
 * they are linearly independent in general, and their Gram matrix has a Cholesky factor.
 */
@Internal
public record Centred(long[] counts, Matrix means, Matrix contrasts) {

  /** Fills an array with a row. */
  private interface RowReader {
    void read(int row, double[] values);
  }

  /** Welford's recurrence: one pass, accurate at any offset, and exactly zero for a constant. */
  public static Centred of(Matrix rows, int[] labels, int classes) {
    int width = rows.cols();
    return of(
        (i, row) -> System.arraycopy(rows.data(), i * width, row, 0, width),
        width,
        labels,
        classes);
  }

  private static Centred of(RowReader rows, int width, int[] labels, int classes) {
    long[] counts = new long[classes];
    double[][] means = new double[classes][width];
    Matrix contrasts = Matrix.zeros(contrastCount(labels, classes), width);
    double[] row = new double[width];
    int next = 0;
    for (int i = 0; i < labels.length; i++) {
      // A copy of the row lets all arrays share one index, which the JIT compiler vectorizes.
      rows.read(i, row);
      long seen = ++counts[labels[i]];
      update(means[labels[i]], row, 1.0 / seen, Math.sqrt((seen - 1.0) / seen));
      if (seen > 1) {
        contrasts.setRow(next++, row);
      }
    }
    return new Centred(counts, Matrix.ofRows(means), contrasts);
  }

  private static int contrastCount(int[] labels, int classes) {
    boolean[] occurs = new boolean[classes];
    int count = 0;
    for (int label : labels) {
      count += occurs[label] ? 1 : 0;
      occurs[label] = true;
    }
    return count;
  }

  /**
   * The dot products of some rows' contrasts, from those of all rows: the recurrence is run along
   * each row of products as it is read, and then down the columns.
   */
  static Matrix ofProducts(Matrix products, int[] rows, int[] labels, int classes) {
    int[] seen = new int[classes];
    int[] places = new int[rows.length];
    double[] shares = new double[rows.length];
    double[] scales = new double[rows.length];
    int width = 0;
    for (int j = 0; j < rows.length; j++) {
      int before = seen[labels[j]]++;
      shares[j] = 1.0 / Math.max(1, before);
      scales[j] = Math.sqrt(before / (before + 1.0));
      places[j] = before > 0 ? width++ : -1;
    }
    RowReader alongRow =
        (i, contrasts) -> {
          double[] sums = new double[classes];
          for (int j = 0; j < rows.length; j++) {
            double value = products.get(rows[i], rows[j]);
            if (places[j] >= 0) {
              contrasts[places[j]] = scales[j] * (value - shares[j] * sums[labels[j]]);
            }
            sums[labels[j]] += value;
          }
        };
    return of(alongRow, width, labels, classes).contrasts;
  }

  private static void update(double[] mean, double[] row, double share, double scale) {
    for (int j = 0; j < row.length; j++) {
      double deviation = row[j] - mean[j];
      mean[j] += share * deviation;
      row[j] = scale * deviation;
    }
  }

  /** The rows with these labels that {@link #of} reduces to this: the recurrence run backward. */
  public Matrix rows(int[] labels) {
    Matrix rows = Matrix.zeros(labels.length, means.cols());
    double[][] running = new double[counts.length][];
    Arrays.setAll(running, means::row);
    long[] seen = counts.clone();
    int next = contrasts.rows();
    for (int i = labels.length - 1; i >= 0; i--) {
      double[] mean = running[labels[i]];
      long count = seen[labels[i]]--;
      double[] row = mean.clone();
      if (count > 1) {
        double[] contrast = contrasts.row(--next);
        double scale = Math.sqrt((count - 1.0) / count);
        Vectors.addScaled(scale, contrast, row);
        Vectors.addScaled(-1 / (scale * count), contrast, mean);
      }
      rows.setRow(i, row);
    }
    return rows;
  }

  public Centred select(int[] variables) {
    return new Centred(counts, means.selectColumns(variables), contrasts.selectColumns(variables));
  }

  /** The contrasts of the first variables, each times its factor. */
  Matrix scaled(double[] factors) {
    Matrix scaled = Matrix.zeros(contrasts.rows(), factors.length);
    double[] row = new double[factors.length];
    for (int i = 0; i < contrasts.rows(); i++) {
      System.arraycopy(contrasts.data(), i * contrasts.cols(), row, 0, row.length);
      for (int j = 0; j < row.length; j++) {
        row[j] *= factors[j];
      }
      scaled.setRow(i, row);
    }
    return scaled;
  }

  public Moments moments() {
    return new Moments(counts, means, contrasts.scatter());
  }

  /** The diagonal of the pooled scatter. */
  public double[] sumsOfSquares() {
    double[] sums = new double[contrasts.cols()];
    double[] row = new double[sums.length];
    for (int i = 0; i < contrasts.rows(); i++) {
      System.arraycopy(contrasts.data(), i * row.length, row, 0, row.length);
      for (int j = 0; j < sums.length; j++) {
        sums[j] += row[j] * row[j];
      }
    }
    return sums;
  }
}
