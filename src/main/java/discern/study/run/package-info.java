/** Reads each cell's subjects, makes their splits, and fits and scores the pipelines on them. */
package discern.study.run;
