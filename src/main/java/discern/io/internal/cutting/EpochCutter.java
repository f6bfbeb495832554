package discern.io.internal.cutting;

import discern.config.Interval;
import discern.config.Parameter;
import discern.io.Event;
import discern.io.internal.events.LabelledEvent;
import discern.linalg.Matrix;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Takes the samples around events out of a file's contents. */
interface EpochCutter {
  /** The part of a sample by which times between samples may be off through rounding. */
  double SLACK = 0.01;

  /** Where an event lies: at its nearest sample or, if samples are made anew, at its exact time. */
  static double place(Event event, double sampleRate, boolean resampled) {
    return resampled || Double.isNaN(event.onset())
        ? event.onset() * sampleRate
        : (double) event.sample(sampleRate);
  }

  /** The window that a key asks for or, without one, the file's own; refuses an impossible one. */
  SampleRange window(Parameter<?> key, Optional<Interval> seconds, double sampleRate);

  /** Why a trial does not have this window, if it does not. */
  Optional<String> obstacle(LabelledEvent trial, SampleRange window);

  /**
   * A row per trial, with all channels of one sample adjacent, in the file's units. What is missing
   * is NaN if the study drops it, and refused if not. Channels are resampled to the rate of the
   * window.
   */
  Matrix cut(
      List<LabelledEvent> trials,
      int[] channels,
      SampleRange window,
      Optional<StudyFilters> filter);

  /** The sample of a trial's event in its recording, if that is known. */
  OptionalLong position(LabelledEvent trial, double sampleRate);

  /** See {@link discern.io.Loaded#prints}; the trials have been cut from these channels. */
  List<long[]> prints(List<LabelledEvent> trials, int[] channels);
}
