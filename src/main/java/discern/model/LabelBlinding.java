package discern.model;

import discern.data.Epochs;
import discern.data.Origin;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Hides the labels from rules and transforms: every row that they get is marked as the first class.
 */
final class LabelBlinding {
  private LabelBlinding() {}

  static Epochs hide(Epochs epochs) {
    return epochs.withLabels(new int[epochs.size()]);
  }

  /** A transform's output, whose rows get their trials' labels back. */
  static Epochs apply(Transform transform, Epochs epochs) {
    return reveal(transform.apply(hide(epochs)), epochs);
  }

  /** The rows that were made from hidden epochs, with the labels of their trials. */
  static Epochs reveal(Epochs made, Epochs labelled) {
    boolean asMany = made.size() == labelled.size();
    if (asMany && made.origins().equals(labelled.origins())) {
      return made.withLabels(labelled.labels());
    }
    // A step that builds its output with Epochs.of numbers the rows anew.
    boolean renumbered =
        IntStream.range(0, made.size())
            .allMatch(row -> made.origin(row).equals(Origin.independent(row)));
    if (asMany && renumbered) {
      return made.withLabels(labelled.labels()).withOrigins(labelled.origins());
    }
    Map<Integer, Integer> byTrial = new HashMap<>();
    for (int row = 0; row < labelled.size(); row++) {
      byTrial.put(labelled.origin(row).trial(), labelled.labels()[row]);
    }
    int[] labels = new int[made.size()];
    for (int row = 0; row < labels.length; row++) {
      Integer label = byTrial.get(made.origin(row).trial());
      if (label == null || renumbered) {
        throw new FitException(
            "a step that changes the number of rows must give each the origin of its trial");
      }
      labels[row] = label;
    }
    return made.withLabels(labels);
  }
}
