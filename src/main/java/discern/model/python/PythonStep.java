package discern.model.python;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.model.Step;
import discern.model.StepPlugin;

/** A transformer with scikit-learn's interface. */
@AutoService(Plugin.class)
@Internal
public final class PythonStep implements StepPlugin {
  @Override
  public Declaration declaration() {
    return PythonClassifier.declaration(
        "A Python estimator with `fit` and `transform`. Needs `--python`.", "");
  }

  @Override
  public Step configure(Settings settings) {
    return new PythonMethod.AsStep(PythonClassifier.method(settings, true));
  }
}
