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

  /** The same of some of the rows, with a label for each of those. */
  static Centred of(Matrix all, int[] rows, int[] labels, int classes) {
    int width = all.cols();
    return of(
        (i, row) -> System.arraycopy(all.data(), rows[i] * width, row, 0, width),
        width,
        labels,
        classes);
  }

  static long[] counts(int[] labels, int classes) {
    long[] counts = new long[classes];
    for (int label : labels) {
      counts[label]++;
    }
    return counts;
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
    int[][] members = new int[classes][rows.length];
    int[][] places = new int[classes][rows.length];
    int[] seen = new int[classes];
    double[] shares = new double[rows.length];
    double[] scales = new double[rows.length];
    int width = 0;
    for (int j = 0; j < rows.length; j++) {
      int before = seen[labels[j]]++;
      members[labels[j]][before] = rows[j];
      places[labels[j]][before] = before > 0 ? width++ : -1;
      shares[j] = 1.0 / Math.max(1, j);
      scales[j] = Math.sqrt(j / (j + 1.0));
    }
    double[] all = products.data();
    RowReader alongRow =
        (i, contrasts) -> {
          int at = rows[i] * products.cols();
          for (int k = 0; k < classes; k++) {
            int[] own = members[k];
            int[] place = places[k];
            double sum = all[at + own[0]];
            for (int m = 1; m < seen[k]; m++) {
              double value = all[at + own[m]];
              contrasts[place[m]] = scales[m] * (value - shares[m] * sum);
              sum += value;
            }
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
