package discern.model.gaussian;

import discern.api.Internal;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.model.Training;
import java.util.List;
import java.util.Optional;

/** The class probabilities that a rule assumes: given ones, or else the training frequencies. */
@Internal
public interface Priors {
  Type<List<Double>> TYPE =
      Type.positive()
          .list()
          .where(
              "a list of probabilities above 0 that add up to 1",
              values -> Math.abs(values.stream().mapToDouble(v -> v).sum() - 1) < 0.011);

  Parameter<Optional<List<Double>>> PARAMETER =
      Parameter.optional(
          "priors", TYPE, "A probability per class. Default: the training frequencies.");

  /** How a method's phrase says its priors. */
  String PHRASE = "{priors|, assuming the class priors {priors}}";

  Priors FREQUENCIES = Training::frequencies;

  double[] of(Training training);

  static Priors from(Settings settings) {
    Optional<List<Double>> given = settings.get(PARAMETER);
    if (given.isEmpty()) {
      return FREQUENCIES;
    }
    double sum = given.get().stream().mapToDouble(v -> v).sum();
    double[] priors = given.get().stream().mapToDouble(v -> v / sum).toArray();
    return training -> {
      if (priors.length != training.classes().size()) {
        throw settings.refuse(
            PARAMETER,
            priors.length + " priors are given for the classes " + training.classes() + ".");
      }
      return priors;
    };
  }
}
