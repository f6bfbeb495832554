/** The ways to make training and test sets. */
package discern.study.protocol;
