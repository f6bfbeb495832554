package discern.study.run;

import discern.api.Internal;
import discern.config.InputException;
import discern.study.Cell;
import discern.study.metric.Measure;
import discern.study.protocol.SplitSeries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Runs one cell and subject again with shuffled labels. */
@Internal
public final class Shuffles implements AutoCloseable {
  private final Cell cell;
  private final SurveyedSplits splits;
  private final Evaluator evaluator;
  private final List<String> pipelines;

  /** One shuffle's mean over the repetitions that have a value; NaN if none has. */
  public record Mean(int shuffle, int size, String pipeline, String measure, double value) {}

  public Shuffles(Cell cell, String subject, List<String> classes, SubjectCache cache) {
    this.cell = cell;
    this.evaluator = new Evaluator(cell, classes);
    this.pipelines = List.copyOf(cell.pipelines().keySet());
    this.splits = cache.surveyed(cell, subject);
  }

  /** The means of one shuffle, given the repetitions at each of the design's sizes. */
  public List<Mean> means(int shuffle, List<Integer> repetitions) {
    return means(shuffle, splits.design().sizes(), repetitions);
  }

  /** As above, at some of those sizes. */
  public List<Mean> means(int shuffle, List<Integer> sizes, List<Integer> repetitions) {
    SplitSeries shuffled;
    try {
      shuffled = splits.shuffled(cell.key().and("shuffle").and(shuffle));
    } catch (InputException theseLabelsAllowNoSplit) {
      return List.of();
    }
    List<Mean> means = new ArrayList<>();
    for (int s = 0; s < repetitions.size(); s++) {
      // Folds of other groups have another mean size, and stand for the same point all the same.
      List<Integer> own = splits.design().sizes();
      List<Integer> now = shuffled.design().sizes();
      int size = now.size() == own.size() ? now.get(own.indexOf(sizes.get(s))) : sizes.get(s);
      if (!now.contains(size)) {
        continue;
      }
      DoubleSummaryStatistics[][] scores = scores(shuffled, size, repetitions.get(s));
      for (int p = 0; p < pipelines.size(); p++) {
        for (int m = 0; m < scores[p].length; m++) {
          Measure measure = evaluator.measures().get(m);
          if (measure.goal() != Measure.Goal.NONE) {
            means.add(
                new Mean(
                    shuffle,
                    sizes.get(s),
                    pipelines.get(p),
                    measure.column(),
                    scores[p][m].getSum() / scores[p][m].getCount()));
          }
        }
      }
    }
    return means;
  }

  private DoubleSummaryStatistics[][] scores(SplitSeries shuffled, int size, int repetitions) {
    DoubleSummaryStatistics[][] scores =
        new DoubleSummaryStatistics[pipelines.size()][evaluator.measures().size()];
    Arrays.stream(scores).forEach(own -> Arrays.setAll(own, m -> new DoubleSummaryStatistics()));
    for (int repetition = 0; repetition < repetitions; repetition++) {
      List<Outcome> outcomes = evaluator.evaluate(shuffled.at(size, repetition), pipelines);
      for (int p = 0; p < scores.length; p++) {
        for (int m = 0; m < scores[p].length; m++) {
          if (outcomes.get(p) instanceof Outcome.Scored scored
              && !Double.isNaN(scored.values()[m])) {
            scores[p][m].accept(scored.values()[m]);
          }
        }
      }
    }
    return scores;
  }

  @Override
  public void close() {
    splits.close();
  }
}
