package discern.io.internal.events;

import discern.config.Declaration;
import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.internal.keys.SpellerKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Cuts labelled stretches into windows of equal length. Both numbers are in seconds. */
public record SlidingWindows(double seconds, double step) {
  /** The type of a stretch that is a run of one value, and no annotation. */
  public static final String RUN = "run of samples";

  /** In samples: what rounding may be off by, and more than any recording has. */
  private static final double SLACK = 0.005;

  private static final double FARTHEST = 1e12;

  private static final Parameter<Double> SECONDS =
      Parameter.required("seconds", Type.positive(), "");
  private static final Parameter<Optional<Double>> STEP =
      Parameter.optional("step", Type.positive(), "");
  private static final Declaration DECLARATION = Declaration.of("windows", "", SECONDS, STEP);

  public static Optional<SlidingWindows> of(Settings data) {
    if (data.has(DataKeys.WINDOWS) && data.has(DataKeys.EPOCH)) {
      throw data.refuse(
          DataKeys.WINDOWS, "windows takes the place of epoch. Leave one of them out.");
    }
    if (data.has(DataKeys.WINDOWS) && data.has(SpellerKeys.SPELLER)) {
      throw data.refuse(
          SpellerKeys.SPELLER,
          "a speller has an epoch for each flash. Write data.epoch in place of data.windows.");
    }
    return data.get(DataKeys.WINDOWS)
        .map(node -> Settings.read(DECLARATION, node, data.catalogue()))
        .map(
            keys ->
                new SlidingWindows(keys.get(SECONDS), keys.get(STEP).orElse(keys.get(SECONDS))));
  }

  /** A window, from its start. */
  public Interval epoch() {
    return new Interval(0, seconds);
  }

  /**
   * The windows that lie wholly within each stretch, each as an event at its start.
   *
   * @param place gives the position of an event, in samples
   * @param samples the length of the recording
   */
  public List<LabelledEvent> cut(
      List<LabelledEvent> stretches,
      ToDoubleFunction<Event> place,
      long samples,
      double sampleRate,
      DataFile file,
      ReadLog log) {
    double length = Math.rint(seconds * sampleRate);
    double stride = step == seconds ? length : step * sampleRate;
    if (stride < 1) {
      throw file.refuse(
          "a step of %s s in data.windows is less than a sample at %s Hz."
              .formatted(Event.text(step), Event.text(sampleRate)));
    }
    if (!stretches.isEmpty()
        && stretches.stream().allMatch(stretch -> stretch.event().duration() == 0)) {
      throw file.refuse(
          "its events have no duration, so there is no stretch to cut windows from. Cut at each event with data.epoch, or name a column or channel of states with data.label.");
    }
    List<LabelledEvent> windows = new ArrayList<>();
    for (LabelledEvent stretch : stretches) {
      Event whole = stretch.event();
      double first = place.applyAsDouble(whole);
      double end =
          Math.min(
              (double) samples,
              place.applyAsDouble(whole.withTime(whole.onset() + whole.duration(), 0)));
      int before = windows.size();
      for (long k = (long) Math.ceil(Math.max(0, -first) / stride); first > -FARTHEST; k++) {
        double start = first + Math.floor((double) k * stride + 0.5);
        if (!(start + length <= end + SLACK)) {
          break;
        }
        file.requireRoomForEvents(windows.size() + 1L);
        windows.add(
            new LabelledEvent(
                stretch.index(), whole.withTime(start / sampleRate, 0), stretch.className()));
      }
      if (windows.size() == before) {
        log.drop(whole, "its stretch is shorter than a window");
      }
    }
    return windows;
  }
}
