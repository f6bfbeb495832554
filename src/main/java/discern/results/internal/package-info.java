/** Helpers that the inference, prose and derived tables share. */
package discern.results.internal;
