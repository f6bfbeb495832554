/** Checks the stored rows of a result folder before a run adds to them. */
package discern.results.internal.verify;
