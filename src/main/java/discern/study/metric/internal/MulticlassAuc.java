package discern.study.metric.internal;

import com.google.auto.service.AutoService;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.linalg.Matrix;
import discern.stats.Performance;
import discern.stats.internal.ProbabilityAuc;
import discern.study.metric.Measure;
import discern.study.metric.Metric;
import discern.study.metric.MetricPlugin;
import discern.study.metric.Scale;
import java.util.function.ToDoubleBiFunction;

/** The metrics that give scikit-learn's AUCs of several classes. */
public final class MulticlassAuc {
  private MulticlassAuc() {}

  @AutoService(Plugin.class)
  public static final class OneVsOne implements MetricPlugin {
    @Override
    public Declaration declaration() {
      return Declaration.of(
              "auc-ovo",
              "Hand and Till's AUC, as scikit-learn's `roc_auc_ovo`: the mean AUC of each class against each other, ranked by the softmax of the scores.")
          .phrased("the one-against-one area under the ROC curve [1]", Works.HAND_2001);
    }

    @Override
    public Metric configure(Settings settings) {
      return metric("auc_ovo", "one-vs-one AUC", ProbabilityAuc::oneVsOne);
    }
  }

  @AutoService(Plugin.class)
  public static final class OneVsRest implements MetricPlugin {
    @Override
    public Declaration declaration() {
      return Declaration.of(
              "auc-ovr",
              "As scikit-learn's `roc_auc_ovr`: the mean AUC of each class against the rest, ranked by the softmax of the scores.")
          .phrased("the one-against-rest area under the ROC curve");
    }

    @Override
    public Metric configure(Settings settings) {
      return metric("auc_ovr", "one-vs-rest AUC", ProbabilityAuc::oneVsRest);
    }
  }

  private static Metric metric(String column, String label, ToDoubleBiFunction<int[], Matrix> auc) {
    return Metric.of(
        column,
        Measure.Goal.HIGHER,
        Scale.fraction(label, Scale.Basis.RANKS, shares -> 0.5),
        evaluation -> value(evaluation.test(), auc));
  }

  /** Two classes have one score, and so one AUC. More need the score of each test epoch. */
  private static double value(Performance test, ToDoubleBiFunction<int[], Matrix> auc) {
    if (test.confusion().weights().rows() == 2) {
      return test.auc();
    }
    return test instanceof Performance.Observed observed
        ? auc.applyAsDouble(observed.labels(), observed.scores())
        : Double.NaN;
  }
}
