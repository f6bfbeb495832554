package discern.study.protocol;

import discern.api.Internal;
import discern.data.Epochs;
import discern.data.internal.Caveat;
import java.util.Optional;

/** A protocol whose default splits have changed since release 0.1.0. */
@Internal
public interface Revised {
  /** This protocol with that release's default. */
  Protocol asFirstReleased();

  /** What it does with these epochs that the release did not. */
  Optional<Caveat> change(Epochs epochs);
}
