package discern.io;

import discern.api.Internal;
import discern.config.Interval;
import discern.io.internal.Names;
import discern.io.internal.keys.ClassMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/**
 * A labelled moment in a recording, or what is known of an epoch or a table's row.
 *
 * @param onset in seconds from the first sample; NaN if nothing was recorded at its time
 * @param type the kind of marker, or the channel or variable that it was found in
 * @param names its label, then any other spelling by which a study may ask for it
 * @param fields further values by name; a missing one is empty
 * @param place where a user finds it, such as "row 12"
 */
@Internal
public record Event(
    double onset,
    double duration,
    String type,
    List<String> names,
    Map<String, String> fields,
    String place) {

  /** The label of a point at which a recording was interrupted. */
  public static final String BOUNDARY = "boundary";

  private static final Pattern MARK =
      Pattern.compile("(?is)boundary|new segment/.*|edge boundary|bad([_ /].*)?");
  private static final Pattern BREAK =
      Pattern.compile("(?is)((edge|bad) )?boundary|new segment/.*");

  public static Event at(double onset, double duration, String label) {
    String place = "the event at " + Interval.plain(Math.rint(onset * 1e3) / 1e3) + " s";
    return new Event(onset, duration, "", List.of(label), Map.of(), place);
  }

  /** The event of an epoch already cut, or of a table's row. */
  public static Event of(String place, List<String> names, Map<String, String> fields) {
    return new Event(0, 0, "", names, fields, place);
  }

  /**
   * An event wherever a marker changes to a value other than zero.
   *
   * @param before the value taken to precede the first
   * @param fields gives the fields of the event at a sample
   */
  public static List<Event> changes(
      DataFile file,
      String source,
      double[] marker,
      double before,
      double sampleRate,
      IntFunction<Map<String, String>> fields) {
    List<Event> events = new ArrayList<>();
    double previous = before;
    for (int t = 0; t < marker.length; t++) {
      if (marker[t] != 0 && marker[t] != previous && !Double.isNaN(marker[t])) {
        file.requireRoomForEvents(events.size() + 1L);
        events.add(
            at(t / sampleRate, 0, text(marker[t])).withType(source).withFields(fields.apply(t)));
      }
      previous = marker[t];
    }
    return events;
  }

  /** A number as a label or a field; empty if it is not finite. */
  public static String text(double value) {
    return Double.isFinite(value) ? Interval.plain(value) : "";
  }

  /** Fields with the given names. */
  public static Map<String, String> fields(List<String> names, Function<String, String> value) {
    Map<String, String> fields = new HashMap<>();
    names.forEach(name -> fields.put(name, value.apply(name)));
    return fields;
  }

  public String label() {
    return names.get(0);
  }

  /** The nearest sample. Onsets are kept to the microsecond, so that ties fall as in MNE. */
  public long sample(double sampleRate) {
    return (long) Math.rint(Math.rint(onset * 1e6) / 1e6 * sampleRate);
  }

  /**
   * Whether it marks an interruption or a stretch of bad data. In a column of markers, which has no
   * stretches, "bad" is a label like any other.
   */
  public boolean isMark() {
    boolean annotation = type.isEmpty() || label().startsWith(type + "/");
    return annotation ? MARK.matcher(label()).matches() : label().equalsIgnoreCase(BOUNDARY);
  }

  /** Whether it marks a point at which samples from different times meet. */
  public boolean isBreak() {
    return isMark() && BREAK.matcher(label()).matches();
  }

  public boolean isCalled(String name) {
    String wanted = ClassMap.plain(name);
    return type.equals(name) || names.stream().map(ClassMap::plain).anyMatch(wanted::equals);
  }

  /** A field, whatever the case of its name. */
  public Optional<String> field(String name) {
    return Names.lookUp(fields, name);
  }

  public Event withType(String other) {
    return new Event(onset, duration, other, names, fields, place);
  }

  public Event withNames(List<String> others) {
    return new Event(onset, duration, type, others, fields, place);
  }

  public Event withFields(Map<String, String> others) {
    return new Event(onset, duration, type, names, others, place);
  }

  public Event withTime(double start, double seconds) {
    return new Event(start, seconds, type, names, fields, place);
  }
}
