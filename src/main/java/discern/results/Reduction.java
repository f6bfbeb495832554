package discern.results;

import discern.api.Internal;
import discern.results.internal.inference.PlannedRows;
import discern.results.internal.inference.PointReducer;
import discern.results.internal.inference.ReducedPoint;
import discern.study.protocol.Design;
import discern.study.run.Plan;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * The former name of {@link PointReducer}.
 *
 * @deprecated Run a study with {@code StudyJob}, which derives its tables.
 */
@Deprecated
@Internal
public final class Reduction implements Serializable {
  private static final long serialVersionUID = 1;

  private final PointReducer reducer;

  /** All that the driver learns about one point. */
  public static final class Digest implements Serializable {
    private static final long serialVersionUID = 1;

    final ReducedPoint digest;

    private Digest(ReducedPoint digest) {
      this.digest = digest;
    }
  }

  /** The plan itself gives the dependences and the trials. */
  public Reduction(
      Plan plan,
      Tables tables,
      Map<List<Object>, Design.Dependence> dependences,
      Map<List<Object>, Map<String, Integer>> trials) {
    this.reducer = new PointReducer(plan, tables, PlannedRows.of(plan, Map.of()));
  }

  public Tables tables() {
    return reducer.tables();
  }

  public Digest digest(Point point, Slice slice) {
    return new Digest(reducer.digest(point, slice.scores));
  }
}
