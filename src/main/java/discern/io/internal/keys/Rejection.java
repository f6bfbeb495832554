package discern.io.internal.keys;

import discern.config.Declaration;
import discern.config.Interval;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The amplitudes past which an epoch is dropped, and what else drops it.
 *
 * @param events those that drop the trial that they overlap
 * @param seconds where they count, from the trial's event; by default from there through the epoch
 * @param flag a field that drops the trial unless it is 0, false or empty
 */
public record Rejection(
    double peakToPeak,
    double absolute,
    double flat,
    List<String> events,
    Optional<Interval> seconds,
    Optional<String> flag) {
  public static final Parameter<Optional<Node>> REJECT =
      Parameter.optional(
          "reject",
          Type.node("limits such as {peak-to-peak: 100}").withCanonical(Node::canonical),
          "Drops epochs by amplitude, in µV: `peak-to-peak`, `absolute` or `flat`; or those that carry one of `events`, or a `flag`.");

  private static final Parameter<Optional<Double>> PEAK_TO_PEAK =
      Parameter.optional("peak-to-peak", Type.positive(), "The largest range of a channel.");
  private static final Parameter<Optional<Double>> ABSOLUTE =
      Parameter.optional("absolute", Type.positive(), "The largest distance from zero.");
  private static final Parameter<Optional<Double>> FLAT =
      Parameter.optional("flat", Type.positive(), "The smallest range of a channel.");
  private static final Parameter<Optional<List<String>>> EVENTS =
      Parameter.optional("events", ClassMap.LABEL.distinctList(), "");
  private static final Parameter<Optional<Interval>> SECONDS =
      Parameter.optional("seconds", Type.interval(), "");
  private static final Parameter<Optional<String>> FLAG =
      Parameter.optional("flag", Type.text(), "");
  private static final Declaration DECLARATION =
      Declaration.of("reject", "", PEAK_TO_PEAK, ABSOLUTE, FLAT, EVENTS, SECONDS, FLAG);

  public static Optional<Rejection> of(Settings data) {
    return data.get(REJECT).map(node -> read(node, data));
  }

  private static Rejection read(Node node, Settings data) {
    Settings keys = Settings.read(DECLARATION, node, data.catalogue());
    if (Stream.of(PEAK_TO_PEAK, ABSOLUTE, FLAT, EVENTS, FLAG).noneMatch(keys::has)) {
      throw keys.refuse("reject needs peak-to-peak, absolute or flat; or events, or flag.");
    }
    if (keys.has(SECONDS) && !keys.has(EVENTS)) {
      throw keys.refuse(
          SECONDS, "'seconds' says where reject's events count, so it needs 'events'.");
    }
    return new Rejection(
        keys.get(PEAK_TO_PEAK).orElse(Double.POSITIVE_INFINITY),
        keys.get(ABSOLUTE).orElse(Double.POSITIVE_INFINITY),
        keys.get(FLAT).orElse(0.0),
        keys.get(EVENTS).orElse(List.of()),
        keys.get(SECONDS),
        keys.get(FLAG));
  }

  /** Why an epoch, whose channels take turns, is dropped, if it is. */
  public Optional<String> reason(double[] epoch, int channels) {
    for (int c = 0; c < channels; c++) {
      double low = epoch[c];
      double high = epoch[c];
      for (int i = c; i < epoch.length; i += channels) {
        low = Math.min(low, epoch[i]);
        high = Math.max(high, epoch[i]);
      }
      if (high - low > peakToPeak) {
        return Optional.of("a channel exceeds " + Interval.plain(peakToPeak) + " peak to peak");
      }
      if (Math.max(high, -low) > absolute) {
        return Optional.of("a channel exceeds ±" + Interval.plain(absolute));
      }
      if (high - low < flat) {
        return Optional.of("a channel is flat, below " + Interval.plain(flat) + " peak to peak");
      }
    }
    return Optional.empty();
  }
}
