package discern.results.internal.influence;

import discern.linalg.Vectors;
import discern.model.FitException;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Training;
import discern.stats.Confusion;
import discern.stats.Jackknife;
import discern.stats.Performance;
import discern.stats.TestBlocks;
import discern.study.metric.Evaluation;
import discern.study.metric.Measure;
import discern.study.protocol.SplitData;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Measures a fit anew without each block of its test set. Any metric will do, a user's too: it is
 * given the least from which it returns the stored score, as the less it needs the faster this is.
 */
final class JackknifeRescoring {
  private static final Rule UNAVAILABLE =
      epochs -> {
        throw new FitException("the fitted rule is gone");
      };

  private final Performance.Observed test;
  private final IntFunction<Jackknife> dividing;
  private final int blocks;
  private final Jackknife jackknife;
  private final Confusion confusion;
  private final List<Confusion> confusions;
  private final Pipeline learner;
  private final Training training;

  /** {@code dividing} gives the test set in so many blocks. */
  JackknifeRescoring(
      SplitData split,
      Pipeline pipeline,
      Performance.Observed test,
      IntFunction<Jackknife> dividing,
      int blocks) {
    this.test = test;
    this.dividing = dividing;
    this.blocks = blocks;
    this.jackknife = dividing.apply(blocks);
    this.confusion = test.confusion();
    this.confusions = jackknife.confusions();
    this.learner = split.learner(pipeline);
    this.training = split.training(pipeline);
  }

  /** Nothing for a measure that needs the rule, or that is undefined without some block. */
  Optional<double[]> influence(Measure measure, double score) {
    double[] influence;
    if (value(measure, new Performance.Exact(confusion, Double.NaN)) == score) {
      influence =
          jackknife.influence(
              score, b -> value(measure, new Performance.Exact(confusions.get(b), Double.NaN)));
    } else if (value(measure, new Performance.Exact(confusion, test.auc())) == score) {
      double[] aucs = jackknife.aucs();
      influence =
          jackknife.influence(
              score, b -> value(measure, new Performance.Exact(confusions.get(b), aucs[b])));
    } else if (value(measure, test) == score) {
      Jackknife coarse = dividing.apply(Math.min(blocks, TestBlocks.COARSE));
      influence = coarse.influence(score, b -> value(measure, coarse.without(b)));
    } else {
      return Optional.empty();
    }
    return Double.isFinite(Vectors.sum(influence)) ? Optional.of(influence) : Optional.empty();
  }

  private double value(Measure measure, Performance performance) {
    try {
      return measure
          .value()
          .applyAsDouble(
              new Evaluation(performance, UNAVAILABLE, learner, training, Optional.empty()));
    } catch (RuntimeException needsMore) {
      return Double.NaN;
    }
  }
}
