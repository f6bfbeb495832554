package discern.model;

import discern.api.Internal;
import discern.config.Catalogue;
import discern.config.Node;
import discern.config.Settings;
import discern.model.internal.BandWise;
import discern.model.internal.FitTransformStep;
import discern.model.internal.StimulusClassifier;
import java.util.ArrayList;
import java.util.List;

/**
 * A configured step.
 *
 * @param definition equal for steps that do the same, so that pipelines can share their work
 */
@Internal
public record Stage(String definition, Step step) {
  /** A stage's transform, and the training set after it. */
  public record Fitted(Transform transform, Training output) {}

  /** A step or classifier that must know which steps come before it. */
  public interface Placed<T> {
    T after(List<Stage> stages);

    /** The definition, without the settings that have no say in what it computes. */
    String definition(Settings settings);
  }

  /** The steps that a list names. */
  public static List<Stage> read(List<Node> nodes, Catalogue catalogue) {
    List<Stage> stages = new ArrayList<>();
    for (Node node : nodes) {
      String name = Catalogue.use("step", node).key();
      if (catalogue.has(ClassifierPlugin.class, name) && !catalogue.has(StepPlugin.class, name)) {
        throw node.place().refuse("'" + name + "' is a classifier, so it must come last.");
      }
      Catalogue.Configured<Step> step = catalogue.configure(StepPlugin.class, "step", node);
      stages.add(new Stage(definitionOf(step), placed(step, Step.class, stages)));
    }
    return List.copyOf(stages);
  }

  static <T> T placed(Catalogue.Configured<T> method, Class<T> kind, List<Stage> before) {
    return kind.cast(
        method.value() instanceof Placed<?> open
            ? open.after(before)
            : BandWise.of(method.value(), definitionOf(method), before));
  }

  /** Whether a classifier sees for itself to the classes that its training set lacks. */
  static boolean mayLackClasses(Classifier classifier) {
    return classifier instanceof StimulusClassifier;
  }

  static String definitionOf(Catalogue.Configured<?> method) {
    return method.value() instanceof Placed<?> open
        ? open.definition(method.settings())
        : method.settings().definition();
  }

  /** Fits the step, unless another pipeline already has on this training set. */
  public Fitted fit(Training training) {
    return training.shared(
        "step " + definition,
        Fitted.class,
        () -> {
          if (step instanceof Pooling pooling) {
            return new Fitted(pooling, training.context.sources().pooledWith(training));
          }
          Fitted own = fitAlone(training);
          return new Fitted(
              own.transform, training.context.sources().after(List.of(this)).offerTo(own.output));
        });
  }

  private Fitted fitAlone(Training training) {
    if (step instanceof FitTransformStep both) {
      requireClasses(training);
      FitTransformStep.Result result = both.fitTransform(training);
      return new Fitted(
          result.transform(), training.derived(TrainingData.of(result.trainingRows().get())));
    }
    Transform transform = transform(training);
    return new Fitted(transform, training.map(transform));
  }

  /** Fits the step, and leaves the training rows as they are. */
  public Transform transform(Training training) {
    requireClasses(training);
    return step.fit(training);
  }

  /** A step that may learn from labels gets every class, or the fit fails. */
  private void requireClasses(Training training) {
    if (!(step instanceof FixedStep || step instanceof Adaptation)) {
      if (training.size() == 0 && !training.context.sources().isEmpty()) {
        throw new FitException(
            definition
                + " learns from the subject's own training epochs, and there are none; after pool-subjects it would learn from the sources");
      }
      training.requireEveryClass();
    }
  }
}
