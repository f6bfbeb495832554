/** The keys of the data block that have a structure of their own, each with its parser. */
package discern.io.internal.keys;
