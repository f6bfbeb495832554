package discern.results;

import discern.api.Internal;
import discern.results.internal.derived.DerivedTables;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.TrustChecks;
import discern.study.run.Plan;
import java.util.List;

/**
 * The former name of {@link Inferences}.
 *
 * @deprecated Run a study with {@code StudyJob}, which derives its tables.
 */
@Deprecated
@Internal
public final class Answers {
  private final Inferences inferences;

  public Answers(Plan plan, Tables tables, List<Reduction.Digest> digests) {
    this.inferences =
        new Inferences(plan, tables, digests.stream().map(own -> own.digest).toList());
  }

  public List<Summary> summaries() {
    return inferences.summaries();
  }

  public void write(ResultFolder folder) {
    DerivedTables.write(inferences, TrustChecks.of(inferences), folder);
  }
}
