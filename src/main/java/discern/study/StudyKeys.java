package discern.study;

import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Type;
import discern.study.internal.Defaults;
import discern.study.internal.OverTime;
import discern.study.internal.audit.AuditWarning;
import java.util.List;
import java.util.Optional;

/** The keys at the top level of a study file. */
@Internal
public final class StudyKeys {
  static final Parameter<Optional<String>> NAME =
      Parameter.optional("name", Type.text(), "The study's title. Default: the file's name.");
  static final Parameter<Long> SEED =
      Parameter.withDefault("seed", Type.longInteger(), "1", "Where all randomness starts.");
  static final Parameter<Optional<Node.Mapping>> GRID =
      Parameter.optional(
          "grid",
          Type.mapping("{name: [values]}"),
          "Every combination is a cell; `$name` may stand for any value.");
  public static final Parameter<Node.Mapping> DATA =
      Parameter.required(
          "data",
          Type.mapping("a block with 'simulate' or 'files'"),
          "What to classify. Left out if the study has `datasets`.");
  public static final Parameter<Optional<Node.Mapping>> DATASETS =
      Parameter.optional(
          "datasets",
          Type.mapping("").where("{name: a data block}", map -> !map.entries().isEmpty()),
          "In place of `data`: the study runs on each, and `meta_analysis/` combines them.");
  public static final Parameter<Node> PROTOCOL =
      Parameter.required(
          "protocol", Type.node("a block with 'type'"), "How training and test sets are made.");
  public static final Parameter<Node.Mapping> PIPELINES =
      Parameter.required(
          "pipelines",
          Type.mapping("")
              .where("{name: [steps, then a classifier]}", map -> !map.entries().isEmpty()),
          "What to compare.");
  public static final Parameter<List<Node>> METRICS =
      Parameter.withDefault(
          "metrics",
          Type.node("a metric").where("a metric", node -> !(node instanceof Node.Sequence)).list(),
          "[accuracy, auc]",
          "What to measure; the first is the headline. Without this key, the headline is selections right for a speller, and AUC for unequal classes.");
  public static final Parameter<Optional<List<Node>>> ANALYSES =
      Parameter.optional(
          "analyses",
          Type.node("").where("an analysis", node -> !(node instanceof Node.Sequence)).list(),
          "Tests of the data itself, each stored as tables of its own.");
  static final Parameter<Boolean> PREDICTIONS =
      Parameter.withDefault(
          "predictions", Type.flag(), "false", "Whether to store each test epoch's score.");

  public static final Parameter<Boolean> PATTERNS =
      Parameter.withDefault(
          "patterns",
          Type.flag(),
          "false",
          "Whether to store in `patterns/` what each pipeline relies on, from a fit on all of a subject's trials. It changes no score.");
  public static final Parameter<Optional<Node>> CALIBRATION =
      Parameter.optional(
          "calibration",
          Type.node("a score, or a block with 'score', 'metric' and 'baseline'"),
          "The score for which `calibration/` gives the training trials that each pipeline needs.");

  public static final Parameter<List<Integer>> EXTRAPOLATE =
      Parameter.withDefault(
          "extrapolate",
          Type.orNone(Type.integer(1, 100_000_000).distinctList()),
          "[]",
          "Training sizes beyond the measured ones, for which `extrapolations/` foretells the scores. It needs no new fit.");
  static final Parameter<Optional<Node>> SMALLEST_DIFFERENCE =
      Parameter.optional(
          "smallest-difference",
          SmallestDifference.TYPE,
          "The smallest difference between two pipelines that matters. It changes no score. Default: 1 % of a metric's range, so 0.01 for accuracy and AUC.");
  static final Parameter<Integer> PERMUTATIONS =
      Parameter.withDefault(
          "permutations",
          Type.integer(0, 1_000_000),
          "0",
          "How often to run the study again with shuffled labels, for `permutation_tests/`.");
  static final Parameter<Optional<List<String>>> ACCEPT =
      Parameter.optional(
          "accept",
          Type.orNone(AuditWarning.CODE.distinctList()),
          "The warnings that you have judged harmless. They are no longer printed, and the report says that they were accepted.");

  public static final Declaration DECLARATION =
      Declaration.of(
          "the study",
          "The top level of a study file.",
          NAME,
          SEED,
          GRID,
          OverTime.KEY,
          DATA,
          DATASETS,
          PROTOCOL,
          PIPELINES,
          METRICS,
          ANALYSES,
          CALIBRATION,
          EXTRAPOLATE,
          SMALLEST_DIFFERENCE,
          PREDICTIONS,
          PATTERNS,
          PERMUTATIONS,
          ACCEPT,
          Defaults.KEY);

  private StudyKeys() {}
}
