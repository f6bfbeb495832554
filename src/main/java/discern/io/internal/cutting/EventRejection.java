package discern.io.internal.cutting;

import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Settings;
import discern.data.internal.Caveat;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.internal.ReadWarning;
import discern.io.internal.events.LabelledEvent;
import discern.io.internal.events.Labelling;
import discern.io.internal.events.ReadLog;
import discern.io.internal.keys.AmbiguityKeys;
import discern.io.internal.keys.ClassMap;
import discern.io.internal.keys.Rejection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Drops trials that are repeated, claimed by two classes, rejected, or lack a needed field. */
record EventRejection(
    DataFile file, Settings data, Contents contents, Labelling labelling, ReadLog log) {
  /** Less than any sample, and more than onsets are off through rounding; in seconds. */
  private static final double SLACK = 1e-5;

  List<LabelledEvent> without(
      List<LabelledEvent> trials, Function<LabelledEvent, Optional<String>> reason) {
    List<LabelledEvent> kept = new ArrayList<>();
    for (LabelledEvent trial : trials) {
      reason
          .apply(trial)
          .ifPresentOrElse(why -> log.drop(trial.event(), why), () -> kept.add(trial));
    }
    return kept;
  }

  /** The trials that have a value in a field that a key names. */
  List<LabelledEvent> having(Parameter<Optional<String>> key, List<LabelledEvent> trials) {
    Optional<String> field = data.get(key);
    return field.isEmpty()
        ? trials
        : without(
            trials,
            trial -> {
              if (!trial.event().field(field.get()).orElse("").isBlank()) {
                return Optional.empty();
              }
              if (!DataKeys.dropsMissing(data)) {
                throw file.refuse(
                    "%s has no %s in '%s'.%s"
                        .formatted(
                            trial.event().place(),
                            key.name(),
                            field.get(),
                            DataKeys.OFFER_TO_DROP));
              }
              return Optional.of("it has no " + key.name());
            });
  }

  /** One trial for each sample at which some start, and none where their classes differ. */
  List<LabelledEvent> once(List<LabelledEvent> trials, double sampleRate) {
    Optional<AmbiguityKeys.Action> stated = data.get(AmbiguityKeys.REPEATED);
    Map<Long, LabelledEvent> firsts = new HashMap<>();
    Set<Long> disputed = new HashSet<>();
    List<LabelledEvent> repeats = new ArrayList<>();
    for (LabelledEvent trial : trials) {
      long sample = trial.event().sample(sampleRate);
      LabelledEvent first = firsts.putIfAbsent(sample, trial);
      if (first != null) {
        repeats.add(trial);
        if (!first.className().equals(trial.className())) {
          disputed.add(sample);
        }
      }
    }
    if (repeats.isEmpty() || stated.equals(Optional.of(AmbiguityKeys.Action.KEEP))) {
      return trials;
    }
    if (stated.isEmpty()) {
      log.caveats()
          .add(
              ReadWarning.REPEATED_EVENTS.ofNewDefault(
                  Caveat.Since.V0_2,
                  "%s: %d events fall on the sample of another, first %s, and at %d samples the classes differ. Their epochs would be copies, so one of each was kept, and none where the classes differ. Choose the events with data.classes or data.events, or write 'repeated: drop' or 'repeated: keep' under data."
                      .formatted(
                          file, repeats.size(), repeats.get(0).event().place(), disputed.size())));
    }
    Set<Long> seen = new HashSet<>();
    return without(
        trials,
        trial -> {
          long sample = trial.event().sample(sampleRate);
          if (disputed.contains(sample)) {
            return Optional.of("an event of another class falls on the same sample");
          }
          return seen.add(sample)
              ? Optional.empty()
              : Optional.of("it repeats an event at the same sample");
        });
  }

  /**
   * The windows that overlap no stretch of another class. A stretch that lies within another is the
   * exception to it, as a seizure is to being awake, and so keeps its windows.
   */
  List<LabelledEvent> uncontested(
      List<LabelledEvent> windows,
      List<LabelledEvent> stretches,
      double seconds,
      double sampleRate) {
    if (data.get(AmbiguityKeys.CONTESTED).orElse(null) == AmbiguityKeys.Action.KEEP) {
      return windows;
    }
    // Rounding may make neighbours overlap by a sample.
    double slack = 1.01 / sampleRate;
    Map<Integer, IntervalIndex> rivals = rivals(stretches, slack);
    List<LabelledEvent> kept =
        without(
            windows,
            window ->
                Optional.ofNullable(rivals.get(window.index()))
                    .filter(
                        own ->
                            own.meets(
                                window.event().onset() + slack,
                                window.event().onset() + seconds - slack))
                    .map(own -> "its window overlaps a stretch of another class"));
    if (kept.size() < windows.size() && !data.has(AmbiguityKeys.CONTESTED)) {
      log.caveats()
          .add(
              ReadWarning.CONTESTED_WINDOWS.ofChangedReading(
                  file,
                  "stretches of different classes overlap, and %d windows that two classes claim were left out. A stretch that lies within another keeps its windows. Write 'contested: drop' under data to confirm, or 'contested: keep'."
                      .formatted(windows.size() - kept.size())));
    }
    return kept;
  }

  /**
   * For each stretch, by its index, those of other classes that overlap it and do not enclose it.
   */
  private static Map<Integer, IntervalIndex> rivals(List<LabelledEvent> stretches, double slack) {
    List<LabelledEvent> sorted =
        stretches.stream()
            .filter(
                stretch -> stretch.event().duration() > 0 && !Double.isNaN(stretch.event().onset()))
            .sorted(Comparator.comparingDouble(stretch -> stretch.event().onset()))
            .toList();
    Map<Integer, List<Event>> rivals = new HashMap<>();
    BiConsumer<LabelledEvent, LabelledEvent> meet =
        (own, other) -> {
          Event a = own.event();
          Event b = other.event();
          boolean enclosed =
              b.onset() <= a.onset() + slack
                  && end(b) >= end(a) - slack
                  && b.duration() > a.duration() + 2 * slack;
          if (!enclosed && !own.className().equals(other.className())) {
            rivals.computeIfAbsent(own.index(), first -> new ArrayList<>()).add(b);
          }
        };
    for (int i = 0; i < sorted.size(); i++) {
      for (int j = i + 1;
          j < sorted.size() && sorted.get(j).event().onset() < end(sorted.get(i).event()) - slack;
          j++) {
        meet.accept(sorted.get(i), sorted.get(j));
        meet.accept(sorted.get(j), sorted.get(i));
      }
    }
    return rivals.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, own -> intervals(own.getValue())));
  }

  private static double end(Event event) {
    return event.onset() + event.duration();
  }

  /** The trials that carry no event or flag that {@code reject} names. */
  List<LabelledEvent> unrejected(List<LabelledEvent> trials, SampleRange epoch) {
    Rejection rejection = Rejection.of(data).orElse(null);
    if (rejection == null) {
      return trials;
    }
    double end = epoch.sampleRate() > 0 ? (double) epoch.end() / epoch.sampleRate() : 0;
    Interval seconds =
        rejection
            .seconds()
            .orElse(new Interval(Math.min(0, epoch.start()), Math.max(end, 2 * SLACK)));
    IntervalIndex rejecting = intervals(labelling.rejecting());
    if (contents instanceof Contents.Continuous && rejection.seconds().isEmpty()) {
      warnOfStrays(seconds);
    }
    return without(
        trials,
        trial -> {
          Event event = trial.event();
          String flag = ClassMap.plain(rejection.flag().flatMap(event::field).orElse(""));
          if (!flag.matches("|0|false")) {
            return Optional.of("it is flagged in '" + rejection.flag().orElseThrow() + "'");
          }
          IntervalIndex near =
              contents instanceof Contents.Segmented cut
                  ? intervals(
                      Stream.concat(
                              Stream.of(event), cut.segments().get(trial.index()).later().stream())
                          .filter(labelling::rejects)
                          .toList())
                  : rejecting;
          return near.meets(
                  event.onset() + seconds.from() + SLACK, event.onset() + seconds.to() - SLACK)
              ? Optional.of("it carries the event " + String.join(" or ", rejection.events()))
              : Optional.empty();
        });
  }

  private static IntervalIndex intervals(List<Event> events) {
    return new IntervalIndex(events, Event::onset, event -> Math.max(event.duration(), 2 * SLACK));
  }

  /** An instant outside every epoch could belong to the trial before it or to the one after. */
  private void warnOfStrays(Interval seconds) {
    IntervalIndex epochs =
        new IntervalIndex(
            labelling.candidates(),
            event -> event.onset() + seconds.from(),
            event -> seconds.to() - seconds.from());
    List<Event> strays =
        labelling.rejecting().stream()
            .filter(
                event ->
                    event.duration() == 0
                        && !epochs.meets(event.onset() + SLACK, event.onset() + 2 * SLACK))
            .toList();
    if (!strays.isEmpty() && !data.has(DataKeys.WINDOWS)) {
      file.warn(
          ReadWarning.STRAY_REJECTION,
          "%d of the events that data.reject names, first %s, have no duration and lie in no epoch, so they drop no trial. Say where they lie from their trial's event, as with 'seconds: [-2, 0.1]' under reject."
              .formatted(strays.size(), strays.get(0).place()));
    }
  }
}
