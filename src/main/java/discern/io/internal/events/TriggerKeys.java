package discern.io.internal.events;

import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.io.internal.choice.AmbiguityKeys;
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
    return data.get(AmbiguityKeys.TRIGGER)
        .map(node -> Settings.read(DECLARATION, node, data.catalogue()))
        .map(
            keys ->
                new TriggerKeys(
                    keys.get(STEPS), keys.get(MASK), keys.get(IDLE), keys.get(SHORTEST)))
        .orElseGet(
            () ->
                new TriggerKeys(
                    Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty()));
  }
}
