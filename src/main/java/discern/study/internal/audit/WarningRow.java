package discern.study.internal.audit;

import discern.data.internal.Caveat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code warnings/}.
 *
 * @param dataset null if the study has no data sets, or it is of them all
 * @param subject null if it is of the whole study
 */
public record WarningRow(
    @Nullable String dataset, String code, @Nullable String subject, String message) {
  public static WarningRow of(Caveat caveat, Optional<String> dataset, @Nullable String subject) {
    return new WarningRow(dataset.orElse(null), caveat.code(), subject, caveat.message());
  }

  public static WarningRow of(Caveat caveat, @Nullable String subject) {
    return new WarningRow(null, caveat.code(), subject, caveat.message());
  }
}
