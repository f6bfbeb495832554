package discern.study;

import discern.api.Internal;
import discern.config.Catalogue;
import discern.config.InputException;
import discern.config.Node;
import discern.config.Settings;
import discern.config.Type;
import discern.data.RandomKey;
import discern.model.Pipeline;
import discern.model.internal.StimulusClassifier;
import discern.study.analysis.Analysis;
import discern.study.analysis.AnalysisPlugin;
import discern.study.internal.Defaults;
import discern.study.metric.Measure;
import discern.study.metric.Metric;
import discern.study.metric.MetricPlugin;
import discern.study.protocol.Protocol;
import discern.study.protocol.ProtocolPlugin;
import discern.study.protocol.Revised;
import discern.study.protocol.SourceScope;
import discern.study.protocol.internal.TestSeconds;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One combination of grid values, with the data, protocol, pipelines and metrics that the study has
 * for it.
 *
 * @param coordinates the value on each grid axis
 * @param protocolSettings the protocol as written
 * @param pipelines by name, in the order written
 * @param membership null unless the study has {@code datasets}
 */
@Internal
public record Cell(
    int index,
    List<Object> coordinates,
    Settings settings,
    Source source,
    Protocol protocol,
    Settings protocolSettings,
    Map<String, Pipeline> pipelines,
    List<Metric> metrics,
    List<Analysis> analyses,
    @Nullable Membership membership) {

  /** A cell's data set, and the cells that the other data sets have at its point of the grid. */
  @Internal
  public record Membership(String dataset, Supplier<List<Cell>> others) {}

  /** A cell of a study without data sets. */
  public Cell(
      int index,
      List<Object> coordinates,
      Settings settings,
      Source source,
      Protocol protocol,
      Settings protocolSettings,
      Map<String, Pipeline> pipelines,
      List<Metric> metrics,
      List<Analysis> analyses) {
    this(
        index,
        coordinates,
        settings,
        source,
        protocol,
        protocolSettings,
        pipelines,
        metrics,
        analyses,
        null);
  }

  static Cell read(
      int index,
      List<Object> coordinates,
      Settings settings,
      Source source,
      @Nullable Membership membership) {
    Catalogue catalogue = settings.catalogue();
    Catalogue.Configured<Protocol> protocol =
        catalogue.configure(
            ProtocolPlugin.class, "protocol", named(settings.get(StudyKeys.PROTOCOL)));
    Map<String, Pipeline> pipelines = new LinkedHashMap<>();
    for (Node.Entry entry : settings.get(StudyKeys.PIPELINES).entries()) {
      pipelines.put(entry.key(), Pipeline.read(entry.value(), catalogue));
    }
    List<Metric> metrics =
        settings.get(StudyKeys.METRICS).stream()
            .map(node -> catalogue.configure(MetricPlugin.class, "metric", node).value())
            .toList();
    List<Analysis> analyses =
        settings.get(StudyKeys.ANALYSES).orElse(List.of()).stream()
            .map(node -> catalogue.configure(AnalysisPlugin.class, "analysis", node).value())
            .toList();
    if (protocol.value().drawsData()) {
      if (!(source instanceof Simulation simulation)) {
        throw protocol
            .settings()
            .refuse(
                "monte-carlo needs simulated data. For recordings, use learning-curve with order: random.");
      }
      simulation.requireNoSubjects();
      if (settings.get(StudyKeys.PATTERNS)) {
        throw settings.refuse(
            StudyKeys.PATTERNS,
            "monte-carlo draws new data for each fit, so it has no subject's trials to take patterns from. Use k-fold or learning-curve, which simulate one data set.");
      }
      if (settings.get(StudyKeys.PREDICTIONS) && !protocol.value().alwaysTests()) {
        throw settings.refuse(
            StudyKeys.PREDICTIONS, "predictions need test epochs; give protocol.test-size.");
      }
    }
    Cell cell =
        new Cell(
            index,
            coordinates,
            settings,
            source,
            underDefaults(protocol.value(), settings),
            protocol.settings(),
            pipelines,
            metrics,
            analyses,
            membership);
    CalibrationGoal.of(cell);
    TestOrderCheck.require(cell);
    cell.requireUseForNoTrials();
    return cell;
  }

  /**
   * Refuses a training size of 0 at which every fit would fail. A plug-in protocol may know better.
   */
  private void requireUseForNoTrials() {
    boolean hasZero =
        protocolSettings
            .written(Protocol.TRAIN_SIZES.name())
            .flatMap(Type.integer(0).list().parser())
            .filter(sizes -> sizes.contains(0))
            .isPresent();
    if (hasZero
        && protocolPlugin().declaration().parameters().contains(TestSeconds.KEY)
        && sources() == SourceScope.NONE
        && pipelines.values().stream()
            .noneMatch(
                p -> p.classifier() instanceof StimulusClassifier c && c.needsNoTraining())) {
      throw protocolSettings.refuse(
          Protocol.TRAIN_SIZES,
          "'train-sizes' has a 0, but nothing can be learned from 0 trials"
              + (protocol.drawsData() ? "" : " without 'sources', such as 'sources: others'")
              + ". Only cca, fbcca and auto-vep need no training.");
    }
  }

  private static Protocol underDefaults(Protocol protocol, Settings study) {
    return study.get(Defaults.KEY) == Defaults.FIRST_RELEASE && protocol instanceof Revised revised
        ? revised.asFirstReleased()
        : protocol;
  }

  /** Rewrites {@code {type: name, ...}} as {@code {name: {...}}}. */
  private static Node named(Node protocol) {
    if (!(protocol instanceof Node.Mapping block)) {
      return protocol;
    }
    Node type =
        block
            .get("type")
            .orElseThrow(
                () ->
                    block.place().refuse("protocol needs 'type', such as monte-carlo or k-fold."));
    Node.Entry entry =
        new Node.Entry(Type.text().read("type", type), type.place(), block.without("type"));
    return new Node.Mapping(List.of(entry), block.place());
  }

  /** The plugin that made {@link #protocol}. */
  public ProtocolPlugin protocolPlugin() {
    Node.Entry use = Catalogue.use("protocol", named(settings.get(StudyKeys.PROTOCOL)));
    return settings.catalogue().find(ProtocolPlugin.class, "protocol", use.key(), use.place());
  }

  /** Whose data the pipelines may learn from besides their training sets. */
  public SourceScope sources() {
    return SourceScope.of(protocolPlugin(), protocolSettings);
  }

  /** The protocol as it would be with another value of one of its keys. */
  public Protocol protocolWith(String key, Node value) {
    Node.Entry use = Catalogue.use("protocol", named(settings.get(StudyKeys.PROTOCOL)));
    Node.Mapping keys =
        use.value() instanceof Node.Mapping written
            ? written
            : new Node.Mapping(List.of(), use.place());
    Node changed =
        new Node.Mapping(
            List.of(new Node.Entry(use.key(), use.place(), keys.with(key, value))), use.place());
    return underDefaults(
        settings.catalogue().configure(ProtocolPlugin.class, "protocol", changed).value(),
        settings);
  }

  /** The name of this cell's data set, if the study has {@code datasets}. */
  public Optional<String> dataset() {
    return Optional.ofNullable(membership).map(Membership::dataset);
  }

  /** The cells of the study's other data sets at this point of the grid, in the order written. */
  public List<Cell> otherDatasets() {
    return membership == null ? List.of() : membership.others().get();
  }

  /** A refusal that also names this cell's data set, since subjects' names do not tell it. */
  public InputException naming(InputException refusal) {
    return dataset()
        .map(
            name ->
                new InputException(
                    refusal.getMessage() + " (In the data set '" + name + "'.)", refusal))
        .orElse(refusal);
  }

  public long seed() {
    return settings.get(StudyKeys.SEED);
  }

  /** How often the cell is run again with shuffled labels. */
  public int permutations() {
    return settings.get(StudyKeys.PERMUTATIONS);
  }

  /** The codes of the warnings that the study accepts. */
  public List<String> accepted() {
    return settings.get(StudyKeys.ACCEPT).orElse(List.of());
  }

  public boolean storesPredictions() {
    return settings.get(StudyKeys.PREDICTIONS);
  }

  /**
   * The root of this cell's randomness: the seed, and the values that define simulated data. A
   * recording is divided alike whatever its files are called and however it is prepared.
   */
  public RandomKey key() {
    return source instanceof Simulation simulation
        ? RandomKey.of(seed()).and(simulation.streamName())
        : RandomKey.of(seed());
  }

  /** The subjects that results are given for. */
  public List<String> subjects() {
    return protocol.drawsData() ? List.of(Simulation.SUBJECT) : source.subjects();
  }

  public Pipeline pipeline(String name) {
    return Objects.requireNonNull(pipelines.get(name), name);
  }

  /** The metrics' columns for data with these classes. */
  public List<Measure> measures(List<String> classes) {
    return metrics.stream().flatMap(metric -> metric.measures(classes).stream()).toList();
  }
}
