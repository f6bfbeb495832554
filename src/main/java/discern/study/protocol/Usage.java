package discern.study.protocol;

import discern.api.Supported;
import discern.config.Parameter;
import java.util.Optional;

/** How a study used its protocol, over all its cells, in words for a methods section. */
@Supported
public interface Usage {
  /** The protocol's name as the study writes it. */
  String name();

  /** The training sizes, such as "25 to 1,000". */
  String sizes();

  /** The number of splits at a size, such as "50". */
  String repetitions();

  /** A key's values, such as "5 or 10"; empty if it is neither written nor has a default. */
  String values(Parameter<?> key);

  /** A key's value if that is a block of keys, such as "mcse 0.001, max 5000". */
  Optional<String> block(Parameter<?> key);

  /** The other keys that are written, in brackets after a space; empty if there are none. */
  String keysBut(Parameter<?>... keys);

  /** Whether {@code data.test} gives the test set. */
  boolean hasDeclaredTestSet();

  /** A sentence that is true of any protocol. */
  default String plainSentence() {
    return "Training sets of %s trials were made by the protocol %s%s."
        .formatted(sizes(), name(), keysBut());
  }
}
