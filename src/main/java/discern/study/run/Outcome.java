package discern.study.run;

import discern.api.Internal;
import discern.stats.Performance;
import java.util.Map;
import java.util.Optional;

/**
 * The result of one pipeline on one split, either its scores or a failure: a row of the scores
 * table.
 */
@Internal
public sealed interface Outcome {
  String pipeline();

  /** A fit that gave no result. */
  record Failed(String pipeline, String reason) implements Outcome {}

  /**
   * A fit that was scored.
   *
   * @param values one for each of the cell's measures
   * @param tested the test rows; absent if the rule was scored exactly
   * @param remark why some of the values are NaN
   * @param choices what inner cross-validation chose, by parameter
   */
  record Scored(
      String pipeline,
      double[] values,
      Optional<Tested> tested,
      Optional<String> remark,
      Map<String, String> choices)
      implements Outcome {
    public Scored(String pipeline, double[] values, Optional<Tested> tested) {
      this(pipeline, values, tested, Optional.empty(), Map.of());
    }
  }

  /**
   * A rule's scores on test rows.
   *
   * @param epochs each row's epoch, counted from 0 within its subject
   * @param packets each row's packet within that epoch
   */
  record Tested(Performance.Observed performance, int[] epochs, int[] packets) {}
}
