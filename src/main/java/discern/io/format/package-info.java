/** One reader per file format. */
package discern.io.format;
