/** The result folder: its tables, what is derived from them, and the record of the run. */
package discern.results;
