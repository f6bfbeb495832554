/** Runs a study on Spark: planning, fan-out and commits. */
package discern.spark;
