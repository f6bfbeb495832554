package discern.study.metric;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.model.Rule;
import discern.simulate.GaussianPopulation;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The usual measures of a classifier. */
@Internal
public final class StandardMetrics {
  private StandardMetrics() {}

  /** The accuracy of always answering the commonest class. */
  private static double commonest(double[] shares) {
    return Arrays.stream(shares).max().orElseThrow();
  }

  @AutoService(Plugin.class)
  public static final class Accuracy extends PlainMetric {
    public Accuracy() {
      super(
          Declaration.of("accuracy", "The share of test epochs classified correctly.")
              .phrased("accuracy"),
          Measure.Goal.HIGHER,
          Scale.fraction("accuracy", Scale.Basis.TRIALS, StandardMetrics::commonest),
          e -> e.test().confusion().accuracy());
    }
  }

  @AutoService(Plugin.class)
  public static final class BalancedAccuracy extends PlainMetric {
    public BalancedAccuracy() {
      super(
          Declaration.of("balanced-accuracy", "The mean of the classes' accuracies.")
              .phrased("balanced accuracy"),
          Measure.Goal.HIGHER,
          Scale.fraction("balanced accuracy", Scale.Basis.CLASSES, shares -> 1.0 / shares.length),
          e -> e.test().confusion().balancedAccuracy());
    }
  }

  @AutoService(Plugin.class)
  public static final class AreaUnderCurve extends PlainMetric {
    public AreaUnderCurve() {
      super(
          Declaration.of(
                  "auc",
                  "The area under the ROC curve, ties counting half; with more classes, its mean over their pairs, each ranked by the difference of its two scores.")
              .phrased(
                  "the area under the ROC curve (AUC{if multiclass|, averaged over pairs of classes})"),
          Measure.Goal.HIGHER,
          Scale.fraction("AUC", Scale.Basis.RANKS, shares -> 0.5),
          e -> e.test().auc());
    }
  }

  @AutoService(Plugin.class)
  public static final class Kappa extends PlainMetric {
    public Kappa() {
      super(
          Declaration.of("kappa", "Cohen's κ.").phrased("Cohen's κ [1]", Works.COHEN_1960),
          Measure.Goal.HIGHER,
          new Scale("kappa", -1, 1, Scale.Basis.CLASSES, shares -> 0),
          e -> e.test().confusion().kappa());
    }
  }

  @AutoService(Plugin.class)
  public static final class ErrorRate extends PlainMetric {
    public ErrorRate() {
      super(
          Declaration.of("error", "One less the accuracy.").phrased("the error rate"),
          Measure.Goal.LOWER,
          Scale.fraction("error", Scale.Basis.TRIALS, shares -> 1 - commonest(shares)),
          e -> 1 - e.test().confusion().accuracy());
    }
  }

  @AutoService(Plugin.class)
  public static final class TrainingError extends PlainMetric {
    public TrainingError() {
      super(
          Declaration.of(
                  "training-error", "The share of training epochs that the fitted rule gets wrong.")
              .phrased("the error rate on the training trials"),
          Measure.Goal.LOWER,
          Scale.fraction("training error", Scale.Basis.TRAINING, Scale.Chance.UNKNOWN),
          e ->
              1
                  - Rule.blindly(e.rule(), e.training().epochs())
                      .performance()
                      .confusion()
                      .accuracy());
    }
  }

  @AutoService(Plugin.class)
  public static final class BayesError extends PlainMetric {
    public BayesError() {
      super(
          Declaration.of(
                  "bayes-error",
                  "The lowest error possible in a Monte-Carlo population, where it is known.")
              .phrased("the population's Bayes error"),
          Measure.Goal.NONE,
          e ->
              e.population().orElse(null) instanceof GaussianPopulation known
                  ? known.bayesError()
                  : Double.NaN);
    }
  }

  @AutoService(Plugin.class)
  public static final class ClassErrors implements MetricPlugin {
    @Override
    public Declaration declaration() {
      return Declaration.of("class-errors", "Each class's error, in a column `error_CLASS`.")
          .phrased("each class's error rate");
    }

    @Override
    public Metric configure(Settings settings) {
      return classes ->
          IntStream.range(0, classes.size())
              .mapToObj(
                  k ->
                      new Measure(
                          "error_" + classes.get(k),
                          Measure.Goal.LOWER,
                          e -> e.test().confusion().error(k),
                          Scale.fraction(
                              "error_" + classes.get(k),
                              Scale.Basis.ONE_CLASS,
                              shares -> 1 - shares[k])))
              .toList();
    }
  }
}
