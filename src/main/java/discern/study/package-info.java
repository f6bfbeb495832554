/** The study file, its cells, and the evaluation of one unit of work. */
package discern.study;
