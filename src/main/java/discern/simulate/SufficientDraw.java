package discern.simulate;

import discern.data.Epochs;
import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Centred;
import discern.model.Moments;
import discern.model.Training;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Draws a training set of Gaussian classes with one covariance by its sufficient statistics, at a
 * cost that does not grow with its size: the class means are Gaussian, and the scatter is Wishart.
 * A method that needs rows gets them from their distribution given these statistics, so every
 * method sees the same training set, and one that is distributed as if drawn row by row.
 *
 * @param means the population's, of features and covariates
 * @param sources the number of independent standard normal values behind one row
 * @param colouring the linear map from rows of those to rows of noise
 */
record SufficientDraw(Matrix means, int sources, UnaryOperator<Matrix> colouring) {
  /** With fewer rows there is little to save, and rebuilding them would lose accuracy. */
  boolean suits(int size) {
    return size - means.rows() >= 2 * sources;
  }

  /**
   * Draws a training set in which the classes take turns.
   *
   * @param epochsOf makes epochs of rows of features and covariates, and their labels
   */
  Training draw(
      int size, BiFunction<Matrix, int[], Epochs> epochsOf, UniformRandomProvider random) {
    int classes = means.rows();
    long[] counts = new long[classes];
    Matrix sampleMeans = means.copy();
    Matrix noise = colouring.apply(Draws.normal(classes, sources, random));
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
    Matrix root = colouring.apply(Draws.wishartRoot(sources, size - classes, random));
    return Training.ofMoments(
        epochsOf.apply(Matrix.zeros(0, means.cols()), new int[0]),
        new Moments(counts, sampleMeans, root.scatter()),
        () -> {
          int[] labels = new int[size];
          Arrays.setAll(labels, i -> i % classes);
          return epochsOf.apply(
              new Centred(counts, sampleMeans, spread(root, size - classes, random)).rows(labels),
              labels);
        });
  }

  /** QR for uniformly distributed orthonormal columns Q: more rows with the scatter of R. */
  private Matrix spread(Matrix root, int rows, UniformRandomProvider random) {
    Matrix white = Draws.normal(rows, sources, random);
    Matrix inverseFactor =
        Cholesky.of(white.scatter()).orElseThrow().whiten(Matrix.identity(sources));
    return white.times(inverseFactor.times(root));
  }
}
