package discern.io;

import discern.data.Covariates;
import discern.data.Layout;
import discern.linalg.Matrix;
import java.util.List;
import java.util.function.IntFunction;

/** What a file holds, before channels are chosen and epochs are cut. */
public sealed interface Contents {
  /** A labelled moment in a recording; samples count from 0. */
  record Event(long sample, String label) {}

  /**
   * A continuous recording.
   *
   * @param channel gives a channel's samples
   */
  record Continuous(
      List<String> channelNames,
      double sampleRate,
      IntFunction<double[]> channel,
      List<Event> events)
      implements Contents {}

  /** Epochs already cut, or the rows of a feature table. */
  record Segmented(Matrix rows, Layout layout, List<String> labels, Covariates covariates)
      implements Contents {}
}
