/** What the code that runs a study on Spark needs to know of the work that executors share. */
package discern.study.run.internal;
