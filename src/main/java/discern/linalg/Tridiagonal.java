package discern.linalg;

import discern.api.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A quicker eigendecomposition for matrices of middling size whose eigenvalues lie apart, by way of
 * a tridiagonal matrix. The vectors are orthogonal to about 10⁻¹². Several matrices of one size are
 * done sooner together, with the same results.
 */
@Internal
public final class Tridiagonal {
  private static final int SMALLEST = 8;
  private static final int LARGEST = 256;

  /** So many keep the processor busy in {@link QrIteration}, and still fit in its cache. */
  private static final int TOGETHER = 6;

  /** A vector errs by the rounding of its eigenvalue over the gap, as a share of the largest. */
  private static final double LEAST_GAP = 1e-7;

  /** Beyond this, or its inverse, a matrix is left to LAPACK, which rescales it. */
  private static final double LARGEST_SQUARE = 1e100;

  /** A matrix, its tridiagonal form and its eigenvalues. */
  private record Reduced(Matrix matrix, Householder form, double[] values) {}

  private Tridiagonal() {}

  /** As {@link Eigen#of}, which does the matrices that this way does not suit. */
  public static Eigen eigen(Matrix a) {
    return eigen(a.rows(), 1, i -> a, eigen -> eigen).get(0);
  }

  /** What a function makes of the decomposition of each of some matrices of one size. */
  public static <T> List<T> eigen(
      int size, int count, IntFunction<Matrix> matrices, Function<Eigen, T> use) {
    if (!suits(size)) {
      return IntStream.range(0, count).mapToObj(matrices).map(Eigen::of).map(use).toList();
    }
    TwistedVectors twisted = new TwistedVectors(size);
    List<T> results = new ArrayList<>();
    reduce(size, count, matrices, reduced -> results.add(use.apply(eigen(reduced, twisted))));
    return results;
  }

  private static Eigen eigen(Reduced reduced, TwistedVectors twisted) {
    Optional<Matrix> vectors =
        lieApart(reduced.values) ? twisted.of(reduced.form, reduced.values) : Optional.empty();
    return vectors
        .map(own -> new Eigen(reduced.values, own))
        .orElseGet(() -> Eigen.of(reduced.matrix));
  }

  /** As {@link Eigen#valuesOf}, for each of some matrices of one size. */
  public static List<double[]> values(int size, int count, IntFunction<Matrix> matrices) {
    if (!suits(size)) {
      return IntStream.range(0, count).mapToObj(matrices).map(Eigen::valuesOf).toList();
    }
    List<double[]> results = new ArrayList<>();
    reduce(
        size,
        count,
        matrices,
        one -> results.add(lieApart(one.values) ? one.values : Eigen.valuesOf(one.matrix)));
    return results;
  }

  private static void reduce(
      int size, int count, IntFunction<Matrix> matrices, Consumer<Reduced> use) {
    List<Householder> forms =
        Stream.generate(() -> new Householder(size)).limit(Math.min(count, TOGETHER)).toList();
    for (int from = 0; from < count; from += TOGETHER) {
      List<Matrix> group = new ArrayList<>();
      for (int i = 0; i < Math.min(TOGETHER, count - from); i++) {
        group.add(matrices.apply(from + i));
        forms.get(i).reduce(group.get(i));
      }
      List<double[]> values = QrIteration.values(forms.subList(0, group.size()));
      for (int i = 0; i < group.size(); i++) {
        use.accept(new Reduced(group.get(i), forms.get(i), values.get(i)));
      }
    }
  }

  private static boolean suits(int size) {
    return size >= SMALLEST && size <= LARGEST;
  }

  static double largest(double[] values) {
    return Math.max(-values[0], values[values.length - 1]);
  }

  /** False too for NaN, and for a scale at which squares may have lost digits. */
  private static boolean lieApart(double[] values) {
    double largest = largest(values);
    for (int j = 1; j < values.length; j++) {
      if (!(values[j] - values[j - 1] > LEAST_GAP * largest)) {
        return false;
      }
    }
    return largest * largest < LARGEST_SQUARE && largest * largest > 1 / LARGEST_SQUARE;
  }
}
