package discern.model.features;

import discern.config.Settings;
import discern.data.Layout;

/** What steps ask of epochs that must be signals in time. */
final class TimeAxis {
  private TimeAxis() {}

  /** The sample rate, or a refusal of the step that needs one. */
  static double sampleRate(Layout layout, Settings step) {
    if (!layout.isTimed()) {
      throw step.refuse(
          step.definition()
              + " needs signals in time, but its input has no sample rate."
              + " Give data.sample-rate, or move it before the step that makes features.");
    }
    return layout.sampleRate();
  }

  /** Refuses a step that works along each channel, if a channel has a single value. */
  static void requirePoints(Layout layout, Settings step) {
    if (layout.length() < 2) {
      throw step.refuse(
          step.definition() + " needs signals, but its input has one value per channel.");
    }
  }
}
