package discern.results.internal.inference;

import discern.study.internal.audit.WarningRow;
import java.util.List;
import java.util.stream.Stream;

/**
 * The warnings that are stored beside the scores.
 *
 * @param storedFits the rows of scores in the folder, planned or not
 */
public record TrustChecks(List<WarningRow> warnings, long storedFits) {
  /** The warnings that follow from the plan and the scores alone. */
  public static TrustChecks of(Inferences inferences) {
    return new TrustChecks(
        Stream.concat(inferences.plan().warnings().stream(), ScoreWarnings.of(inferences).stream())
            .toList(),
        0);
  }
}
