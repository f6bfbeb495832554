package discern.simulate;

import discern.config.Plugin;

/** A generator that a study can name in {@code data.simulate}. */
public interface GeneratorPlugin extends Plugin<Generator> {}
