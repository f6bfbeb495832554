package discern.study.protocol;

import discern.config.Plugin;

/** A protocol that a study can name in {@code protocol.type}. */
public interface ProtocolPlugin extends Plugin<Protocol> {}
