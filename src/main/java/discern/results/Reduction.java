package discern.results;

import discern.stats.SampleMean;
import discern.study.metric.Measure;
import discern.study.protocol.Design;
import discern.study.run.Plan;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** What an executor needs in order to reduce a point's rows to summaries and comparisons. */
public final class Reduction implements Serializable {
  private static final long serialVersionUID = 1;

  private final Tables tables;
  private final Map<String, Measure.Goal> goals;
  private final List<String> pipelines;

  private final Map<List<Object>, Design.Dependence> dependences;
  private final Map<List<Object>, Map<String, Integer>> trials;

  /** All that the driver learns about one point. */
  public static final class Digest implements Serializable {
    private static final long serialVersionUID = 1;

    final Point point;
    final Design.Dependence dependence;
    final List<Summary> summaries = new ArrayList<>();
    final List<Comparison> comparisons = new ArrayList<>();

    private Digest(Point point, Design.Dependence dependence) {
      this.point = point;
      this.dependence = dependence;
    }
  }

  /**
   * The dependences and trials are those of every stored cell and subject, which the plan may no
   * longer name.
   *
   * @param trials by a cell's coordinates, and then by subject
   */
  public Reduction(
      Plan plan,
      Tables tables,
      Map<List<Object>, Design.Dependence> dependences,
      Map<List<Object>, Map<String, Integer>> trials) {
    this.tables = tables;
    this.goals = plan.measures();
    this.pipelines = plannedPipelines(plan);
    this.dependences = dependences;
    this.trials = trials;
  }

  public Tables tables() {
    return tables;
  }

  static List<String> plannedPipelines(Plan plan) {
    return List.copyOf(
        plan.study().cells().stream()
            .flatMap(cell -> cell.pipelines().keySet().stream())
            .collect(Collectors.toCollection(LinkedHashSet::new)));
  }

  /** The study's order, and then by name those that it no longer has. */
  static Comparator<String> order(List<String> planned) {
    return Comparator.comparingInt(
            (String name) -> planned.contains(name) ? planned.indexOf(name) : planned.size())
        .thenComparing(Comparator.naturalOrder());
  }

  /** Reduces all rows of a point. */
  public Digest digest(Point point, Slice slice) {
    Design.Dependence dependence = Objects.requireNonNull(dependences.get(point.coordinates()));
    int all =
        Objects.requireNonNull(
            trials.getOrDefault(point.coordinates(), Map.of()).get(point.subject()));
    Sampling sampling = new Sampling(dependence, point.size(), all);
    Digest digest = new Digest(point, dependence);
    List<Map.Entry<String, Slice.Series>> series =
        slice.pipelines().entrySet().stream()
            .filter(entry -> entry.getValue().rows() > 0)
            .sorted(Map.Entry.comparingByKey(order(pipelines)))
            .toList();
    for (Map.Entry<String, Slice.Series> entry : series) {
      Slice.Series own = entry.getValue();
      digest.summaries.add(
          new Summary(point, entry.getKey(), own.count(), own.failures(), new LinkedHashMap<>()));
    }
    for (int m = 0; m < tables.measures().size(); m++) {
      String measure = tables.measures().get(m);
      Measure.Goal goal = goals.getOrDefault(measure, Measure.Goal.NONE);
      List<Sample> samples = new ArrayList<>();
      for (int a = 0; a < series.size(); a++) {
        Sample sample = series.get(a).getValue().sample(m, measure);
        digest.summaries.get(a).estimates().put(measure, sampling.estimate(sample));
        for (int b = 0; b < a && goal != Measure.Goal.NONE; b++) {
          Sample ours = sample.sharedWith(samples.get(b));
          Sample theirs = samples.get(b).sharedWith(sample);
          int attempted =
              Math.max(series.get(a).getValue().rows(), series.get(b).getValue().rows());
          digest.comparisons.add(
              new Comparison(
                  point,
                  measure,
                  goal,
                  series.get(a).getKey(),
                  series.get(b).getKey(),
                  attempted - ours.values().length,
                  SampleMean.mean(ours.values()),
                  SampleMean.mean(theirs.values()),
                  sampling.test(ours.minus(theirs)),
                  Double.NaN));
        }
        samples.add(sample);
      }
    }
    return digest;
  }
}
