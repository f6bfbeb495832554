/** Reads through MNE-Python the formats for which discern has no reader. */
package discern.io.internal.mne;
