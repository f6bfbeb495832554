/** Finds each subject's files, and reads the tables of events and channels beside them. */
package discern.io.internal.files;
