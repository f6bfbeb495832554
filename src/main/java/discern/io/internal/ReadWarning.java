package discern.io.internal;

import discern.data.internal.Caveat;

/** What reading files can warn of. */
public enum ReadWarning implements Caveat.Kind {
  /** Channels or columns that are not EEG were left out, or kept because the study says so. */
  NOT_EEG,
  /** Channels that the file marks as bad are among the features. */
  BAD_CHANNELS,
  /** The file holds projectors that were not applied. */
  UNAPPLIED_PROJECTORS,
  /** A header disagrees with the data or the files that it describes. */
  STALE_HEADER,
  /** The clocks of a file's streams could not be aligned for certain. */
  CLOCK_OFFSETS,
  /** A file departs from its format in a way that may change what is read. */
  ODD_FILE,
  /** A column that is read as a feature looks like a clock or a counter. */
  LIKELY_COUNTER,
  /** A table's clock has holes or starts again. */
  CLOCK_GAPS,
  /** A table's clock runs at another rate than the study states. */
  CLOCK_RATE,
  /** It is unclear whether a table's first row is its header. */
  UNCLEAR_HEADER,
  /** A trigger channel's codes can be read as events in more than one way. */
  TRIGGER_CODES,
  /** Several events fall on one sample. */
  REPEATED_EVENTS,
  /** The columns onset and sample of a table of events disagree. */
  ONSET_MISMATCH,
  /** An event that rejects trials lies in none. */
  STRAY_REJECTION,
  /** Values of the group recur in several files. */
  GROUPS_JOINED,
  /** Two names are the same number, written in two ways. */
  SAME_NUMBER,
  /** Rows that an identifier ties together have one label, and are not kept together. */
  UNGROUPED_ROWS,
  /** Channels that may not be EEG are among the features. */
  SUSPECT_CHANNELS,
  /** Events of several streams or types have one label, and were merged. */
  MERGED_EVENTS,
  /** A steady stream of markers may send each event once, or hold its code. */
  STEADY_MARKERS,
  /** Annotations were taken as bad data because they start with "bad". */
  BAD_ANNOTATIONS,
  /** Windows that two classes claim were left out. */
  CONTESTED_WINDOWS,
  /** Most events of a table lie outside the recording. */
  EVENTS_OUTSIDE,
  /** A table is not Unicode, and its code page was guessed. */
  GUESSED_ENCODING,
  /** Two sessions or groups have nearly the same name. */
  SIMILAR_NAMES;

  /** Warns of something in a file that releases before 0.3.0 read otherwise. */
  public Caveat ofChangedReading(Object file, String message) {
    return ofNewDefault(Caveat.Since.V0_3, file + ": " + message);
  }
}
