package discern.study;

import discern.config.Catalogue;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Type;
import discern.study.metric.MetricPlugin;
import discern.study.protocol.Holdout;
import discern.study.protocol.ProtocolPlugin;
import discern.study.protocol.Resampling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * All that decides a cell's rows besides their keys and the data files, as text that is equal for
 * studies of equal meaning. Sizes and numbers of repetitions only choose among the rows.
 *
 * @param pooledSubjects the subjects whose epochs every row depends on, if the protocol crosses
 *     them
 */
public record CellDefinition(
    long seed,
    String data,
    String protocol,
    List<String> pooledSubjects,
    List<String> metrics,
    boolean predictions,
    Map<String, String> pipelines) {
  private static final String TRAIN = "train";
  private static final Set<String> EXTENTS = Set.of("train-sizes", "repetitions");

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
    Catalogue catalogue = cell.settings().catalogue();
    Map<String, String> pipelines = new LinkedHashMap<>();
    cell.pipelines().forEach((name, pipeline) -> pipelines.put(name, pipeline.definition()));
    boolean pooled = cell.protocol() instanceof Resampling splits && splits.crossesSubjects();
    return new CellDefinition(
        cell.seed(),
        cell.source().definition(),
        protocol(cell),
        pooled ? cell.subjects() : List.of(),
        cell.settings().get(StudyKeys.METRICS).stream()
            .map(node -> catalogue.configure(MetricPlugin.class, "metric", node))
            .map(metric -> metric.settings().definition())
            .sorted()
            .toList(),
        cell.storesPredictions(),
        pipelines);
  }

  private static String protocol(Cell cell) {
    Node written = cell.settings().get(StudyKeys.PROTOCOL);
    Node type = written instanceof Node.Mapping block ? block.get("type").orElseThrow() : written;
    ProtocolPlugin plugin =
        cell.settings()
            .catalogue()
            .find(ProtocolPlugin.class, "protocol", type.text(), type.place());
    // Subjects are pooled by their number of trials, which a share of each one's trials lacks.
    Optional<Node> train =
        written instanceof Node.Mapping block ? block.get(TRAIN) : Optional.empty();
    boolean counted = train.flatMap(Type.number().parser()).filter(n -> n >= 1).isPresent();
    String definition =
        cell.protocolSettings()
            .definition(
                plugin.declaration().parameters().stream()
                    .filter(
                        parameter ->
                            EXTENTS.contains(parameter.name())
                                || (counted && parameter.name().equals(TRAIN)))
                    .toArray(Parameter<?>[]::new));
    return plugin instanceof Holdout && train.isEmpty()
        ? definition + " on all trials"
        : definition;
  }

  /** What would make rows of this definition unlike those of an earlier one. */
  public List<Difference> differences(CellDefinition before) {
    List<Difference> all =
        new ArrayList<>(
            List.of(
                new Difference("seed", "the seed", seed, before.seed),
                new Difference("data", "the data", data, before.data),
                new Difference("protocol", "the protocol", protocol, before.protocol),
                new Difference(
                    "data",
                    "the list of subjects that train for each other",
                    pooledSubjects,
                    before.pooledSubjects),
                new Difference("metrics", "the list of metrics", metrics, before.metrics),
                new Difference("predictions", "predictions", predictions, before.predictions)));
    pipelines.forEach(
        (name, now) ->
            all.add(
                new Difference(
                    "pipelines",
                    "the pipeline '" + name + "'",
                    now,
                    before.pipelines.getOrDefault(name, now))));
    all.removeIf(difference -> difference.now().equals(difference.before()));
    return all;
  }

  public CellDefinition withPipelines(Map<String, String> others) {
    return new CellDefinition(seed, data, protocol, pooledSubjects, metrics, predictions, others);
  }
}
