package discern.results.replay;

import discern.api.Internal;
import discern.model.LinearRule;
import discern.model.Pipeline;
import discern.model.PseudoInverse;
import discern.model.Sources;
import discern.model.Stage;
import discern.model.Training;
import discern.model.TransferClassifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The diagnostics of a pipeline's steps and classifier on one training set, such as rank and
 * shrinkage.
 *
 * @param parts its steps that learn, the classifier's input, and the classifier, up to a failure
 * @param rule the pipeline as one rule on the training set's features, if it is linear
 */
@Internal
public record Diagnosis(List<Part> parts, Optional<LinearRule> rule) {
  /** A part of a pipeline, and its diagnostics in the order in which they came up. */
  public record Part(String name, List<Map.Entry<String, Object>> notes) {}

  public static Diagnosis of(Pipeline learner, Training training) {
    List<Part> parts = new ArrayList<>();
    try {
      Training input = training;
      for (Stage stage : learner.stages()) {
        Training observed = observed(input, stage.definition(), parts);
        input = stage.fit(observed).output();
        long features = input.layout().features();
        observed.note("features out", () -> features);
      }
      if (!(learner.classifier() instanceof TransferClassifier)) {
        // The pseudo-inverse notes the rank and condition number, whichever classifier follows.
        PseudoInverse.ofPooled(
            observed(input, "within-class correlation of the classifier's input", parts));
      }
      learner.fitClassifier(observed(input, learner.classifierDefinition(), parts));
      return new Diagnosis(
          parts,
          learner.fit(training) instanceof LinearRule linear
              ? Optional.of(linear)
              : Optional.empty());
    } catch (RuntimeException failedAsTheRowSays) {
      return new Diagnosis(parts, Optional.empty());
    }
  }

  private static Training observed(Training input, String name, List<Part> parts) {
    Part part = new Part(name, new ArrayList<>());
    parts.add(part);
    return Sources.of(input)
        .offerTo(
            Training.of(input.epochs(), (key, value) -> part.notes().add(Map.entry(key, value))));
  }
}
