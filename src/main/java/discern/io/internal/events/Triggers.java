package discern.io.internal.events;

import discern.config.Settings;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.internal.ReadWarning;
import discern.io.internal.keys.ClassMap;
import discern.io.internal.keys.FieldKeys;
import discern.io.internal.keys.TriggerKeys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Finds the events in a code for each sample. On a trigger channel they are the steps to a higher
 * code, as for {@code mne.find_events}; on a marker that software wrote, all steps to a code.
 */
public final class Triggers {
  /** The bits of a parallel port, above which amplifiers keep their response buttons. */
  private static final long LOW_BYTE = 0xFF;

  private final DataFile file;
  private final String source;
  private final double sampleRate;
  private final TriggerKeys keys;
  private final Predicate<String> listed;
  private final boolean listsClasses;
  private final boolean rising;
  private final List<Level> levels = new ArrayList<>();
  private final double idle;
  private final boolean states;
  private final Map<String, List<Level>> ambiguities = new LinkedHashMap<>();
  private boolean skipsCodes;

  /** A code that holds from one sample up to another. */
  private record Level(double code, int start, int end) {
    int length() {
      return end - start;
    }

    /** Whether this code has all of another's bits. */
    boolean covers(double other) {
      return code > 0 && other > 0 && ((long) code & (long) other) == other;
    }
  }

  /** {@code port} tells whether the codes are those of an amplifier's trigger channel. */
  Triggers(
      DataFile file,
      Settings data,
      String source,
      double[] codes,
      double sampleRate,
      boolean port) {
    this.file = file;
    this.source = source;
    this.sampleRate = sampleRate;
    this.keys = TriggerKeys.of(data);
    this.listed = DataKeys.namedByClasses(data);
    this.listsClasses = data.has(ClassMap.CLASSES);
    this.rising = keys.steps().map(steps -> steps == TriggerKeys.Steps.RISING).orElse(port);
    for (int start = 0, t = 1; t <= codes.length; t++) {
      if (t == codes.length || Double.compare(masked(codes[t]), masked(codes[start])) != 0) {
        file.requireRoomForEvents(levels.size() / 2 + 1L);
        levels.add(new Level(masked(codes[start]), start, t));
        start = t;
      }
    }
    this.idle =
        keys.idle()
            .map(level -> masked((double) level))
            .orElseGet(() -> rising ? idleLevel(codes.length) : 0);
    // Where labels come from elsewhere, a class called 0 says nothing of these codes.
    this.states =
        !rising
            && !data.has(DataKeys.LABEL)
            && !data.has(DataKeys.LABEL_FILE)
            && !file.fields().containsKey(FieldKeys.LABEL_PLACEHOLDER)
            && keys.idle().isEmpty()
            && (listsClasses ? listed.test("0") : holdsTwoStates(data));
  }

  /**
   * Whether 0 and one other code take turns, each for an epoch or longer, in a subject's only file.
   * Without 0 there would be one class.
   */
  private boolean holdsTwoStates(Settings data) {
    double samples =
        data.get(DataKeys.EPOCH).map(epoch -> epoch.to() * sampleRate).orElse(Double.NaN);
    return !data.get(DataKeys.FILES).replace("{subject}", "").matches("(?s).*[{*].*")
        && !data.has(DataKeys.TEST)
        && levels.size() > 3
        && samples > 1
        && levels.stream().map(Level::code).distinct().count() == 2
        && levels.stream().anyMatch(level -> level.code() == 0)
        && levels.subList(1, levels.size() - 1).stream()
            .allMatch(level -> level.length() >= Math.floor(samples));
  }

  /** The events of a column or variable of markers, which is taken to start from 0. */
  public static List<Event> ofMarker(
      DataFile file, Settings data, String name, double[] codes, double sampleRate) {
    Triggers triggers = new Triggers(file, data, name, codes, sampleRate, false);
    List<Event> events = triggers.events(true);
    triggers.warn();
    return events;
  }

  private double masked(double code) {
    return keys.mask().isPresent() && !Double.isNaN(code)
        ? (double) (Math.round(code) & keys.mask().get())
        : code + 0.0;
  }

  /** The code of most samples, if the channel never comes back to 0. */
  private double idleLevel(int samples) {
    Map<Double, Integer> held = new HashMap<>();
    for (int i = 0; i < levels.size(); i++) {
      if (levels.get(i).code() == 0 && i > 0 && i < levels.size() - 1) {
        return 0;
      }
      held.merge(levels.get(i).code(), levels.get(i).length(), Integer::sum);
    }
    return levels.size() < 3
        ? 0
        : held.entrySet().stream()
            .filter(entry -> entry.getValue() > samples / 2)
            .mapToDouble(Map.Entry::getKey)
            .findFirst()
            .orElse(0);
  }

  private boolean isIdle(double code) {
    return Double.isNaN(code) || (!states && (code == 0 || code == idle));
  }

