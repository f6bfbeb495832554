package discern.results.state;

import discern.api.Internal;
import discern.io.Location;
import discern.results.internal.verify.RowSummary;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The former name of {@link RowSummary}.
 *
 * @deprecated Run a study with {@code StudyJob}, which checks its stored rows.
 */
@Deprecated
@Internal
public final class Witness implements Serializable {
  private static final long serialVersionUID = 1;

  private final RowSummary summary;

  /** The former name of {@link RowSummary.OfPart}. */
  @Internal
  public record Account(
      String part,
      Map<RowKey, Witness> rows,
      Set<RowKey.Series> series,
      Set<RowKey.Series> undefined)
      implements Serializable {}

  private Witness(RowSummary summary) {
    this.summary = summary;
  }

  public static Account read(
      String part,
      Function<String, Location> fileOf,
      Axes axes,
      List<String> measures,
      Predicate<RowKey> wanted) {
    RowSummary.OfPart found = RowSummary.read(part, fileOf, axes, measures, wanted);
    Map<RowKey, Witness> rows = new HashMap<>();
    found.rows().forEach((key, summary) -> rows.put(key, new Witness(summary)));
    return new Account(part, rows, found.series(), found.undefined());
  }

  public boolean isConfirmedBy(@Nullable Witness again) {
    return again != null && summary.isConfirmedBy(again.summary);
  }
}
