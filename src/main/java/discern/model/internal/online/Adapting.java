package discern.model.internal.online;

/**
 * Marks a step or classifier whose fit is {@link Adaptive}, so that a study can check that its test
 * sets are stretches of time.
 */
public interface Adapting {}
