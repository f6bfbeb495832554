/** Statistical analyses of the data itself, whose results are tables beside the scores. */
package discern.study.analysis;
