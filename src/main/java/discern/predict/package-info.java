/** Scores files, arrays and live signals with a model that {@code discern fit} has saved. */
package discern.predict;
