package discern.results.internal.prose;

import discern.config.Type;
import discern.io.parquet.Column;
import discern.results.Tables;
import discern.results.internal.inference.Inferences;
import discern.study.metric.Measure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tables of each setting's leading pipeline, from which the report draws its winner map. */
public final class Winners {
  private final Inferences inferences;
  private final Map<String, Measure.Goal> measures;
  private final Map<String, Standings> within = new LinkedHashMap<>();
  private final Map<String, Standings> combined = new LinkedHashMap<>();

  public Winners(Inferences inferences) {
    this.inferences = inferences;
    this.measures = Headline.measures(inferences);
    measures.values().removeIf(goal -> goal == Measure.Goal.NONE);
    measures.forEach(
        (measure, goal) -> {
          within.put(measure, Standings.of(inferences, measure, goal));
          combined.put(measure, Standings.combined(inferences, measure));
        });
  }

  /** The tables across subjects leave out the subject's, and that of whole curves the size's. */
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

  public List<List<@Nullable Object>> overall() {
    return rows(Standings::curves);
  }

  public List<List<@Nullable Object>> bySize() {
    return rows(Standings::sizes);
  }

  public List<List<@Nullable Object>> bySubject() {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    measures.forEach(
        (measure, goal) ->
            Standings.bySubject(inferences, measure, goal)
                .forEach(standing -> rows.add(row(standing, measure))));
    return rows;
  }

  /**
   * Those of all data sets together come first, and have no data set. Rows go metric by metric, the
   * headline first, so that a report with room for only a part has that.
   */
  private List<List<@Nullable Object>> rows(Function<Standings, List<RankingVerdict>> part) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    combined.forEach(
        (measure, all) -> part.apply(all).forEach(standing -> rows.add(row(standing, measure))));
    rows.forEach(row -> row.add(0, null));
    within.forEach(
        (measure, all) -> part.apply(all).forEach(standing -> rows.add(row(standing, measure))));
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
            standing.hardest().map(RankingVerdict.Forecast::needed).orElse(null));
  }
}
