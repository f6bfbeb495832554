package discern.model.internal.patterns;

import discern.data.Epochs;
import discern.data.Layout;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Stage;
import discern.model.Training;
import discern.model.Transform;
import discern.model.Tuning;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Set;

/**
 * A fitted pipeline whose steps are kept apart, where {@link Pipeline#fit} folds them into its
 * rule.
 *
 * @param last the classifier's rule, on the output of the last step
 */
record FittedPipeline(List<FittedStep> steps, Rule last) {
  /** A stage with its transform, and the layouts before and after it. */
  record FittedStep(Stage stage, Transform transform, Layout input, Layout output) {
    /** The step's name in a study, such as {@code bin-means}. */
    String name() {
      return stage.definition().split(" ", 2)[0];
    }
  }

  /** The steps that prepared some trials, and the rest of the pipeline fitted on them. */
  static FittedPipeline of(Pipeline learner, SubjectTrials trials) {
    List<FittedStep> steps = new ArrayList<>();
    fit(trials.preparation(), Training.of(trials.raw().select(new int[] {0})), steps);
    Rule last =
        trials
            .training()
            .fit(
                own -> {
                  Pipeline chosen =
                      learner.classifier() instanceof Tuning tuning ? tuning.chosen(own) : learner;
                  return chosen.fitClassifier(fit(chosen.stages(), own, steps));
                },
                trials.key(),
                new HashMap<>());
    return new FittedPipeline(steps, last);
  }

  private static Training fit(List<Stage> stages, Training training, List<FittedStep> steps) {
    Training input = training;
    for (Stage stage : stages) {
      Stage.Fitted fitted = stage.fit(input);
      steps.add(
          new FittedStep(stage, fitted.transform(), input.layout(), fitted.output().layout()));
      input = fitted.output();
    }
    return input;
  }

  boolean hasAny(Set<String> names) {
    return steps.stream().anyMatch(step -> names.contains(step.name()));
  }

  /** The pipeline without the steps before an index. */
  FittedPipeline from(int index) {
    return new FittedPipeline(steps.subList(index, steps.size()), last);
  }

  /** What the steps before an index make of some epochs. */
  Epochs before(int index, Epochs epochs) {
    Epochs result = epochs;
    for (FittedStep step : steps.subList(0, index)) {
      result = Transform.blindly(step.transform, result);
    }
    return result;
  }

  Rule.Scored score(Epochs epochs) {
    return Rule.blindly(last, before(steps.size(), epochs));
  }
}
