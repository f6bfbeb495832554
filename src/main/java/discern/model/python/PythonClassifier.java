package discern.model.python;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import java.util.List;

/** A classifier with scikit-learn's interface. */
@AutoService(Plugin.class)
@Internal
public final class PythonClassifier implements ClassifierPlugin {
  private static final Parameter<String> FACTORY =
      Parameter.required(
          "factory",
          Type.text().where("FILE.py:NAME or MODULE:NAME", EstimatorFactory::isFactory),
          "The class or function that makes the estimator. A file's path starts at the study's folder.");
  private static final Parameter<Node.Mapping> PARAMETERS =
      Parameter.withDefault(
          "parameters",
          Type.mapping("{name: value}"),
          "{}",
          "The keyword arguments that the factory is called with.");

  static Declaration declaration(String summary, String more) {
    return Declaration.of(
            "python", summary, FACTORY, PARAMETERS, PythonMethod.FLATTEN, PythonMethod.TIMEOUT)
        .phrased(PythonMethod.PHRASE + "{factory|}{parameters|}" + more);
  }

  static PythonMethod method(Settings settings, boolean isStep) {
    Node written = settings.written(FACTORY.name()).orElseThrow();
    EstimatorFactory target =
        EstimatorFactory.ofFactory(settings.get(FACTORY), PythonCode.of(settings), written.place());
    return PythonMethod.of(
        settings, target, PythonValues.ofStudy(settings.get(PARAMETERS)), isStep, written);
  }

  @Override
  public Declaration declaration() {
    return declaration(
            "A Python estimator with `fit` and one of `decision_function`, `predict_proba` or `predict`. Needs `--python`.",
            "{sources|true:, which was also given the trials of each source}")
        .plus(List.of(PythonTransfer.KEY));
  }

  @Override
  public Classifier configure(Settings settings) {
    PythonMethod method = method(settings, false);
    return settings.get(PythonTransfer.KEY)
        ? new PythonTransfer(method)
        : new PythonMethod.AsClassifier(method, false);
  }
}
