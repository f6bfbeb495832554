/** Questions about the data itself, whose answers are tables beside the scores. */
package discern.study.analysis;
