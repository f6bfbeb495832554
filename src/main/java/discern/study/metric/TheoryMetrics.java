package discern.study.metric;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.internal.citations.Works;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.Training;
import discern.model.gaussian.GroupedLda;
import discern.model.gaussian.Priors;
import discern.model.theory.Covariance;
import discern.model.theory.ErrorRates;
import discern.model.theory.TwoGaussians;
import discern.simulate.GaussianPopulation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;

/**
 * What Nguyen, Frenzel and Bandt's (2012) theory says of a row. Each has a value only where its
 * assumptions hold: under Monte Carlo, for two Gaussian classes with one covariance, and for a
 * pipeline that is the classifier it speaks of, without steps or given priors.
 */
@Internal
public final class TheoryMetrics {
  private TheoryMetrics() {}

  @AutoService(Plugin.class)
  public static final class LdaLimit extends PlainMetric {
    public LdaLimit() {
      super(
          Declaration.of(
                  "lda-error-limit",
                  "The error that `[lda]` tends to as features and training rows grow in proportion.")
              .phrased(
                  "the asymptotic error of linear discriminant analysis [1]", Works.NGUYEN_2012),
          Measure.Goal.NONE,
          e -> valueOf(e, Known::ldaLimit));
    }
  }

  @AutoService(Plugin.class)
  public static final class TwoStepLimit extends PlainMetric {
    public TwoStepLimit() {
      super(
          Declaration.of(
                  "two-step-error-limit",
                  "The error that two-step or multi-step LDA tends to with many training rows (Theorem 2).")
              .phrased(
                  "the asymptotic error of two-step linear discriminant analysis [1]",
                  Works.NGUYEN_2012),
          Measure.Goal.NONE,
          e -> valueOf(e, Known::twoStepLimit));
    }
  }

  @AutoService(Plugin.class)
  public static final class TwoStepBound extends PlainMetric {
    public TwoStepBound() {
      super(
          Declaration.of(
                  "two-step-error-bound",
                  "The most that `two-step-error-limit` can be, for a separable covariance and groups that are"
                      + " time points or channels (Theorem 3).")
              .phrased(
                  "the upper bound on the asymptotic two-step error under a separable covariance [1]",
                  Works.NGUYEN_2012),
          Measure.Goal.NONE,
          e -> valueOf(e, Known::twoStepBound));
    }
  }

  @AutoService(Plugin.class)
  public static final class TwoStepCondition extends PlainMetric {
    public TwoStepCondition() {
      super(
          Declaration.of(
                  "two-step-condition",
                  "The κ of `two-step-error-bound`: the condition number of the correlations between time points,"
                      + " or between channels if those are the groups.")
              .phrased(
                  "the condition number in the bound on the two-step error [1]", Works.NGUYEN_2012),
          Measure.Goal.NONE,
          e -> valueOf(e, Known::condition));
    }
  }

  private static double valueOf(Evaluation evaluation, Function<Known, Optional<Double>> theory) {
    if (evaluation.pipeline().stages().isEmpty()
        && evaluation.population().orElse(null) instanceof GaussianPopulation population) {
      return population
          .twoGaussians()
          .flatMap(pair -> theory.apply(new Known(evaluation, pair, population.priors())))
          .orElse(Double.NaN);
    }
    return Double.NaN;
  }

  private record Known(Evaluation evaluation, TwoGaussians pair, double[] priors) {
    Optional<Double> ldaLimit() {
      if (!evaluation.pipeline().classifierDefinition().equals("lda")) {
        return Optional.empty();
      }
      Training training = evaluation.training();
      long[] counts = {training.count(0), training.count(1)};
      return Optional.of(
          ErrorRates.sampleLda(pair.squaredDistance(), training.features(), counts, priors));
    }

    Optional<Double> twoStepLimit() {
      return grouped()
          .map(lda -> pair.squaredDistanceAfter(lda.grouping().of(layout()), lda.laterSizes()))
          .map(squaredDistance -> ErrorRates.bayes(squaredDistance, priors));
    }

    Optional<Double> twoStepBound() {
      return condition().map(k -> ErrorRates.twoStepBound(pair.squaredDistance(), k, priors));
    }

    Optional<Double> condition() {
      return grouped()
          .filter(lda -> lda.laterSizes().isEmpty())
          .flatMap(lda -> factorBetween(lda.grouping().of(layout())))
          .map(ErrorRates::condition);
    }

    private Optional<Matrix> factorBetween(List<int[]> groups) {
      if (pair.covariance() instanceof Covariance.Separable separable) {
        int channels = layout().channels();
        if (groups.size() == layout().length() && shareOne(groups, j -> j / channels)) {
          return Optional.of(separable.temporal());
        }
        if (groups.size() == channels && shareOne(groups, j -> j % channels)) {
          return Optional.of(separable.spatial());
        }
      }
      return Optional.empty();
    }

    private static boolean shareOne(List<int[]> groups, IntUnaryOperator property) {
      return groups.stream().allMatch(g -> Arrays.stream(g).map(property).distinct().count() == 1);
    }

    private Optional<GroupedLda> grouped() {
      return evaluation.pipeline().classifier() instanceof GroupedLda lda
              && lda.priors().equals(Priors.FREQUENCIES)
          ? Optional.of(lda)
          : Optional.empty();
    }

    private Layout layout() {
      return evaluation.training().layout();
    }
  }
}
