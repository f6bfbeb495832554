package discern.spark.ml;

import discern.data.Epochs;
import discern.data.Layout;
import discern.model.LinearRule;
import discern.model.Rule;
import discern.model.gaussian.QuadraticRule;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;

/** Applies a fitted rule to one row at a time, as Spark's models do. */
final class Scorer implements Serializable {
  private static final long serialVersionUID = 1;

  private final Rule rule;
  private final Layout layout;
  private final List<String> labels;

  private Scorer(Rule rule, int features, int classes) {
    this.rule = rule;
    this.layout = Layout.flat(features);
    this.labels = DataFrameSums.labels(classes);
  }

  static Scorer of(LinearRule rule) {
    return new Scorer(rule, rule.weights().cols(), Math.max(2, rule.offsets().length));
  }

  static Scorer of(QuadraticRule rule) {
    return new Scorer(rule, rule.means().cols(), rule.means().rows());
  }

  int features() {
    return layout.features();
  }

  int classes() {
    return labels.size();
  }

  /** A score per class. Spark's binary evaluator ranks by the second alone, hence (−s, s). */
  Vector raw(@Nullable Vector features, String column) {
    Epochs epoch =
        Epochs.of(RowValues.row(features, column, features()), layout, new int[1], labels);
    double[] scores = rule.score(epoch).scores().data();
    return new DenseVector(scores.length == 1 ? new double[] {-scores[0], scores[0]} : scores);
  }
}
