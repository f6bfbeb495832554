/** Dense matrices, their factorizations, and the BLAS that computes them. */
package discern.linalg;
