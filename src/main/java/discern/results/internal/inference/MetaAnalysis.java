package discern.results.internal.inference;

import discern.io.parquet.Column;
import discern.results.Point;
import discern.results.Tables;
import discern.results.internal.Groups;
import discern.stats.Estimate;
import discern.stats.SampleMean;
import discern.study.Study;
import discern.study.metric.Scale;
import discern.study.protocol.Design;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A pair of pipelines at one size and point of the grid, in each data set and in all together.
 *
 * @param parts the data sets' own comparisons
 * @param combined at a point whose coordinates lack the data set; its family is all combined ones
 *     of its measure
 */
public record MetaAnalysis(List<Comparison> parts, Comparison combined) {
  /** Of a study's adjusted comparisons; none unless it has data sets. */
  static List<MetaAnalysis> of(
      Study study, List<Comparison> comparisons, Map<String, Scale> scales, ChanceTests chance) {
    if (study.datasets().isEmpty()) {
      return List.of();
    }
    List<List<Comparison>> pairs =
        Groups.by(comparisons, c -> withoutDataset(c.point()).coordinates()).stream()
            .flatMap(cells -> bySize(cells).stream())
            .flatMap(size -> Groups.by(size, Comparison::pair).stream())
            .toList();
    List<Comparison> combined =
        DifferenceVerdict.of(
            Comparison.adjusted(
                pairs.stream()
                    .map(parts -> combine(parts, chance))
                    .map(c -> c.within(Objects.requireNonNull(scales.get(c.measure()))))
                    .toList(),
                Comparison::aboveChance),
            c -> c.judgement().smallest());
    return IntStream.range(0, pairs.size())
        .mapToObj(i -> new MetaAnalysis(pairs.get(i), combined.get(i)))
        .toList();
  }

  /** The same subject, size and point of the grid, in no data set. */
  public static Point withoutDataset(Point point) {
    return new Point(
        List.copyOf(point.coordinates().subList(1, point.coordinates().size())),
        point.subject(),
        point.size());
  }

  /** Data sets go together as subjects do: size by size, unless each has one size only. */
  private static List<List<Comparison>> bySize(List<Comparison> cells) {
    List<List<Comparison>> pools = Point.pools(cells, c -> asSubject(c.point()));
    return pools.isEmpty() ? Groups.by(cells, c -> c.point().size()) : pools;
  }

  private static Point asSubject(Point point) {
    return new Point(
        withoutDataset(point).coordinates(), point.coordinates().get(0).toString(), point.size());
  }

  private static Comparison combine(List<Comparison> parts, ChanceTests chance) {
    Comparison any = parts.get(0);
    return new Comparison(
        Point.pooled(parts.stream().map(c -> asSubject(c.point())).toList()),
        any.measure(),
        any.goal(),
        any.a(),
        any.b(),
        parts.stream().mapToInt(Comparison::dropped).sum(),
        Double.NaN,
        Double.NaN,
        DatasetCombination.of(parts.stream().map(MetaAnalysis::overSubjects).toList()),
        Double.NaN,
        Double.NaN,
        chance.isBeaten(parts.stream().map(Comparison::point).toList(), any.measure()),
        new DifferenceVerdict(
            SampleMean.mean(
                parts.stream()
                    .mapToDouble(c -> c.judgement().smallest())
                    .filter(Double::isFinite)
                    .toArray()),
            null,
            null));
  }

  /**
   * A test within one subject says nothing of other people, so that subject is one observation.
   * Under Monte Carlo each repetition has data of its own, as a subject has.
   */
  private static PairedDifference overSubjects(Comparison part) {
    PairedDifference own = part.difference();
    if (part.point().isPooled() || own.unit().equals(Design.Dependence.INDEPENDENT.unit())) {
      return own;
    }
    return PairedDifference.acrossSubjects(
        DoubleStream.of(own.estimate().mean()).filter(mean -> !Double.isNaN(mean)).toArray());
  }

  /** The number of subjects that have both scores, for each data set that has any. */
  public Map<String, Integer> counts() {
    Map<String, Integer> counts = new LinkedHashMap<>();
    parts.forEach(
        part -> counts.put(asSubject(part.point()).subject(), overSubjects(part).count()));
    counts.values().removeIf(count -> count == 0);
    return counts;
  }

  public static List<Column> columns(Tables tables) {
    return tables.axesAnd(
        Tables.TRAIN_SIZE,
        Tables.METRIC,
        Column.text("pipeline_a"),
        Column.text("pipeline_b"),
        Column.integer("count"),
        Column.real("difference"),
        Column.real("ci_low"),
        Column.real("ci_high"),
        Column.real("effect_size"),
        Column.real("p_value"));
  }

  /** A row for each data set, and then the combined one. */
  public List<List<?>> rows() {
    List<List<?>> rows = new ArrayList<>();
    parts.forEach(
        part ->
            rows.add(
                row(part.point().coordinates().get(0), part.point().size(), overSubjects(part))));
    rows.add(row(null, combined.point().size(), combined.difference()));
    return rows;
  }

  private List<@Nullable Object> row(
      @Nullable Object dataset, int size, PairedDifference difference) {
    List<@Nullable Object> row = new ArrayList<>();
    row.add(dataset);
    row.addAll(combined.point().coordinates());
    Estimate e = difference.estimate();
    Collections.addAll(
        row,
        size,
        combined.measure(),
        combined.a(),
        combined.b(),
        difference.count(),
        e.mean(),
        e.low(),
        e.high(),
        difference.effectSize(),
        difference.pValue());
    return row;
  }
}
