/** Formulas that are no part of the API. */
package discern.stats.internal;
