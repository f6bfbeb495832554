/** Helpers for folds, hashes and warnings, which the readers and the engine share. */
package discern.data.internal;
