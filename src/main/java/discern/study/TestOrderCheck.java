package discern.study;

import discern.config.Node;
import discern.config.Settings;
import java.util.Optional;

/**
 * Refuses a pipeline that adapts to the test epochs in order of time, under a protocol whose test
 * sets are not stretches of time.
 */
final class TestOrderCheck {
  private TestOrderCheck() {}

  static void require(Cell cell) {
    cell.pipelines()
        .forEach(
            (name, pipeline) -> {
              Optional<String> fault = pipeline.adapts() ? fault(cell) : Optional.empty();
              if (fault.isPresent()) {
                throw cell.protocolSettings()
                    .refuse(
                        "the pipeline '%s' adapts to the test epochs in order of time, but %s."
                            .formatted(name, fault.get()));
              }
            });
  }

  private static Optional<String> fault(Cell cell) {
    Settings protocol = cell.protocolSettings();
    String type = cell.protocolPlugin().declaration().name();
    String split = protocol.written("split").map(Node::text).orElse("auto");
    boolean isRandom = protocol.written("order").map(Node::text).orElse("").equals("random");
    if (cell.protocol().drawsData()) {
      return Optional.of(type + " draws them in no order. Use learning-curve or holdout");
    }
    if (split.equals("shuffled") || split.equals("contiguous-by-class")) {
      return Optional.of(
          "'split: " + split + "' picks them by their class. Write 'split: contiguous'");
    }
    boolean inOrder =
        switch (type) {
          case "holdout", "leave-one-out" -> true;
          case "learning-curve" -> !isRandom || cell.protocol().keepsOrder();
          default -> cell.protocol().keepsOrder();
        };
    return inOrder
        ? Optional.empty()
        : Optional.of(
            "%s may draw them from anywhere in the recording. Use holdout or 'order: first', or write 'split: contiguous'"
                .formatted(isRandom ? "'order: random'" : type));
  }
}
