package discern.results.internal.inference;

import discern.results.Point;
import discern.results.Summary;
import discern.results.internal.ChanceTies;
import discern.stats.Estimate;
import discern.study.metric.Scale;
import discern.study.protocol.Design;
import java.util.List;

/**
 * The summaries and comparisons of one cell and training size, with all its subjects together.
 *
 * @param point with several subjects, a {@link Point#pooled} one
 * @param summaries with several subjects, over their means
 * @param independent whether each repetition has data of its own
 */
public record SettingResults(
    Point point, List<Summary> summaries, List<Comparison> comparisons, boolean independent) {
  /** One subject's results. */
  static SettingResults of(ReducedPoint digest) {
    return new SettingResults(
        digest.point(),
        digest.summaries(),
        digest.comparisons(),
        digest.dependence() == Design.Dependence.INDEPENDENT);
  }

  /** The settings of one cell. */
  static List<SettingResults> ofCell(List<ReducedPoint> cell, SubjectPool pooling) {
    List<List<ReducedPoint>> pools = Point.pools(cell, digest -> digest.point());
    return pools.isEmpty()
        ? cell.stream().map(SettingResults::of).toList()
        : pools.stream().map(pool -> pooled(pool, pooling)).toList();
  }

  private static SettingResults pooled(List<ReducedPoint> subjects, SubjectPool pooling) {
    MutualTraining crossed = pooling.crossed();
    Point point = Point.pooled(subjects.stream().map(digest -> digest.point()).toList());
    List<Summary> summaries = subjects.stream().flatMap(d -> d.summaries().stream()).toList();
    List<Comparison> comparisons =
        subjects.stream().flatMap(d -> d.comparisons().stream()).toList();
    List<Summary> means = Summary.pooled(summaries);
    for (Summary mean : means) {
      if (!crossed.pipelines().contains(mean.pipeline())) {
        continue;
      }
      List<Summary> own =
          summaries.stream().filter(s -> s.pipeline().equals(mean.pipeline())).toList();
      crossed
          .bases()
          .forEach(
              (measure, basis) ->
                  mean.estimates()
                      .put(
                          measure,
                          asFolds(own.stream().map(s -> s.estimate(measure)).toList(), basis)));
    }
    return new SettingResults(point, means, pooling.comparisons(point, comparisons), false);
  }

  private static Estimate asFolds(List<Estimate> subjects, Scale.Basis basis) {
    double[] means =
        subjects.stream().mapToDouble(Estimate::mean).filter(Double::isFinite).toArray();
    return ChanceTies.allowedFor(FoldMean.ofSubjects(means, basis).interval(), subjects);
  }

  public boolean isPooled() {
    return point.isPooled();
  }

  Estimate estimate(String pipeline, String measure) {
    for (Summary summary : summaries) {
      if (summary.pipeline().equals(pipeline)) {
        return summary.estimate(measure);
      }
    }
    return Estimate.of(new double[0]);
  }

  /** Whether two pipelines' means are over as many subjects, as far as both have one. */
  boolean hasSameSubjects(String a, String b, String measure) {
    return !isPooled()
        || summaries.stream()
                .filter(s -> s.pipeline().equals(a) || s.pipeline().equals(b))
                .map(s -> s.count(measure))
                .filter(count -> count > 0)
                .distinct()
                .count()
            < 2;
  }
}
