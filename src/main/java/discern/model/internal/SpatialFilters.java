package discern.model.internal;

import discern.linalg.Matrix;

/** A fitted step that begins by mixing the channels into components. */
public interface SpatialFilters {
  /** A row of the channels' weights for each component. */
  Matrix filters();
}
