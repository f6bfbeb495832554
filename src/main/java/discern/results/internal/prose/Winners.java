package discern.results.internal.prose;

import discern.config.Type;
import discern.io.parquet.Column;
import discern.results.Tables;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.SettingResults;
import discern.study.metric.Measure;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The tables of each setting's leading pipeline, from which the report draws its winner map. */
public final class Winners {
  private Winners() {}

  /** The table across subjects leaves out the subject's. */
  public static List<Column> columns(Tables tables) {
    return tables.axesAnd(
        Tables.SUBJECT,
        Tables.TRAIN_SIZE,
        Tables.METRIC,
        Tables.PIPELINE,
        Column.real("mean"),
        tables.added("verdict", Column.Kind.TEXT),
        tables.added("runner_up", Column.Kind.TEXT),
        tables.added("lead", Column.Kind.DOUBLE),
        tables.added("contenders", Column.Kind.INT),
        tables.added("count_needed", Column.Kind.INT));
  }

  /** Those of all data sets together come first, and have no data set. */
  public static List<List<@Nullable Object>> overall(Inferences inferences) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (String measure : inferences.plan().measures().keySet()) {
      for (RankingVerdict standing : RankingVerdict.combined(inferences, measure)) {
        List<@Nullable Object> row = row(standing, measure);
        row.add(0, null);
        rows.add(row);
      }
    }
    rows.addAll(rows(inferences, inferences.settings(), inferences.comparisons()));
    return rows;
  }

  public static List<List<@Nullable Object>> bySubject(Inferences inferences) {
    return rows(inferences, inferences.ofSubjects(), inferences.bySubject());
  }

  /** Metric by metric, so that a report with room for only a part has the first. */
  private static List<List<@Nullable Object>> rows(
      Inferences inferences, List<SettingResults> settings, List<Comparison> comparisons) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    inferences
        .plan()
        .measures()
        .forEach(
            (measure, goal) -> {
              if (goal != Measure.Goal.NONE) {
                RankingVerdict.of(settings, comparisons, inferences.chances(), measure, goal)
                    .forEach(standing -> rows.add(row(standing, measure)));
              }
            });
    return rows;
  }

  private static List<@Nullable Object> row(RankingVerdict standing, String measure) {
    Ranking contest = standing.contest();
    boolean alone = contest.own().isEmpty();
    return contest
        .point()
        .row(
            measure,
            contest.leader(),
            contest.score(),
            Type.word(standing.status()).replace('-', ' '),
            alone ? null : contest.rival(contest.own().get(0)),
            alone ? Double.NaN : contest.lead(),
            standing.close().size(),
            standing.hardest().map(RankingVerdict::needed).orElse(null));
  }
}
