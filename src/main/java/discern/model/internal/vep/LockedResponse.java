package discern.model.internal.vep;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The part of one harmonic's response that is locked to the stimulus, as a Gaussian process over
 * the frequencies. A component's variance v is split into ρv, which all trials of a frequency
 * share, and (1 − ρ)v, which is each trial's own. The shared parts of nearby frequencies are alike
 * but for a common latency τ, as the transform of one short impulse response is. The result is
 * averaged over ρ and τ by their evidence, so trials that are not locked get a mean near 0.
 */
final class LockedResponse {
  /** Half of the prior is on the first. */
  private static final double[] SHARES = {0, 0.25, 0.5, 0.75, 0.95};

  /** They start below 0 for epochs that were cut later than they say. */
  private static final double[] LATENCIES =
      IntStream.range(-5, 18).mapToDouble(i -> i * 0.02).toArray();

  /** The SD of the impulse response's spread about the latency. */
  private static final double SPREAD_SECONDS = 0.06;

  /** The share of the locked variance that is a frequency's own. */
  private static final double OWN = 0.2;

  /**
   * What a new trial is expected to have at a line: a mean, and each component's variance about it.
   */
  record Posterior(Matrix mean, double[] variances) {}

  private final int[] lines;
  private final double[] hertz;
  private final double[] variances;
  private final int trials;

  /** Each component's sum of squares about the lines' means. */
  private final double[] within;

  /** With N the lines' counts, the eigenvalues of √N K √N, and K √N times its eigenvectors. */
  private final double[] eigenvalues;

  private final Matrix smoother;

  /** For each latency, the sums over √N in that eigenbasis: real parts beside imaginary ones. */
  private final List<Matrix> coordinates = new ArrayList<>();

  private LockedResponse(int[] lines, double[] hertz, List<List<Matrix>> seen, double[] variances) {
    this.lines = lines;
    this.hertz = hertz;
    this.variances = variances;
    int width = variances.length;
    this.trials = Arrays.stream(lines).map(line -> seen.get(line).size()).sum();
    this.within = new double[width];
    double[] roots = Arrays.stream(lines).mapToDouble(l -> Math.sqrt(seen.get(l).size())).toArray();
    Matrix sums = Matrix.zeros(lines.length, 2 * width);
    for (int f = 0; f < lines.length; f++) {
      Matrix sum = Matrix.zeros(2, width);
      for (Matrix trial : seen.get(lines[f])) {
        sum = sum.plus(1 / roots[f], trial);
        Vectors.addScaled(1, powers(trial), within);
      }
      Vectors.addScaled(-1, powers(sum), within);
      sums.setRow(f, sum.data());
    }
    Matrix scaled =
        Matrix.of(
                lines.length,
                lines.length,
                (f, g) -> {
                  double apart = Math.PI * SPREAD_SECONDS * (hertz[f] - hertz[g]);
                  return f == g ? 1 : (1 - OWN) * Math.exp(-2 * apart * apart);
                })
            .scaleColumns(roots);
    Eigen eigen = Eigen.of(scaled.transpose().scaleColumns(roots));
    this.eigenvalues = eigen.values();
    this.smoother = scaled.timesTransposed(eigen.vectors());
    for (double latency : LATENCIES) {
      coordinates.add(eigen.vectors().times(delayed(sums, -latency)));
    }
  }

  /**
   * The posterior at each line.
   *
   * @param seen for each line, the training trials' coefficients, turned back by their phase
   * @param variances by harmonic and component
   */
  static List<Posterior> of(Lines all, List<List<Matrix>> seen, Matrix variances) {
    List<LockedResponse> harmonics = new ArrayList<>();
    for (int order : Arrays.stream(all.order()).distinct().toArray()) {
      int[] own = IntStream.range(0, all.count()).filter(l -> all.order()[l] == order).toArray();
      harmonics.add(
          new LockedResponse(
              own, Vectors.select(all.hertz(), own), seen, variances.row(order - 1)));
    }
    Matrix logs =
        Matrix.of(
            SHARES.length,
            LATENCIES.length,
            (s, t) ->
                Math.log(s == 0 ? SHARES.length - 1 : 1)
                    + harmonics.stream().mapToDouble(h -> h.logEvidence(SHARES[s], t)).sum());
    double most = Arrays.stream(logs.data()).max().orElseThrow();
    Matrix odds = Matrix.of(logs.rows(), logs.cols(), (s, t) -> Math.exp(logs.get(s, t) - most));
    Matrix weights = odds.times(1 / Vectors.sum(odds.data()));
    Map<Integer, Posterior> byLine = new TreeMap<>();
    harmonics.forEach(harmonic -> harmonic.average(weights, byLine));
    return List.copyOf(byLine.values());
  }

