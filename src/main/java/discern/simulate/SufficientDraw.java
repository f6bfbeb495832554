package discern.simulate;

import discern.data.Epochs;
import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.linalg.internal.SolvedScatter;
import discern.model.Centred;
import discern.model.Moments;
import discern.model.Training;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Draws a training set of Gaussian classes with one covariance by its sufficient statistics, at a
 * cost that does not grow with its size: the class means are Gaussian, and the scatter is Wishart.
 * A method that needs rows gets them from their distribution given these statistics, so every
 * method sees the same training set, and one that is distributed as if drawn row by row.
 *
 * @param means the population's, of features and covariates
 */
record SufficientDraw(Matrix means, Colouring colouring) {
  /** The linear map from rows of independent standard normal values to rows of noise. */
  interface Colouring {
    /** The number of standard normal values behind one row. */
    int sources();

    Matrix colour(Matrix white);

    /** The scatter of coloured rows, from the {@link Draws#wishartFactor} of the white ones. */
    SolvedScatter scatterOfColoured(double[][] white, double floor);

    /** The noise's variance is at least this in every direction. */
    double leastVariance();
  }

  /**
   * With so many more rows than variables, white rows' covariance has an eigenvalue below {@link
   * #FLOOR} with a chance under 10⁻¹⁶ (Chen and Dongarra 2005).
   */
  private static final int SPARE_ROWS = 20;

  private static final double FLOOR = 1e-3;

  /** With fewer rows there is little to save, and rebuilding them would lose accuracy. */
  boolean suits(int size) {
    return size - means.rows() >= 2 * colouring.sources();
  }

  /**
   * Draws a training set in which the classes take turns.
   *
   * @param epochsOf makes epochs of rows of features and covariates, and their labels
   */
  Training draw(
      int size, BiFunction<Matrix, int[], Epochs> epochsOf, UniformRandomProvider random) {
    int classes = means.rows();
    int sources = colouring.sources();
    long[] counts = new long[classes];
    Matrix sampleMeans = means.copy();
    Matrix noise = colouring.colour(Draws.normal(classes, sources, random));
    for (int k = 0; k < classes; k++) {
      counts[k] = ((long) size + classes - 1 - k) / classes;
      int at = k * means.cols();
      Vectors.addScaled(
          1 / Math.sqrt((double) counts[k]),
          noise.data(),
          at,
          sampleMeans.data(),
          at,
          means.cols());
    }
    int freedom = size - classes;
    double[][] white = Draws.wishartFactor(sources, freedom, random);
    Epochs header = epochsOf.apply(Matrix.zeros(0, means.cols()), new int[0]);
    Supplier<Matrix> scatter = () -> colouring.colour(Draws.wishartRoot(white)).scatter();
    Supplier<Epochs> rows =
        () -> {
          int[] labels = new int[size];
          Arrays.setAll(labels, i -> i % classes);
          Matrix contrasts = spread(colouring.colour(Draws.wishartRoot(white)), freedom, random);
          return epochsOf.apply(new Centred(counts, sampleMeans, contrasts).rows(labels), labels);
        };
    double floor = freedom - sources < SPARE_ROWS ? 0 : FLOOR * freedom * colouring.leastVariance();
    return floor > 0
        ? Training.ofSolved(
            header, counts, sampleMeans, colouring.scatterOfColoured(white, floor), scatter, rows)
        : Training.ofMoments(header, new Moments(counts, sampleMeans, scatter.get()), rows);
  }

  /** QR for uniformly distributed orthonormal columns Q: more rows with the scatter of R. */
  private static Matrix spread(Matrix root, int rows, UniformRandomProvider random) {
    Matrix white = Draws.normal(rows, root.rows(), random);
    Matrix inverseFactor =
        Cholesky.of(white.scatter()).orElseThrow().whiten(Matrix.identity(root.rows()));
    return white.times(inverseFactor.times(root));
  }
}
