package discern.results.state;

import discern.api.Internal;
import discern.results.ResultFolder;
import discern.results.internal.verify.PartVerifier;
import discern.study.run.Plan;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * The former name of {@link PartVerifier}.
 *
 * @deprecated Run a study with {@code StudyJob}, which checks its stored rows.
 */
@Deprecated
@Internal
public final class Stocktaker implements Serializable {
  private static final long serialVersionUID = 1;

  private final PartVerifier verifier;

  public Stocktaker(Plan plan, Axes axes, Optional<Manifest> stored) {
    this.verifier = new PartVerifier(plan, axes, stored);
  }

  public Stock read(ResultFolder folder, List<String> parts) {
    return verifier.read(folder, parts);
  }
}
