package discern.simulate;

import discern.api.Supported;
import org.apache.commons.rng.UniformRandomProvider;

/** Makes the population that one repetition's epochs are drawn from. It is immutable. */
@FunctionalInterface
@Supported
public interface Generator {
  /**
   * The population of one repetition. A generator whose parameters are fixed ignores the stream.
   */
  Population population(UniformRandomProvider random);
}
