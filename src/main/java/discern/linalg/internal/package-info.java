/** Matrix routines that only built-in methods use. */
package discern.linalg.internal;
