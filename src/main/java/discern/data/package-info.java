/** Epochs with their labels and covariates, the ways to split them, and keyed random streams. */
package discern.data;
