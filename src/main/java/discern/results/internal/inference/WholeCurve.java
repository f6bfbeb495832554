package discern.results.internal.inference;

import discern.linalg.Vectors;
import discern.results.Point;
import discern.results.Summary;
import discern.results.internal.Groups;
import discern.stats.Estimate;
import discern.stats.SampleMean;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Compares pipelines over all training sizes of a cell at once. Each unit, such as a subject,
 * counts with its mean over the sizes at which both pipelines have a score.
 */
public final class WholeCurve {
  /** The size of a point that stands for all sizes. */
  private static final int ALL_SIZES = -1;

  private WholeCurve() {}

  /** The point of the curve that another point lies on. */
  public static Point of(Point point) {
    return new Point(point.coordinates(), point.subject(), ALL_SIZES);
  }

  public static boolean is(Point point) {
    return point.size() == ALL_SIZES;
  }

  /**
   * A cell's results over its whole curve.
   *
   * @param sizes its results at each size
   * @param digests those of its subjects at each size
   * @param overUnits for a cell of one subject, the tests that {@link PointReducer} has made of the
   *     curve
   */
  static SettingResults results(
      List<SettingResults> sizes,
      List<ReducedPoint> digests,
      List<Comparison> overUnits,
      SubjectPool pool) {
    SettingResults first = sizes.get(0);
    Point point = of(first.point());
    List<Comparison> comparisons;
    if (sizes.size() == 1) {
      comparisons =
          first.comparisons().stream().map(c -> c.at(point, c.dropped(), c.difference())).toList();
    } else if (first.isPooled()) {
      comparisons =
          pool.comparisons(
              point,
              Groups.by(digests, digest -> digest.point().subject()).stream()
                  .flatMap(subject -> ofSubject(subject, List.of()).stream())
                  .toList());
    } else {
      comparisons = ofSubject(digests, overUnits);
    }
    return new SettingResults(point, means(point, sizes), comparisons, first.independent());
  }

  private static List<Comparison> ofSubject(List<ReducedPoint> sizes, List<Comparison> overUnits) {
    Map<Object, Comparison> tested = new LinkedHashMap<>();
    overUnits.stream()
        .filter(c -> !Double.isNaN(c.difference().pValue()))
        .forEach(c -> tested.put(c.pair(), c));
    return Groups.by(
            sizes.stream().flatMap(size -> size.comparisons().stream()).toList(), Comparison::pair)
        .stream()
        .map(
            pair -> {
              Comparison c = tested.getOrDefault(pair.get(0).pair(), averaged(pair));
              int dropped = pair.stream().mapToInt(Comparison::dropped).sum();
              return c.at(of(c.point()), dropped, c.difference());
            })
        .toList();
  }

  /**
   * A pair's mean over the sizes, from its comparisons at each. The standard error is the mean of
   * theirs, which is the most that it can be. It serves where the units cannot be matched between
   * sizes, as when each size is tested on the trials that it leaves.
   */
  private static Comparison averaged(List<Comparison> pair) {
    List<Comparison> shared = pair.stream().filter(c -> !Double.isNaN(c.meanA())).toList();
    if (shared.size() < 2) {
      return (shared.isEmpty() ? pair : shared).get(0);
    }
    PairedDifference fewest =
        shared.stream()
            .map(Comparison::difference)
            .min(Comparator.comparingInt(PairedDifference::count))
            .orElseThrow();
    double error = mean(shared, c -> c.difference().estimate().standardError());
    SampleMean mean =
        SampleMean.of(
            mean(shared, c -> c.difference().estimate().mean()), error * error, fewest.count() - 1);
    double[] byUnit = new double[fewest.byUnit().length];
    shared.stream()
        .map(c -> c.difference().byUnit())
        .filter(own -> own.length == byUnit.length)
        .forEach(own -> Vectors.addScaled(1, own, byUnit));
    Comparison any = shared.get(0);
    return new Comparison(
        any.point(),
        any.measure(),
        any.goal(),
        any.a(),
        any.b(),
        0,
        mean(shared, Comparison::meanA),
        mean(shared, Comparison::meanB),
        PairedDifference.of(
                fewest.unit(),
                fewest.method().replace(SamplingDesign.MCNEMAR, SamplingDesign.JACKKNIFE_T),
                fewest.count(),
                mean,
                error * Math.sqrt(fewest.count()),
                mean.pValue())
            .with(byUnit));
  }

  private static double mean(List<Comparison> all, ToDoubleFunction<Comparison> value) {
    return SampleMean.mean(all.stream().mapToDouble(value).toArray());
  }

  /** Each pipeline's mean over the sizes at which it has a score, without an interval. */
  private static List<Summary> means(Point point, List<SettingResults> sizes) {
    return Groups.by(
            sizes.stream().flatMap(size -> size.summaries().stream()).toList(), Summary::pipeline)
        .stream()
        .map(
            curve -> {
              Map<String, Estimate> means = new LinkedHashMap<>();
              for (String measure : curve.get(0).estimates().keySet()) {
                double[] all =
                    curve.stream().mapToDouble(s -> s.estimate(measure).mean()).toArray();
                double mean =
                    SampleMean.mean(Arrays.stream(all).filter(Double::isFinite).toArray());
                means.put(measure, new Estimate(mean, Double.NaN, Double.NaN, Double.NaN));
              }
              int count = curve.stream().mapToInt(Summary::count).sum();
              return new Summary(point, curve.get(0).pipeline(), count, Map.of(), means);
            })
        .toList();
  }
}
