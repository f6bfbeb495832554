/** Files wherever Hadoop's FileSystem reaches, and the recordings and tables in them. */
package discern.io;
