/** One stored row, found again and recomputed without Spark. */
package discern.results.replay;
