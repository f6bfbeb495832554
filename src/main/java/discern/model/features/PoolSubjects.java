package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.model.Pooling;
import discern.model.Step;
import discern.model.StepPlugin;

/** Trains on the sources' trials and the subject's own, as if they were one person's. */
@AutoService(Plugin.class)
@Internal
public final class PoolSubjects implements StepPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "pool-subjects",
            "Adds the trials of `protocol.sources` to the training set. Steps before it are fitted to each subject by itself, and those after it to all together.")
        .phrased(
            "{if sources|pooling of the training trials with those of the sources|no pooling, for lack of sources}");
  }

  @Override
  public Step configure(Settings settings) {
    return Pooling.STEP;
  }
}
