/** Measures of performance, tests and intervals. */
package discern.stats;
