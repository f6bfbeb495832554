package discern.results.internal.verify;

import discern.io.Location;
import discern.results.SpellerTables;
import discern.results.Tables;
import discern.results.state.Axes;
import discern.results.state.RowKey;
import discern.results.state.Withdrawal;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The counts, metrics and checksums of the predictions and selections of one row of scores. They
 * are enough to tell whether computing the row again gives the same result.
 */
public final class RowSummary implements Serializable {
  private static final long serialVersionUID = 1;

  /** Another BLAS or processor rounds otherwise. */
  private static final double ROUNDING = 1e-8;

  /** A test epoch's score bears the rounding of a whole fit, which a metric mostly hides. */
  private static final double SCORE_ROUNDING = 1e-6;

  private static final List<String> COUNTS = List.of("train_count", "test_count");
  private static final int FAILURES_PER_SERIES = 2;

  private final boolean ok;
  private final Map<String, Double> values = new HashMap<>();
  private long labels;
  private long selections;
  private double weightedScores;
  private double absoluteScores;

  /**
   * The summaries of the rows in one part.
   *
   * @param rows of the rows asked for, and of a few that failed
   * @param series all that have rows in the part
   * @param undefined those with a row that {@link Withdrawal#failedForUndefinedScore}
   */
  public record OfPart(
      String part,
      Map<RowKey, RowSummary> rows,
      Set<RowKey.Series> series,
      Set<RowKey.Series> undefined)
      implements Serializable {}

  private RowSummary(boolean ok) {
    this.ok = ok;
  }

  /** Reads the part whose file in each table {@code fileOf} gives. */
  public static OfPart read(
      String part,
      Function<String, Location> fileOf,
      Axes axes,
      List<String> measures,
      Predicate<RowKey> wanted) {
    OfPart found = new OfPart(part, new HashMap<>(), new HashSet<>(), new HashSet<>());
    List<String> columns = new ArrayList<>(List.of(Tables.STATUS.name(), Tables.MESSAGE.name()));
    columns.addAll(COUNTS);
    columns.addAll(measures);
    Map<RowKey.Series, Integer> failures = new HashMap<>();
    RowKey.forEachRow(
        fileOf.apply(Tables.SCORES),
        axes,
        columns,
        (key, row) -> {
          found.series().add(key.series());
          boolean ok = "ok".equals(row.get(0));
          if (Withdrawal.failedForUndefinedScore(row.get(0), row.get(1))) {
            found.undefined().add(key.series());
          } else if (wanted.test(key)
              || (!ok && failures.merge(key.series(), 1, Integer::sum) <= FAILURES_PER_SERIES)) {
            RowSummary summary = new RowSummary(ok);
            for (int c = 2; c < columns.size(); c++) {
              if (row.get(c) instanceof Number number) {
                summary.values.put(columns.get(c), number.doubleValue());
              }
            }
            found.rows().put(key, summary);
          }
        });
    Location predictions = fileOf.apply(Tables.PREDICTIONS);
    if (!found.rows().isEmpty() && predictions.exists()) {
      RowKey.forEachRow(
          predictions,
          axes,
          List.of("epoch", "label", "score"),
          (key, row) -> {
            RowSummary summary = found.rows().get(key);
            if (summary != null
                && row.get(0) instanceof Integer epoch
                && row.get(1) instanceof Integer label) {
              summary.addPrediction(epoch, label, row.get(2) instanceof Double score ? score : 0);
            }
          });
    }
    Location selections = fileOf.apply(SpellerTables.SELECTIONS);
    if (!found.rows().isEmpty() && selections.exists()) {
      RowKey.forEachRow(
          selections,
          axes,
          List.of("right_after"),
          (key, row) -> {
            RowSummary summary = found.rows().get(key);
            if (summary != null) {
              summary.selections = 31 * summary.selections + Objects.hashCode(row.get(0));
            }
          });
    }
    return found;
  }

  private void addPrediction(int epoch, int label, double score) {
    labels += (epoch + 1L) * (label + 1L);
    if (Double.isFinite(score)) {
      // Weights that vary with the epoch keep changes from cancelling.
      weightedScores += score * Math.cos(epoch);
      absoluteScores += Math.abs(score);
    }
  }

  /**
   * Whether a new computation gives what this row has, up to rounding. It may have more metrics.
   */
  public boolean isConfirmedBy(@Nullable RowSummary again) {
    if (again == null || !ok || !again.ok) {
      return again != null && ok == again.ok;
    }
    double allowed = SCORE_ROUNDING * Math.max(1, absoluteScores);
    return labels == again.labels
        && selections == again.selections
        && Math.abs(weightedScores - again.weightedScores) <= allowed
        && Math.abs(absoluteScores - again.absoluteScores) <= allowed
        && values.entrySet().stream()
            .allMatch(
                own -> isNear(own.getValue(), again.values.getOrDefault(own.getKey(), Double.NaN)));
  }

  /** Whether two values of a metric are equal up to rounding. */
  public static boolean isNear(double a, double b) {
    return a == b || Math.abs(a - b) <= ROUNDING * Math.max(1, Math.abs(a));
  }
}
