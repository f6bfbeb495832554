/** Filters, windows, spectra and wavelets, on plain arrays. */
package discern.signal;
