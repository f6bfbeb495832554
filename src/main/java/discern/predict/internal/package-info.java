/** Fits one pipeline for use, keeps it in a model file, and scores new data with it. */
package discern.predict.internal;
