package discern.simulate;

import discern.data.Epochs;
import org.apache.commons.rng.UniformRandomProvider;

/** A source of independent labelled epochs. */
@FunctionalInterface
public interface Population {
  /** Draws {@code size} epochs, all classes together, using no randomness but the stream's. */
  Epochs draw(int size, UniformRandomProvider random);
}
