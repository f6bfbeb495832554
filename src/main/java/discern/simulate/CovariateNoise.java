package discern.simulate;

import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.linalg.internal.InverseRoot;
import discern.linalg.internal.SolvedScatter;
import java.util.Arrays;

/**
 * The linear map C that colours white values: (ε, z, η) becomes (ε + a·z, z + ση), the features and
 * the seen covariate.
 *
 * @param influence a
 * @param error σ
 */
record CovariateNoise(double[] influence, double error) implements SufficientDraw.Colouring {
  @Override
  public int sources() {
    return influence.length + 2;
  }

  @Override
  public Matrix colour(Matrix white) {
    Matrix coloured = Matrix.zeros(white.rows(), sources() - 1);
    double[] row = new double[sources()];
    for (int i = 0; i < white.rows(); i++) {
      System.arraycopy(white.data(), i * row.length, row, 0, row.length);
      colour(row);
      System.arraycopy(row, 0, coloured.data(), i * coloured.cols(), coloured.cols());
    }
    return coloured;
  }

  /** Overwrites all but the last value of a white row. */
  void colour(double[] row) {
    int p = influence.length;
    Vectors.addScaled(row[p], influence, row);
    row[p] += error * row[p + 1];
  }

  @Override
  public double leastVariance() {
    return Math.min(1, error * error);
  }

  /** The scatter CLLᵀCᵀ holds the dot products of the rows of CL. */
  @Override
  public SolvedScatter scatterOfColoured(double[][] white, double floor) {
    int p = influence.length;
    double[] z = Arrays.copyOf(white[p], p + 2);
    double[] seen = z.clone();
    Vectors.addScaled(error, white[p + 1], seen);
    double zWithItself = Vectors.dot(z, z);
    double zWithSeen = Vectors.dot(z, seen);
    double[] diagonal = new double[p + 1];
    double[] withSeen = new double[p + 1];
    for (int j = 0; j < p; j++) {
      double[] row = white[j];
      double own = 0;
      double withZ = 0;
      double withS = 0;
      for (int k = 0; k < row.length; k++) {
        own += row[k] * row[k];
        withZ += row[k] * z[k];
        withS += row[k] * seen[k];
      }
      double a = influence[j];
      diagonal[j] = own + a * (2 * withZ + a * zWithItself);
      withSeen[j] = withS + a * zWithSeen;
    }
    diagonal[p] = Vectors.dot(seen, seen);
    withSeen[p] = diagonal[p];
    return new SolvedScatter(
        inverse(Cholesky.ofRows(white)), diagonal, Matrix.of(1, p + 1, withSeen), floor);
  }

  /**
   * A rule w on the coloured values is the rule Cᵀw on the white ones, and those are the rules that
   * give no weight to (σa, −σ, 1), which C maps to zero. So the white scatter's factor serves,
   * under that one constraint.
   */
  private InverseRoot inverse(Cholesky white) {
    int p = influence.length;
    double[] unseen = new double[sources()];
    Vectors.addScaled(error, influence, unseen);
    unseen[p] = -error;
    unseen[p + 1] = 1;
    InverseRoot ofWhite = InverseRoot.of(white).constrainedBy(Matrix.of(1, sources(), unseen));
    return new InverseRoot() {
      /** A row (x, s) is the coloured (x − a·s, s, 0). */
      @Override
      public Matrix whiten(Matrix rows) {
        Matrix uncoloured = Matrix.zeros(rows.rows(), sources());
        for (int i = 0; i < rows.rows(); i++) {
          System.arraycopy(rows.data(), i * (p + 1), uncoloured.data(), i * sources(), p + 1);
          Vectors.addScaled(-rows.get(i, p), influence, 0, uncoloured.data(), i * sources(), p);
        }
        return ofWhite.whiten(uncoloured);
      }

      @Override
      public Matrix solveWhitened(Matrix rows) {
        Matrix rules = ofWhite.solveWhitened(rows).columns(0, p + 1);
        for (int i = 0; i < rules.rows(); i++) {
          double throughFeatures = Vectors.dot(influence, 0, rules.data(), i * (p + 1), p);
          rules.set(i, p, rules.get(i, p) - throughFeatures);
        }
        return rules;
      }
    };
  }
}
