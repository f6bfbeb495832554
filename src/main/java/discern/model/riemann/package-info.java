/** Covariance matrices as points of a curved space, with the affine-invariant metric. */
package discern.model.riemann;
