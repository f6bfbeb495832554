/** Turns a cell into work, and one unit of work into outcomes. */
package discern.study.run;
