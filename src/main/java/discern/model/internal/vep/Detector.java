package discern.model.internal.vep;

import discern.linalg.Matrix;

/** What a method has learned for one band. */
interface Detector {
  /**
   * How well each epoch (a row) matches each flickering class (a column). The epochs may be shorter
   * than those of the training set.
   */
  Matrix scores(Signals epochs);
}
