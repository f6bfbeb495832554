package discern.results.state;

import discern.study.Cell;
import discern.study.CellDefinition;
import discern.study.metric.Measure;
import discern.study.metric.Metric;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * A cell's metrics after a study has added or removed some.
 *
 * @param all the definitions of those that any of its rows has, or will have
 * @param lacking those that some row will lack
 */
record MetricChange(List<String> all, Set<String> lacking) {
  static MetricChange of(Manifest.StoredCell before, List<String> now) {
    List<String> stored = before.definition().metrics();
    Set<String> all = new TreeSet<>(stored);
    all.addAll(now);
    Set<String> lacking = new TreeSet<>(before.lacking());
    all.stream()
        .filter(metric -> !stored.contains(metric) || !now.contains(metric))
        .forEach(lacking::add);
    return new MetricChange(List.copyOf(all), lacking);
  }

  /** The first new metric that would write into a column that holds values of another meaning. */
  static Optional<CellDefinition.Difference> clash(
      Manifest stored, Manifest.StoredCell before, Cell cell, List<String> classes) {
    List<String> own = before.definition().metrics();
    for (Map.Entry<String, Metric> metric : CellDefinition.metrics(cell).entrySet()) {
      String definition = metric.getKey();
      boolean taken =
          metric.getValue().measures(classes).stream()
              .map(Measure::column)
              .anyMatch(stored.measures()::contains);
      // A grid can give the cells other metrics, and then the column may be empty in this one.
      if (taken
          && !own.contains(definition)
          && (own.stream().anyMatch(other -> name(other).equals(name(definition)))
              || stored.cells().stream()
                  .noneMatch(other -> other.definition().metrics().contains(definition)))) {
        String now =
            "%s, where %s would change the meaning of a column"
                .formatted(CellDefinition.metrics(cell).keySet(), definition);
        return Optional.of(
            new CellDefinition.Difference("metrics", "the list of metrics", now, own));
      }
    }
    return Optional.empty();
  }

  private static String name(String definition) {
    return definition.split(" ", 2)[0];
  }
}
