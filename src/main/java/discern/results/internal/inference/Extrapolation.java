package discern.results.internal.inference;

import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.data.internal.Stimuli;
import discern.io.parquet.Column;
import discern.model.FixedStep;
import discern.model.Pipeline;
import discern.model.Stage;
import discern.results.Point;
import discern.results.Summary;
import discern.results.Tables;
import discern.simulate.Draws;
import discern.stats.Estimate;
import discern.study.Cell;
import discern.study.StudyKeys;
import discern.study.metric.Measure;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One pipeline's curve of one measure, continued to the sizes that {@code extrapolate} names.
 *
 * @param point the curve's cell and subject, and the smallest size of any pipeline
 */
public record Extrapolation(
    Point point, String pipeline, String measure, List<Integer> sizes, CurveExtrapolation curve) {

  /** Those of a subject's curves, or of the means over subjects; none unless the study asks. */
  static List<Extrapolation> of(
      List<SettingResults> curve, Cell cell, Survey survey, ChanceLevels chances) {
    List<Integer> sizes = cell.settings().get(StudyKeys.EXTRAPOLATE).stream().sorted().toList();
    List<Extrapolation> all = new ArrayList<>();
    if (sizes.isEmpty()) {
      return all;
    }
    for (String pipeline : cell.pipelines().keySet()) {
      OptionalInt dip = dipOf(cell.pipeline(pipeline), survey.layout());
      List<Summary> summaries =
          curve.stream()
              .flatMap(setting -> setting.summaries().stream())
              .filter(summary -> summary.pipeline().equals(pipeline) && summary.point().size() > 0)
              .toList();
      for (Measure measure : cell.measures(survey.classes())) {
        if (measure.goal() != Measure.Goal.NONE) {
          double chance = chances.at(curve.get(curve.size() - 1).summaries(), measure.column());
          CurveExtrapolation continued =
              learnsNothing(cell.pipeline(pipeline), survey.classes())
                  ? new CurveExtrapolation.Declined("it learns nothing from training trials")
                  : SeparationScale.of(measure, chance)
                      .map(
                          scale ->
                              CurveExtrapolation.Continued.of(
                                  scores(summaries, measure.column(), chances),
                                  scale,
                                  !cell.protocol().drawsData(),
                                  dip))
                      .orElse(
                          new CurveExtrapolation.Declined(
                              "this metric does not tell how far apart the classes are"));
          all.add(
              new Extrapolation(
                  curve.get(0).point(), pipeline, measure.column(), sizes, continued));
        }
      }
    }
    return all;
  }

  /** The sizes with a score. A mean of other subjects than the last one's is left out. */
  private static List<CurveExtrapolation.Score> scores(
      List<Summary> curve, String measure, ChanceLevels chances) {
    List<CurveExtrapolation.Score> scores = new ArrayList<>();
    for (Summary summary : curve) {
      List<Estimate> subjects =
          (summary.point().isPooled() ? chances.subjectsAt(summary.point()) : List.of(summary))
              .stream()
                  .filter(
                      own -> own.pipeline().equals(summary.pipeline()) && own.count(measure) > 0)
                  .map(own -> own.estimate(measure))
                  .toList();
      if (!subjects.isEmpty()) {
        scores.add(
            new CurveExtrapolation.Score(
                summary.point().size(), summary.estimate(measure), subjects));
      }
    }
    return scores.stream()
        .filter(own -> own.subjects().size() == scores.get(scores.size() - 1).subjects().size())
        .toList();
  }

  /** Such a curve is flat, but the forecast would take it for the start of a slow rise. */
  private static boolean learnsNothing(Pipeline pipeline, List<String> classes) {
    return pipeline.classifierDefinition().matches("(fb)?cca( .*)?")
        && pipeline.learningPart().stages().isEmpty()
        && Stimuli.of(classes).stream()
            .noneMatch(shown -> IntStream.range(0, classes.size()).anyMatch(shown::isRest));
  }

  /**
   * The number of features that plain LDA gets, where the steps tell that without a fit. Its curve
   * dips there, which a pilot of smaller sizes cannot show.
   */
  private static OptionalInt dipOf(Pipeline pipeline, Layout layout) {
    String classifier = pipeline.classifierDefinition();
    if (!classifier.matches("(total-covariance-)?lda( .*)?")
        || classifier.contains("diagonal")
        || !pipeline.learningPart().stages().isEmpty()) {
      return OptionalInt.empty();
    }
    Epochs epoch =
        Epochs.of(
            Draws.normal(1, layout.features(), RandomKey.of(0).stream()),
            layout,
            new int[1],
            List.of("a", "b"));
    for (Stage stage : pipeline.stages()) {
      epoch = ((FixedStep) stage.step()).forLayout(epoch.layout()).apply(epoch);
    }
    return OptionalInt.of(epoch.layout().features());
  }

  public static List<Column> columns(Tables tables) {
    return tables.axesAnd(
        Tables.SUBJECT,
        Tables.TRAIN_SIZE,
        Tables.PIPELINE,
        Tables.METRIC,
        Column.real("mean"),
        Column.real("ci_low"),
        Column.real("ci_high"),
        Tables.STATUS,
        Tables.MESSAGE);
  }

  /** A row for each size. */
  public Stream<List<?>> rows() {
    return sizes.stream().map(this::row);
  }

  private List<?> row(int size) {
    Estimate score = curve.at(size);
    Optional<String> refusal = curve.refusal(size);
    List<@Nullable Object> row =
        new Point(point.coordinates(), point.subject(), size)
            .row(
                pipeline,
                measure,
                score.mean(),
                score.low(),
                score.high(),
                refusal.isPresent() ? "declined" : "ok",
                refusal.orElse(null));
    row.set(point.coordinates().size(), point.isPooled() ? null : point.subject());
    return row;
  }
}
