package discern.results.internal.inference;

import discern.results.Point;
import discern.results.Summary;
import discern.results.internal.Groups;
import discern.stats.Estimate;
import discern.stats.SampleMean;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/**
 * Consecutive repetitions at a point, few enough to be reduced in one task. Independent repetitions
 * are cut into pieces, whose digests then add up; any others make one piece.
 */
public record RepetitionRange(Point point, int index) implements Serializable {
  static final int REPETITIONS = 1 << 18;

  /** One point's digest, from those of its pieces in order. The first has all the failures. */
  public static ReducedPoint joined(List<ReducedPoint> pieces) {
    ReducedPoint first = pieces.get(0);
    if (pieces.size() == 1) {
      return first;
    }
    List<Summary> summaries =
        Groups.by(
                pieces.stream().flatMap(piece -> piece.summaries().stream()).toList(),
                Summary::pipeline)
            .stream()
            .map(RepetitionRange::summary)
            .toList();
    Map<String, Integer> rows =
        summaries.stream()
            .collect(Collectors.toMap(Summary::pipeline, own -> own.count() + own.failed()));
    List<Comparison> comparisons =
        Groups.by(
                pieces.stream().flatMap(piece -> piece.comparisons().stream()).toList(),
                Comparison::pair)
            .stream()
            .map(
                own ->
                    comparison(
                        own,
                        Math.max(
                            rows.getOrDefault(own.get(0).a(), 0),
                            rows.getOrDefault(own.get(0).b(), 0))))
            .toList();
    ReducedPoint whole =
        new ReducedPoint(first.point(), first.dependence(), summaries, comparisons);
    whole.tallies().putAll(first.tallies());
    return whole;
  }

  private static Summary summary(List<Summary> pieces) {
    Summary first = pieces.get(0);
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    for (String measure : first.estimates().keySet()) {
      estimates.put(
          measure,
          Sums.of(pieces, own -> own.count(measure), own -> own.estimate(measure))
              .mean()
              .interval());
    }
    Map<String, Integer> undefined = new HashMap<>();
    pieces.forEach(
        own ->
            own.undefined()
                .forEach((measure, count) -> undefined.merge(measure, count, Integer::sum)));
    return new Summary(
        first.point(),
        first.pipeline(),
        pieces.stream().mapToInt(Summary::count).sum(),
        first.failures(),
        estimates,
        undefined);
  }

  private static Comparison comparison(List<Comparison> pieces, int attempted) {
    Comparison first = pieces.get(0);
    ToIntFunction<Comparison> count = own -> own.difference().count();
    Sums sums = Sums.of(pieces, count, own -> own.difference().estimate());
    SampleMean mean = sums.mean();
    double[] batches = new double[first.difference().byUnit().length];
    for (Comparison piece : pieces) {
      double[] own = piece.difference().byUnit();
      Arrays.setAll(batches, batch -> batches[batch] + own[batch]);
    }
    return new Comparison(
        first.point(),
        first.measure(),
        first.goal(),
        first.a(),
        first.b(),
        attempted - sums.count(),
        Sums.of(pieces, count, own -> new Estimate(own.meanA(), 0, 0, 0)).centre(),
        Sums.of(pieces, count, own -> new Estimate(own.meanB(), 0, 0, 0)).centre(),
        PairedDifference.of(
                first.difference().unit(),
                SamplingDesign.PAIRED_T,
                sums.count(),
                mean,
                mean.standardError() * Math.sqrt(sums.count()),
                mean.pValue())
            .with(batches));
  }

  /**
   * A count, a mean and the sum of squares about it, which add up as in Chan, Golub and LeVeque's
   * formula.
   */
  private record Sums(int count, double centre, double squares) {
    static <T> Sums of(List<T> pieces, ToIntFunction<T> count, Function<T, Estimate> estimate) {
      Sums all = new Sums(0, Double.NaN, 0);
      for (T piece : pieces) {
        int n = count.applyAsInt(piece);
        Estimate own = estimate.apply(piece);
        if (!Double.isNaN(own.mean())) {
          all =
              all.plus(
                  new Sums(
                      n,
                      own.mean(),
                      n < 2 ? 0 : own.standardError() * own.standardError() * n * (n - 1)));
        }
      }
      return all;
    }

    Sums plus(Sums other) {
      double gap = other.centre - centre;
      double share = other.count / ((double) count + other.count);
      return count == 0
          ? other
          : new Sums(
              count + other.count,
              centre + gap * share,
              squares + other.squares + gap * gap * count * share);
    }

    SampleMean mean() {
      return SampleMean.of(
          centre, count < 2 ? Double.NaN : squares / (count - 1) / count, count - 1);
    }
  }
}
