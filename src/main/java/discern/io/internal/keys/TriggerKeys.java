package discern.io.internal.keys;

import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Place;
import discern.config.Settings;
import discern.config.Type;
import java.util.List;
import java.util.Optional;

/**
 * What {@code data.trigger} says of how codes become events.
 *
 * @param shortest the least distance between two events, in samples
 */
public record TriggerKeys(
    Optional<Steps> steps, Optional<Long> mask, Optional<Long> idle, Optional<Integer> shortest) {
  /** Which changes of the code are events. */
  public enum Steps {
    RISING,
    ANY
  }

  private static final Parameter<Optional<Steps>> STEPS =
      Parameter.optional("steps", Type.choice(Steps.class), "");
  private static final Parameter<Optional<Long>> MASK =
      Parameter.optional(
          "mask",
          Type.longInteger().where("a whole number above 0, such as 255 or 0xFF", bits -> bits > 0),
          "");
  private static final Parameter<Optional<Long>> IDLE =
      Parameter.optional("idle", Type.longInteger(), "");
  private static final Parameter<Optional<Integer>> SHORTEST =
      Parameter.optional("shortest", Type.integer(1), "");
  private static final Declaration DECLARATION =
      Declaration.of("trigger", "", STEPS, MASK, IDLE, SHORTEST);

  public static TriggerKeys of(Settings data) {
    Node node =
        data.get(AmbiguityKeys.TRIGGER)
            .orElse(new Node.Mapping(List.of(), new Place("trigger", 0)));
    Settings keys = Settings.read(DECLARATION, node, data.catalogue());
    return new TriggerKeys(keys.get(STEPS), keys.get(MASK), keys.get(IDLE), keys.get(SHORTEST));
  }
}
