package discern.model;

/** Immutable settings that learn a rule. */
@FunctionalInterface
public interface Classifier {
  /** Learns from rows in which every class occurs, or throws a {@link FitException}. */
  Rule fit(Training training);
}