  /** {@code initial} tells whether a code at the first sample is an event. */
  List<Event> events(boolean initial) {
    List<Level> onsets = new ArrayList<>();
    for (int i = 0; i < levels.size(); i++) {
      Level level = levels.get(i);
      if (i == 0 ? initial && !isIdle(level.code()) : isOnset(i)) {
        onsets.add(level);
      } else if (i > 0 && Math.abs(level.code()) > 0 && mayHaveClass(level.code())) {
        skipsCodes = true;
      }
    }
    List<Event> events = new ArrayList<>();
    int shortest = keys.shortest().orElse(rising ? 2 : 1);
    for (int i = 0; i < onsets.size(); i++) {
      Level level = onsets.get(i);
      Level next = onsets.get(Math.min(i + 1, onsets.size() - 1));
      int distance = i + 1 < onsets.size() ? next.start() - level.start() : Integer.MAX_VALUE;
      if (distance == 1
          && keys.shortest().isEmpty()
          && (rising || (next.covers(level.code()) && next.length() > 1))) {
        noteAmbiguity(
            level,
            "last one sample and lead straight into another code, as when a port's bits rise a sample apart. "
                + (rising
                    ? "Only the later code was taken."
                    : "Each was taken as an event, perhaps of a wrong class.")
                + " Write 'trigger: {shortest: 2}' under data for the later code alone, or {shortest: 1} for both.");
      }
      if (distance >= shortest) {
        events.add(
            Event.at(level.start() / sampleRate, 0, "")
                .withNames(names(level.code()))
                .withType(source));
      } else {
        skipsCodes = true;
      }
    }
    return events;
  }

  private boolean isOnset(int i) {
    Level level = levels.get(i);
    Level before = levels.get(i - 1);
    if (isIdle(level.code())) {
      return false;
    }
    checkCode(level, before);
    if (isIdle(before.code()) || Math.abs(level.code()) > Math.abs(before.code())) {
      return true;
    }
    // Bits that came on top of a held code have gone again, or the held code has gone from under
    // them.
    double held = i > 1 ? levels.get(i - 2).code() : 0;
    boolean released =
        before.covers(level.code())
            && before.covers(held)
            && (level.code() == held || level.code() == before.code() - held);
    if (!rising
        && released
        && before.code() > LOW_BYTE
        && level.code() <= LOW_BYTE
        && mayHaveClass(level.code())) {
      noteAmbiguity(
          level,
          "come back after a higher bit, such as a response button, and so count twice. Write 'trigger: {mask: 255}' under data to leave such bits out.");
    } else if (rising
        && !released
        && (level.length() > 1 || !before.covers(level.code()))
        && keys.steps().isEmpty()
        && mayHaveClass(level.code())) {
      noteAmbiguity(
          level,
          "follow a higher code without a pause. As in MNE they are no events, so trials may be missing. Write 'trigger: {steps: any}' under data to take them, or {steps: rising} to confirm.");
    }
    return !rising;
  }

  private void checkCode(Level level, Level before) {
    if (keys.mask().isEmpty()
        && !isIdle(before.code())
        && level.covers(before.code())
        && !mayHaveClass(level.code())
        && !mayHaveClass(before.code())
        && mayHaveClass(level.code() - before.code())) {
      noteAmbiguity(
          level,
          "are a class's code on top of other bits that were still held, so their trials are lost. Say which bits count, as with 'trigger: {mask: 255}' under data.");
    }
    if (rising && level.code() < 0 && idle == 0 && !listed.test(Event.text(level.code()))) {
      noteAmbiguity(
          level,
          "are negative, as when the highest bit is read as a sign. Write 'trigger: {mask: 0xFFFF}' under data to read them without one, or name them in data.classes.");
    }
    if (keys.idle().isEmpty()
        && idle != 0
        && before.code() == idle
        && (Math.abs(level.code()) < Math.abs(idle) || listed.test(Event.text(idle)))) {
      noteAmbiguity(
          level,
          "leave the level %s, which the channel holds most of the time and which was taken as idle, so that it is no event itself. Write 'trigger: {idle: %<s}' under data to confirm, or {idle: 0, steps: any}."
              .formatted(Event.text(idle)));
    }
  }

  /** The code, then the bits that it adds to the idle level. */
  private List<String> names(double code) {
    return new Level(code, 0, 0).covers(idle)
        ? List.of(Event.text(code), Event.text(code - idle))
        : List.of(Event.text(code));
  }

  private boolean mayHaveClass(double code) {
    return !listsClasses || names(code).stream().anyMatch(listed);
  }

  private void noteAmbiguity(Level level, String what) {
    ambiguities.computeIfAbsent(what, w -> new ArrayList<>()).add(level);
  }

  /** Whether taking every step to a code other than 0 would have given other trials. */
  boolean skipsCodes() {
    return skipsCodes && keys.steps().isEmpty();
  }

  /** Warns of what {@link #events} had to decide. */
  void warn() {
    ambiguities.forEach(
        (what, seen) ->
            file.warn(
                ReadWarning.TRIGGER_CODES,
                "in '%s', %d codes (the first is %s at %s s) %s"
                    .formatted(
                        DataFile.excerpt(source),
                        seen.size(),
                        Event.text(seen.get(0).code()),
                        Event.text(Math.rint(seen.get(0).start() / sampleRate * 1e3) / 1e3),
                        what)));
  }
}
