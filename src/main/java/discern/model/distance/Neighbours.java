package discern.model.distance;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.FitException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * Finds nearest rows. One matrix product gives all squared distances as ‖a‖² + ‖b‖² − 2aᵀb, which
 * loses digits, so it only picks the candidates. Those few are then measured directly.
 */
record Neighbours(Matrix rows, double[] centre, Matrix centred, double[] squaredLengths) {
  /** Well above the product's rounding error, relative to the rows' squared lengths. */
  private static final double SLACK = 1e-10;

  /** Distances that differ by less than this share are equal. */
  private static final double EQUAL = 1e-12;

  private static final int PRODUCTS_AT_ONCE = 1 << 20;

  /**
   * A near row.
   *
   * @param weight 1, but rows that tie for the last places share those places equally
   */
  record Neighbour(int row, double distance, double weight) {}

  static Neighbours among(Matrix rows) {
    double[] centre = Matrix.of(1, rows.rows(), (i, j) -> 1.0 / rows.rows()).times(rows).data();
    Matrix centred = rows.minusRow(centre);
    return new Neighbours(rows, centre, centred, squaredLengths(centred));
  }

  /** Passes each query's k nearest rows, the nearest first, with the query's index. */
  void search(Matrix queries, int k, ObjIntConsumer<List<Neighbour>> found) {
    double longest = Arrays.stream(squaredLengths).max().orElse(0);
    int step = Math.max(64, PRODUCTS_AT_ONCE / rows.rows());
    double[] rough = new double[rows.rows()];
    for (int from = 0; from < queries.rows(); from += step) {
      int to = Math.min(queries.rows(), from + step);
      Matrix block = queries.block(from, to, 0, queries.cols()).minusRow(centre);
      double[] lengths = squaredLengths(block);
      Matrix products = block.timesTransposed(centred);
      for (int query = 0; query < lengths.length; query++) {
        double slack = SLACK * (lengths[query] + longest);
        if (!Double.isFinite(slack)) {
          throw new FitException("the distance between two epochs is not finite");
        }
        for (int row = 0; row < rough.length; row++) {
          rough[row] = squaredLengths[row] - 2 * products.get(query, row);
        }
        double reach = kthSmallest(rough, k) + slack;
        found.accept(nearest(queries.row(from + query), rough, reach, k), from + query);
      }
    }
  }

  private List<Neighbour> nearest(double[] query, double[] rough, double reach, int k) {
    List<Neighbour> near = new ArrayList<>();
    for (int row = 0; row < rough.length; row++) {
      if (rough[row] <= reach) {
        double[] difference = Vectors.minus(query, rows.row(row));
        near.add(new Neighbour(row, Math.sqrt(Vectors.dot(difference, difference)), 1));
      }
    }
    near.sort(Comparator.comparingDouble(Neighbour::distance));
    double last = near.get(k - 1).distance();
    near.removeIf(neighbour -> neighbour.distance() > last * (1 + EQUAL));
    int sure = 0;
    while (near.get(sure).distance() < last * (1 - EQUAL)) {
      sure++;
    }
    double share = (double) (k - sure) / (near.size() - sure);
    near.subList(sure, near.size())
        .replaceAll(tied -> new Neighbour(tied.row(), tied.distance(), share));
    return near;
  }

  private static double kthSmallest(double[] values, int k) {
    double[] smallest = Arrays.copyOf(values, k);
    Arrays.sort(smallest);
    for (int i = k; i < values.length; i++) {
      if (values[i] < smallest[k - 1]) {
        int at = k - 1;
        for (; at > 0 && smallest[at - 1] > values[i]; at--) {
          smallest[at] = smallest[at - 1];
        }
        smallest[at] = values[i];
      }
    }
    return smallest[k - 1];
  }

  private static double[] squaredLengths(Matrix matrix) {
    int width = matrix.cols();
    double[] lengths = new double[matrix.rows()];
    Arrays.setAll(
        lengths, i -> Vectors.dot(matrix.data(), i * width, matrix.data(), i * width, width));
    return lengths;
  }
}
