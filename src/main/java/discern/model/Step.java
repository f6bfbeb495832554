package discern.model;

/** Immutable settings that learn a transform of epochs. */
@FunctionalInterface
public interface Step {
  /** Learns from training rows, or throws a {@link FitException}. */
  Transform fit(Training training);
}
