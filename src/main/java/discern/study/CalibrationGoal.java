package discern.study;

import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Spelling;
import discern.config.Type;
import discern.study.metric.Measure;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A study's {@code calibration} block: the scores for which the training trials needed are
 * estimated. It has no effect on the rows of scores.
 *
 * @param baseline the pipeline that trials are saved against
 */
@Internal
public record CalibrationGoal(Settings settings, String baseline) {
  private static final Parameter<Optional<List<Double>>> SCORE =
      Parameter.optional(
          "score",
          Type.number().distinctList(),
          "The score to reach, or several. Default: 0.7, 0.8 and 0.9; where lower is better, 0.3, 0.2 and 0.1.");
  private static final Parameter<Optional<String>> METRIC =
      Parameter.optional(
          "metric", Type.text(), "The metric that the score is of. Default: the first.");
  private static final Parameter<Optional<String>> BASELINE =
      Parameter.optional(
          "baseline",
          Type.text(),
          "The pipeline to count saved trials against. Default: the first.");

  public static final Declaration DECLARATION =
      Declaration.of(
          "calibration",
          "How many training trials each pipeline needs to reach a score.",
          SCORE,
          METRIC,
          BASELINE);

  /** A cell's goal, or a refusal if its baseline is none of the pipelines. */
  public static CalibrationGoal of(Cell cell) {
    Node none = new Node.Mapping(List.of(), cell.settings().get(StudyKeys.PIPELINES).place());
    Settings settings =
        Settings.read(
            DECLARATION,
            cell.settings().get(StudyKeys.CALIBRATION).orElse(none),
            cell.settings().catalogue());
    Set<String> pipelines = cell.pipelines().keySet();
    String baseline = settings.get(BASELINE).orElse(pipelines.iterator().next());
    if (!pipelines.contains(baseline)) {
      throw settings.refuse(
          BASELINE,
          "there is no pipeline '" + baseline + "'. " + Spelling.suggest(baseline, pipelines));
    }
    return new CalibrationGoal(settings, baseline);
  }

  /** The chosen one of a cell's measures; absent if all are reference values. */
  public Optional<Measure> measure(List<Measure> measures) {
    List<Measure> scores = measures.stream().filter(m -> m.goal() != Measure.Goal.NONE).toList();
    if (settings.get(METRIC).isEmpty()) {
      return scores.stream().findFirst();
    }
    String name = settings.get(METRIC).orElseThrow();
    for (Measure measure : scores) {
      if (measure.column().replace('-', '_').equals(name.replace('-', '_'))) {
        return Optional.of(measure);
      }
    }
    throw settings.refuse(
        METRIC,
        "'%s' is not among the scores that 'metrics' asks for. %s"
            .formatted(
                name, Spelling.suggest(name, scores.stream().map(Measure::column).toList())));
  }

  /** The scores to reach in a measure. */
  public List<Double> scores(Measure measure) {
    return settings
        .get(SCORE)
        .orElse(
            measure.goal() == Measure.Goal.LOWER ? List.of(0.3, 0.2, 0.1) : List.of(0.7, 0.8, 0.9));
  }

  /** Refuses a score that a measure between 0 and 1 cannot have, such as 80 for 80 %. */
  public void requireFractions(Measure measure) {
    if (scores(measure).stream().anyMatch(score -> score < 0 || score > 1)) {
      throw settings.refuse(SCORE, measure.column() + " lies between 0 and 1: write 0.8 for 80 %.");
    }
  }
}
