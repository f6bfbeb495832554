package discern.model.python;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import discern.config.InputException;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Place;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.ForeignMethod;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.Classifier;
import discern.model.FitException;
import discern.model.Rule;
import discern.model.Stage;
import discern.model.Step;
import discern.model.Training;
import discern.model.Transform;
import discern.model.internal.FitTransformStep;
import discern.model.internal.StoredForm;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * An estimator in Python, with its parameters and the form in which it takes epochs.
 *
 * @param title what the study calls it, for messages
 * @param flatten empty if that follows from the epochs
 * @param afterSpectra whether a step before it has made a channel's points something else than
 *     times
 */
record PythonMethod(
    PythonCode code,
    EstimatorFactory target,
    JsonNode parameters,
    boolean isStep,
    String title,
    Place place,
    Optional<Boolean> flatten,
    Optional<Double> timeout,
    boolean afterSpectra) {
  static final Parameter<Optional<Boolean>> FLATTEN =
      Parameter.optional(
          "flatten",
          Type.flag(),
          "Whether X is (epoch, feature), channel after channel. Default: only if the epochs have no time axis and are no covariance matrices.");
  static final Parameter<Optional<Double>> TIMEOUT =
      Parameter.optional(
          "timeout",
          Type.positive(),
          "The seconds after which a fit counts as hung. Default: "
              + Worker.DEFAULT_TIMEOUT
              + ", or "
              + Worker.IDLE_SECONDS
              + " without use of the processor.");

  /** The end of a Python method's phrase. */
  static final String PHRASE =
      "{estimator} in Python{flatten|true:, on flattened epochs}{timeout|}";

  /** A layout does not say what its points are, so the steps that change that are known by name. */
  private static final Set<String> SPECTRAL =
      Set.of("band-power", "band-amplitudes", "welch-psd", "wavelet", "concatenate");

  private static final Set<String> SHAPING = Set.of("covariances", "xdawn-covariances", "python");

  /** Checks the method in Python, unless the driver has. */
  static PythonMethod of(
      Settings settings,
      EstimatorFactory target,
      JsonNode parameters,
      boolean isStep,
      Node written) {
    PythonMethod method =
        new PythonMethod(
            PythonCode.of(settings),
            target,
            parameters,
            isStep,
            written.text(),
            written.place(),
            settings.get(FLATTEN),
            settings.get(TIMEOUT),
            false);
    method.code.check(method);
    return method;
  }

  PythonMethod after(List<Stage> stages) {
    boolean spectra = false;
    for (Stage stage : stages) {
      String name = stage.definition().split(" ", 2)[0];
      spectra = SPECTRAL.contains(name) || (spectra && !SHAPING.contains(name));
    }
    return new PythonMethod(
        code, target, parameters, isStep, title, place, flatten, timeout, spectra);
  }

  /** The length of X's fourth axis; 1 if it has none. */
  int bands(Layout layout) {
    boolean matrices = !layout.isTimed() && layout.length() == layout.channels();
    return matrices || flattens(layout) ? 1 : layout.bands();
  }

  boolean flattens(Layout layout) {
    return flatten.orElse(!layout.isTimed() && (layout.length() == 1 || afterSpectra));
  }

  ObjectNode request(String what) {
    return WorkerMessage.asking(what)
        .put("factory", target.id())
        .put("step", isStep)
        .set("parameters", parameters);
  }

  /** A refusal for the error in a worker's reply. */
  InputException refuse(JsonNode reply) {
    String where = reply.path("place").asText();
    return place.refuse(
        title + ": " + reply.path("error").asText() + (where.isEmpty() ? "" : " (" + where + ")"));
  }

  /** A method in a pipeline, whose timeout has no say in what it computes. */
  interface Placed<T> extends Stage.Placed<T>, ForeignMethod {
    PythonMethod method();

    @Override
    default Description description() {
      return method().code().description(method());
    }

    @Override
    default String definition(Settings settings) {
      return settings.definition(TIMEOUT);
    }
  }

  /** The method as the last entry of a pipeline. */
  record AsClassifier(PythonMethod method, boolean needsBands)
      implements Classifier, Placed<Classifier> {
    @Override
    public Classifier after(List<Stage> stages) {
      return new AsClassifier(method.after(stages), needsBands);
    }

    @Override
    public Rule fit(Training training) {
      if (needsBands && method.bands(training.layout()) == 1) {
        throw method.place.refuse(
            method.title
                + " is for a filter bank, and these epochs have one band. Give discern.run a MOABB data set with a filter-bank paradigm, or name the channels by band, as in Oz@band1 and Oz@band2.");
      }
      return new PythonFit(method, training);
    }
  }

  /** The method as a step. */
  record AsStep(PythonMethod method) implements FitTransformStep, Placed<Step> {
    @Override
    public Step after(List<Stage> stages) {
      return new AsStep(method.after(stages));
    }

    @Override
    public Result fitTransform(Training training) {
      PythonFit fit = new PythonFit(method, training);
      Fitted step = new Fitted(fit, layoutOf(fit.output(), training.layout()), method.title);
      // As in scikit-learn's pipelines, the training rows get what fit_transform made of them.
      return new Result(step, () -> step.replace(training.epochs(), fit.output()));
    }

    record Fitted(PythonFit fit, Layout layout, String title)
        implements Transform, StoredForm.Owner {
      @Override
      public StoredForm stored() {
        return fit.stored(Optional.of(layout));
      }

      @Override
      public Epochs apply(Epochs epochs) {
        return replace(epochs, fit.apply(epochs));
      }

      Epochs replace(Epochs epochs, WorkerMessage output) {
        if (output.extent(1) != layout.length() || output.extent(2) != layout.channels()) {
          throw new FitException(
              title + " gave test epochs of another shape than the training epochs");
        }
        return epochs.withFeatures(
            Matrix.of(epochs.size(), layout.features(), output.values()), layout);
      }
    }

    /** What has kept its number of channels or of times is taken to have kept their meaning. */
    private static Layout layoutOf(WorkerMessage output, Layout input) {
      int length = output.extent(1);
      int channels = output.extent(2);
      if (length == 1) {
        return Layout.flat(channels);
      }
      Layout points = length == input.length() ? input : input.withPoints(length);
      return channels == input.channels() ? points : points.withChannels(Layout.numbered(channels));
    }
  }
}
