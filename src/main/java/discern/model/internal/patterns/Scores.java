package discern.model.internal.patterns;

import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.FitException;
import discern.model.Rule;
import java.util.Arrays;

/**
 * A rule's scores about their means. With more than two classes, what all scores of a trial have in
 * common decides nothing, and is taken out too.
 *
 * @param rows what was scored, without its features
 * @param values a row per trial, and a column per score
 */
record Scores(Epochs rows, Matrix values) {
  /** Scores that differ by less than this share of their size differ by rounding alone. */
  private static final double ROUNDING = 1e-12;

  static Scores of(Rule.Scored scored) {
    Epochs rows = scored.rows().withoutFeatures();
    Matrix given = scored.scores();
    double[] shares = Arrays.stream(rows.classCounts()).mapToDouble(n -> n).toArray();
    double[] common = given.cols() > 1 ? given.times(shares) : new double[given.rows()];
    Matrix own =
        Matrix.of(given.rows(), given.cols(), (i, k) -> given.get(i, k) - common[i] / rows.size());
    Matrix centred = own.minusRow(means(own));
    boolean varies = centred.squaredNorm() > ROUNDING * ROUNDING * given.squaredNorm();
    return new Scores(rows, varies ? centred : Matrix.zeros(own.rows(), own.cols()));
  }

  /** The mean of each column. */
  static double[] means(Matrix rows) {
    double[] weights = new double[rows.rows()];
    Arrays.fill(weights, 1.0 / weights.length);
    return Matrix.ofRows(weights).times(rows).data();
  }

  /** The part of the scores that the labels explain: in each row, the mean of its class. */
  Matrix betweenClasses() {
    int[] counts = rows.classCounts();
    int[] labels = rows.labels();
    return Matrix.of(counts.length, labels.length, (k, i) -> labels[i] == k ? 1.0 / counts[k] : 0)
        .times(values)
        .selectRows(labels);
  }

  /** One score, scaled to a standard deviation of 1. A constant one is 0. */
  double[] standardized(int column) {
    double[] own = values.column(column);
    double sd = Math.sqrt(Vectors.dot(own, own) / own.length);
    return Arrays.stream(own).map(score -> sd > 0 ? score / sd : 0).toArray();
  }

  void requireVarying() {
    if (values.squaredNorm() == 0) {
      throw new FitException("the rule gives every trial the same score");
    }
  }
}
