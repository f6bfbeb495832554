package discern.linalg.internal;

import discern.linalg.Matrix;

/**
 * What LDA needs of a pooled scatter of features and covariates, had without forming it.
 *
 * @param covariateRows the scatter's last rows, one for each covariate
 * @param floor no eigenvalue of the scatter is lower
 */
public record SolvedScatter(
    InverseRoot inverse, double[] diagonal, Matrix covariateRows, double floor) {}
