package discern.results.internal.inference;

import discern.results.Point;
import discern.stats.Estimate;
import discern.stats.SampleMean;
import discern.study.metric.Scale;
import java.io.Serializable;
import java.util.List;

/**
 * The share of a speller's selections that a pipeline has right after some rounds.
 *
 * @param point one subject's, or a pooled one
 * @param selections the different ones that it rests on
 */
public record SelectionAccuracy(
    Point point, String pipeline, int rounds, int selections, int subjects, Estimate accuracy)
    implements Serializable {
  static Estimate wilson(double share, int selections) {
    return new SampleMean(share, 0, selections).proportionInterval(selections);
  }

  /**
   * The mean over subjects, each of which counts once. Few selections often leave the subjects with
   * equal shares, so the interval is never narrower than that of all their selections together.
   *
   * @param crossed whether the subjects have trained for each other
   */
  static SelectionAccuracy pooled(Point point, List<SelectionAccuracy> subjects, boolean crossed) {
    double[] shares = subjects.stream().mapToDouble(own -> own.accuracy.mean()).toArray();
    int selections = subjects.stream().mapToInt(SelectionAccuracy::selections).sum();
    SampleMean mean =
        crossed && shares.length > 1
            ? FoldMean.ofSubjects(shares, Scale.Basis.TRIALS)
            : SampleMean.ofIndependent(shares);
    Estimate between = mean.proportionInterval(selections);
    Estimate within = wilson(mean.mean(), selections);
    SelectionAccuracy any = subjects.get(0);
    return new SelectionAccuracy(
        point,
        any.pipeline,
        any.rounds,
        selections,
        shares.length,
        new Estimate(
            mean.mean(),
            mean.standardError(),
            Math.min(between.low(), within.low()),
            Math.max(between.high(), within.high())));
  }
}
