/** Checked access to the bytes of binary files. */
package discern.io.binary;