  private static double[] powers(Matrix coefficients) {
    double[] powers = new double[coefficients.cols()];
    Arrays.setAll(powers, c -> Vectors.dot(coefficients.column(c), coefficients.column(c)));
    return powers;
  }

  /** A row of coefficients for each line, as they are after a delay. */
  private Matrix delayed(Matrix rows, double seconds) {
    Matrix delayed = Matrix.zeros(rows.rows(), rows.cols());
    for (int f = 0; f < rows.rows(); f++) {
      Matrix own = Matrix.of(2, variances.length, rows.row(f));
      delayed.setRow(f, Lines.turned(own, -2 * Math.PI * hertz[f] * seconds).data());
    }
    return delayed;
  }

  /** The variance of a component's coordinate along an eigenvector. */
  private double variance(double share, int vector, int component) {
    return 1 + variances[component] * (1 - share + share * eigenvalues[vector]);
  }

  private double logEvidence(double share, int latency) {
    Matrix own = coordinates.get(latency);
    double sum = 0;
    for (int c = 0; c < variances.length; c++) {
      double unlocked = 1 + (1 - share) * variances[c];
      sum -= within[c] / unlocked + (trials - lines.length) * Math.log(unlocked);
      for (int i = 0; i < lines.length; i++) {
        double real = own.get(i, c);
        double imaginary = own.get(i, variances.length + c);
        double variance = variance(share, i, c);
        sum -= (real * real + imaginary * imaginary) / variance + Math.log(variance);
      }
    }
    return sum;
  }

  /** The mean and variance of the mixture over shares (rows of weights) and latencies (columns). */
  private void average(Matrix weights, Map<Integer, Posterior> byLine) {
    int width = variances.length;
    Matrix means = Matrix.zeros(lines.length, 2 * width);
    Matrix squares = Matrix.zeros(lines.length, 2 * width);
    Matrix explained = Matrix.zeros(lines.length, width);
    for (int s = 1; s < SHARES.length; s++) {
      double share = SHARES[s];
      Matrix gains =
          Matrix.of(lines.length, width, (i, c) -> share * variances[c] / variance(share, i, c));
      explained =
          explained.plus(
              share * Vectors.sum(weights.row(s)),
              squared(smoother).times(gains).scaleColumns(variances));
      for (int t = 0; t < LATENCIES.length; t++) {
        Matrix own = coordinates.get(t);
        Matrix shrunk =
            Matrix.of(lines.length, 2 * width, (i, j) -> own.get(i, j) * gains.get(i, j % width));
        Matrix mean = delayed(smoother.times(shrunk), LATENCIES[t]);
        means = means.plus(weights.get(s, t), mean);
        squares = squares.plus(weights.get(s, t), squared(mean));
      }
    }
    Matrix spread = squares.plus(-1, squared(means));
    for (int f = 0; f < lines.length; f++) {
      double[] left = new double[width];
      for (int c = 0; c < width; c++) {
        left[c] = variances[c] - explained.get(f, c) + spread.get(f, c) + spread.get(f, width + c);
      }
      byLine.put(lines[f], new Posterior(Matrix.of(2, width, means.row(f)), left));
    }
  }

  private static Matrix squared(Matrix matrix) {
    return Matrix.of(matrix.rows(), matrix.cols(), (i, j) -> matrix.get(i, j) * matrix.get(i, j));
  }
}
