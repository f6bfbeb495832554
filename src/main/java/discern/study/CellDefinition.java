package discern.study;

import discern.api.Internal;
import discern.config.Catalogue;
import discern.config.Node;
import discern.study.metric.Metric;
import discern.study.metric.MetricPlugin;
import discern.study.protocol.SourceScope;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The settings that determine a cell's scores, as text that is equal for equivalent studies. A run
 * compares it with the stored one before it adds rows. Training sizes and numbers of repetitions
 * are left out, since they only choose which rows are computed.
 *
 * @param pooledSubjects the subjects whose epochs every row depends on, if the protocol crosses
 *     them
 */
@Internal
public record CellDefinition(
    long seed,
    String data,
    String protocol,
    List<String> pooledSubjects,
    List<String> metrics,
    boolean predictions,
    Map<String, String> pipelines) {

  /** One way in which two definitions disagree, and the study's key that is at fault. */
  public record Difference(String key, String what, Object now, Object before) {
    /** These differences in words. */
    public static String tell(List<Difference> all) {
      return all.stream()
          .map(d -> d.what + " was " + d.before + " and is now " + d.now)
          .collect(Collectors.joining("; "));
    }
  }

  public static CellDefinition of(Cell cell) {
    return of(cell, pooledSubjects(cell));
  }

  private static List<String> pooledSubjects(Cell cell) {
    if (cell.sources() != SourceScope.DATASETS) {
      return cell.protocol().crossesSubjects() || cell.sources().areSubjects()
          ? cell.subjects()
          : List.of();
    }
    // A data set's own subjects have a say in which channels all share.
    List<String> others = new ArrayList<>();
    for (Cell other : cell.otherDatasets()) {
      others.add(
          other.dataset().orElse("") + ": " + other.source().definition() + " " + other.subjects());
    }
    return Stream.concat(cell.subjects().stream(), others.stream().sorted()).toList();
  }

  /** The definition, for which no file needs to be listed. */
  public static CellDefinition of(Cell cell, List<String> pooledSubjects) {
    Map<String, String> pipelines = new LinkedHashMap<>();
    cell.pipelines().forEach((name, pipeline) -> pipelines.put(name, pipeline.definition()));

    return new CellDefinition(
        cell.seed(),
        cell.source().definition(),
        cell.protocolPlugin().definition(cell.protocolSettings()),
        pooledSubjects,
        List.copyOf(metrics(cell).keySet()),
        cell.storesPredictions(),
        pipelines);
  }

  /** A cell's metrics by their definitions, in the order of those. */
  public static Map<String, Metric> metrics(Cell cell) {
    Map<String, Metric> metrics = new TreeMap<>();
    for (Node node : cell.settings().get(StudyKeys.METRICS)) {
      Catalogue.Configured<Metric> metric =
          cell.settings().catalogue().configure(MetricPlugin.class, "metric", node);
      metrics.put(metric.settings().definition(), metric.value());
    }
    return metrics;
  }

  /**
   * What would make rows of this definition unlike those of an earlier one. Metrics only add
   * columns.
   */
  public List<Difference> differences(CellDefinition before) {
    List<Difference> all = new ArrayList<>();
    all.add(new Difference("seed", "the seed", seed, before.seed));
    all.add(new Difference("data", "the data", data, before.data));
    all.add(new Difference("protocol", "the protocol", protocol, before.protocol));
    String pool = "the list of subjects that train for each other";
    all.add(new Difference("data", pool, pooledSubjects, before.pooledSubjects));
    all.add(new Difference("predictions", "predictions", predictions, before.predictions));
    pipelines.forEach(
        (name, now) -> {
          String earlier = before.pipelines.getOrDefault(name, now);
          all.add(new Difference("pipelines", "the pipeline '" + name + "'", now, earlier));
        });
    all.removeIf(difference -> difference.now().equals(difference.before()));
    return all;
  }

  public CellDefinition withPipelines(Map<String, String> others) {
    return new CellDefinition(seed, data, protocol, pooledSubjects, metrics, predictions, others);
  }

  /** This definition on the data of another. */
  public CellDefinition withDataOf(CellDefinition other) {
    return new CellDefinition(
        seed, other.data, protocol, other.pooledSubjects, metrics, predictions, pipelines);
  }

  public CellDefinition withMetrics(List<String> others) {
    return new CellDefinition(seed, data, protocol, pooledSubjects, others, predictions, pipelines);
  }
}
