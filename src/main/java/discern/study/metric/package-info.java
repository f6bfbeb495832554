/** The metrics that a study can compute for a fitted pipeline. */
package discern.study.metric;
