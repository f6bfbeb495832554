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
}
