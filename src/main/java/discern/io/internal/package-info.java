/** What all readers share: the comparison of names, units, and the kinds of warning. */
package discern.io.internal;
