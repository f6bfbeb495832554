package discern.signal;

import discern.api.Internal;
import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;

/**
 * The pass band and order of a band-pass filter, as a study states them for a step or for whole
 * recordings.
 */
@Internal
public record Band(Interval hertz, int order) {
  public static final Parameter<Interval> BAND =
      Parameter.required(
          "band",
          Type.interval().where("[low, high] in Hz with 0 < low < high", band -> band.from() > 0),
          "The pass band.");
  public static final Parameter<Integer> ORDER =
      Parameter.withDefault("order", Type.integer(1, 20), "4", "The order of each pass.");

  public static Band of(Settings settings) {
    return new Band(settings.get(BAND), settings.get(ORDER));
  }

  public Butterworth at(double sampleRate) {
    return Butterworth.bandPass(hertz, order, sampleRate);
  }
}
