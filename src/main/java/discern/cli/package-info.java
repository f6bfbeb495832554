/** The command line. */
package discern.cli;
