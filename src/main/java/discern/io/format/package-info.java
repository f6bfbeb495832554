/** The readers of EEG formats, which say themselves what their channels and events are. */
package discern.io.format;
