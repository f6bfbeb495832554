/** Built-in metrics that are no part of the Java API. */
package discern.study.metric.internal;
