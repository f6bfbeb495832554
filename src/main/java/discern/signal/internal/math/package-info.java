/** Functions and transforms that both the spectra and the filters use. */
package discern.signal.internal.math;
