package discern.model.python;

import discern.config.ForeignCode;
import discern.config.Place;
import discern.data.Layout;
import discern.model.internal.StoredForm;
import java.util.List;
import java.util.Optional;

/**
 * A fitted estimator as a model file holds it.
 *
 * @param pickle the estimator, with the source of the user's own modules
 * @param output what a step makes of an epoch; empty for a classifier
 * @see PythonMethod
 */
record StoredEstimator(
    String title,
    byte[] pickle,
    int seed,
    Optional<Boolean> flatten,
    boolean afterSpectra,
    Optional<Double> timeout,
    Optional<Layout> output)
    implements StoredForm {

  @Override
  public Object restore(Optional<ForeignCode> code, Place place) {
    if (!(code.orElse(null) instanceof PythonCode python)) {
      throw place.refuse(
          "it holds Python code, which can do anything that you can. If you trust it, name an interpreter with --python, such as --python python3, or call discern.load(path, python=True).");
    }
    PythonMethod method =
        new PythonMethod(
            python,
            new EstimatorFactory("saved", List.of(), "", "", "", new byte[0]),
            WorkerMessage.JSON.nullNode(),
            output.isPresent(),
            title,
            place,
            flatten,
            timeout,
            afterSpectra);
    PythonFit fit = new PythonFit(method, pickle, seed);
    return output.isPresent() ? new PythonMethod.AsStep.Fitted(fit, output.get(), title) : fit;
  }
}
