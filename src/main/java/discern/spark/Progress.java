package discern.spark;

import discern.api.Internal;

/** A listener that is told, many times a second, how much of a run is done. */
@FunctionalInterface
@Internal
public interface Progress {
  Progress SILENT = (share, finishedFits, plannedFits) -> {};

  /** {@code share} is the part of the estimated work that is done, from 0 to 1. */
  void update(double share, long finishedFits, long plannedFits);
}
