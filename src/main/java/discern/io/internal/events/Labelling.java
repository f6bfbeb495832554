package discern.io.internal.events;

import discern.config.Settings;
import discern.config.Spelling;
import discern.config.internal.Listing;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.internal.ReadWarning;
import discern.io.internal.channels.ChannelChoice;
import discern.io.internal.keys.ClassMap;
import discern.io.internal.keys.EventFields;
import discern.io.internal.keys.FieldKeys;
import discern.io.internal.keys.Rejection;
import discern.io.internal.keys.SpellerKeys;
import discern.io.internal.keys.TargetKeys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides which of a file's events start an epoch, and of which class. */
public final class Labelling {
  private final DataFile file;
  private final Settings data;
  private final Contents contents;
  private final ChannelChoice channels;
  private final Optional<ClassMap> classes;
  private final Optional<String> labelField;
  private final Optional<Pattern> pattern;
  private final List<String> types;
  private final BitSet eventChannels = new BitSet();
  private final List<Event> events;
  private final Optional<String> fileLabel;
  private final List<String> rejecting;
  private final List<Event> marks = new ArrayList<>();
  private final List<LabelledEvent> unlabelled = new ArrayList<>();
  private final int[] chosen;
  private final ReadLog log;

  /** Adds the events that it leaves out to the log. */
  public Labelling(
      DataFile file, Settings data, Contents contents, ChannelChoice channels, ReadLog log) {
    this.file = file;
    this.data = data;
    this.contents = contents;
    this.channels = channels;
    this.log = log;
    this.classes = data.get(ClassMap.CLASSES);
    this.labelField = EventFields.labelField(data);
    this.pattern = data.get(FieldKeys.LABEL_PATTERN);
    this.fileLabel = Optional.ofNullable(file.fields().get(FieldKeys.LABEL_PLACEHOLDER));
    this.types = data.get(DataKeys.EVENTS).orElse(List.of());
    this.rejecting = Rejection.of(data).map(Rejection::events).orElse(List.of());
    contents.events().stream().filter(this::isMark).forEach(marks::add);
    if (contents instanceof Contents.Continuous recording) {
      EventSource source = new EventSource(file, data, recording, channels, eventChannels, log);
      this.events =
          data.has(DataKeys.WINDOWS)
              ? source.stretches()
              : source.events(this::isChosen, this::mayHaveClass);
      marks.addAll(source.breaksBetweenSubjects());
    } else {
      this.events = contents.events();
    }
    this.chosen = IntStream.range(0, events.size()).filter(i -> isChosen(events.get(i))).toArray();
  }

  private boolean mayHaveClass(Event event) {
    return labelField.isPresent()
        || fileLabel.isPresent()
        || data.has(DataKeys.LABEL_FILE)
        || data.has(TargetKeys.TARGETS)
        || ClassMap.classIn(classes, matched(pattern, event.names())).isPresent();
  }

  public List<Event> events() {
    return events;
  }

  /** The channels that events or labels were read from. */
  public BitSet eventChannels() {
    return eventChannels;
  }

  /** The marks of breaks and bad stretches; one that a class asks for is an ordinary event. */
  public List<Event> marks() {
    return marks;
  }

  /** The events that {@code reject} names, the file's own among them. */
  public List<Event> rejecting() {
    return rejecting.isEmpty()
        ? List.of()
        : Stream.concat(contents.events().stream(), events.stream())
            .filter(this::rejects)
            .distinct()
            .toList();
  }

  public boolean rejects(Event event) {
    return rejecting.stream().anyMatch(event::isCalled);
  }

  /** The events that may start an epoch. */
  public List<Event> candidates() {
    return Arrays.stream(chosen).mapToObj(events::get).filter(this::mayHaveClass).toList();
  }

  /** The number of events that need a label. */
  public int chosen() {
    return chosen.length;
  }

  private boolean isMark(Event event) {
    return contents instanceof Contents.Continuous
        && event.isMark()
        && (classes.isEmpty() || ClassMap.classIn(classes, event.names()).isEmpty());
  }

  private boolean isChosen(Event event) {
    return !isMark(event)
        && !(contents instanceof Contents.Continuous && rejects(event))
        && (types.isEmpty() || types.stream().anyMatch(event::isCalled));
  }

  /**
   * The events of the study's classes. Others that it could have meant are counted as dropped.
   *
   * @param listed a label for each of the {@link #chosen} events, if another file has them
   * @param targets turns labels into target and non-target, if the study has such a table
   */
  public List<LabelledEvent> trials(
      Optional<List<String>> listed, Optional<UnaryOperator<List<String>>> targets) {
    if (chosen.length == 0 && !types.isEmpty() && !events.isEmpty() && eventChannels.isEmpty()) {
      List<String> labels = events.stream().map(Event::label).distinct().toList();
      throw data.refuse(
          DataKeys.EVENTS,
          "%s has no channel or event '%s'. %s"
              .formatted(file, types.get(0), Spelling.suggest(types.get(0), labels)));
    }
    if (contents instanceof Contents.Segmented) {
      events.stream()
          .filter(event -> !isChosen(event))
          .forEach(event -> log.drop(event, "its event is not among data.events"));
    }
    EventFields.all(data).forEach(this::requireField);
    if (targets.isPresent()) {
      requireOneType();
    }
    return labelled(
        listed,
        targets,
        (event, isBlank) -> {
          if (isBlank) {
            requireMayLackLabel(event);
          }
          return false;
        });
  }

  /** {@code keeps} decides on an event without a class, given whether its label is blank. */
  private List<LabelledEvent> labelled(
      Optional<List<String>> listed,
      Optional<UnaryOperator<List<String>>> targets,
      BiPredicate<Event, Boolean> keeps) {
    Predicate<String> isNamed = DataKeys.namedByClasses(data);
    List<LabelledEvent> trials = new ArrayList<>();
    Map<String, Set<String>> typesByLabel = new TreeMap<>();
    for (int i = 0; i < chosen.length; i++) {
      Event event = events.get(chosen[i]);
      List<String> written = listed.isPresent() ? List.of(listed.get().get(i)) : labelsOf(event);
      List<String> own = matched(pattern, written);
      boolean unmatched = own.get(0).isBlank() && !written.get(0).isBlank();
      List<String> labels = targets.map(table -> table.apply(own)).orElse(own);
      Optional<String> name =
          labels.get(0).isBlank() ? Optional.empty() : ClassMap.classIn(classes, labels);
      if (name.isEmpty() && keeps.test(event, labels.get(0).isBlank() && !unmatched)) {
        trials.add(new LabelledEvent(chosen[i], event, ""));
        continue;
      }
      if (unmatched) {
        log.drop(event, "its label does not match data.label-pattern");
        continue;
      }
      if (labels.get(0).isBlank()) {
        log.drop(event, "it has no label");
        if (contents instanceof Contents.Segmented) {
          unlabelled.add(new LabelledEvent(chosen[i], event, ""));
        }
        continue;
      }
      log.labels().add(labels.get(0));
      if (name.isPresent()) {
        log.classes().add(name.get());
        log.subjects().add(log.subjectOf(event));
        trials.add(new LabelledEvent(chosen[i], event, name.get()));
        String label = own.stream().filter(isNamed).findFirst().orElse(own.get(0));
        typesByLabel
            .computeIfAbsent(ClassMap.plain(label), first -> new TreeSet<>())
            .add(event.type());
      } else {
        log.drop(event, "its label is in no class");
      }
    }
    if (listed.isEmpty() && fileLabel.isEmpty()) {
      warnOfMerged(typesByLabel);
    }
    return trials;
  }

  /** Cues and button presses often use the same codes, each in a stream of its own. */
  private void warnOfMerged(Map<String, Set<String>> typesByLabel) {
    for (Map.Entry<String, Set<String>> label : typesByLabel.entrySet()) {
      List<String> sources = label.getValue().stream().map(DataFile::excerpt).toList();
      if (sources.size() > 1 && !types.containsAll(label.getValue())) {
        file.warn(
            ReadWarning.MERGED_EVENTS,
            "the streams or event types %s all have the label '%s', and were merged into one class. If some are responses or copies, the trials are wrong. Name the right one in data.events, or list them all there to confirm."
                .formatted(Listing.withAnd(sources, 5), DataFile.excerpt(label.getKey())));
        return;
      }
    }
  }

  /** What a pattern finds in the spellings of a label; blank if it finds nothing. */
  public static List<String> matched(Optional<Pattern> pattern, List<String> spellings) {
    if (pattern.isEmpty()) {
      return spellings;
    }
    List<String> found =
        spellings.stream()
            .flatMap(spelling -> pattern.get().matcher(spelling).results().limit(1))
            .map(match -> match.group(Math.min(1, match.groupCount())))
            .filter(Objects::nonNull)
            .toList();
    return found.isEmpty() ? List.of("") : found;
  }

  /**
   * The events that a saved model scores: those of {@link #trials}, and epochs or rows without a
   * label. One whose class is not known has a blank one.
   *
   * @param all whether to take every chosen event, whatever its label
   */
  public List<LabelledEvent> toScore(
      Optional<List<String>> listed, Optional<UnaryOperator<List<String>>> targets, boolean all) {
    return labelled(
        listed,
        targets,
        (event, isBlank) -> all || (isBlank && contents instanceof Contents.Segmented));
  }

  /** The epochs or rows that {@link #trials} has left out for lack of a label. */
  public List<LabelledEvent> unlabelled() {
    return unlabelled;
  }

  /**
   * Whatever is not the target counts as a non-target, so responses must not be among the events.
   */
  private void requireOneType() {
    List<String> kinds =
        Arrays.stream(chosen).mapToObj(i -> events.get(i).type()).distinct().toList();
    if (types.isEmpty() && labelField.isEmpty() && kinds.size() > 1) {
      throw data.refuse(
          TargetKeys.TARGETS,
          "%s has events of the types %s, and all would be taken for stimuli. Choose the stimuli with data.events."
              .formatted(file, DataFile.excerpt(kinds.toString())));
    }
  }

  /**
   * A recording has events of many kinds, not all with the field; a row or an epoch must have it.
   */
  private void requireMayLackLabel(Event event) {
    if (contents instanceof Contents.Segmented && !DataKeys.dropsMissing(data)) {
      String where = labelField.map(name -> " in '" + name + "'").orElse("");
      throw file.refuse(event.place() + " has no label" + where + "." + DataKeys.OFFER_TO_DROP);
    }
  }

  private void requireField(String name) {
    boolean isCode = SpellerKeys.of(data).flatMap(SpellerKeys::code).equals(Optional.of(name));
    if (events.isEmpty()
        || events.stream()
            .anyMatch(
                event -> event.field(name).isPresent() || (isCode && event.type().equals(name)))) {
      return;
    }
    TreeSet<String> known = new TreeSet<>();
    events.forEach(event -> known.addAll(event.fields().keySet()));
    throw file.refuse(
        "its events have no field '%s'. %s"
            .formatted(
                name,
                channels.named(name).isPresent()
                    ? "For a covariate from that channel, write {log-power: " + name + "}."
                    : Spelling.suggest(name, known)));
  }

  private List<String> labelsOf(Event event) {
    if (data.has(TargetKeys.TARGETS) && !data.has(DataKeys.LABEL)) {
      return codeOf(event, labelField);
    }
    return fileLabel
        .or(() -> labelField.map(name -> event.field(name).orElse("")))
        .map(List::of)
        .orElse(event.names());
  }

  /** The spellings of the code in a field. The source of an event gives the event's own value. */
  public static List<String> codeOf(Event event, Optional<String> field) {
    return field
        .filter(name -> !name.equals(event.type()))
        .map(name -> List.of(event.field(name).orElse("")))
        .orElse(event.names());
  }

  /** The seconds from a trial to the first such event; NaN if the next trial comes before one. */
  public double latency(LabelledEvent trial, List<String> wanted) {
    List<Event> later =
        contents instanceof Contents.Segmented cut
            ? cut.segments().get(trial.index()).later()
            : events.subList(trial.index() + 1, events.size());
    for (Event event : later) {
      if (wanted.stream().anyMatch(event::isCalled)) {
        return event.onset() - trial.event().onset();
      }
      boolean startsTrial =
          isChosen(event)
              && (data.has(DataKeys.LABEL_FILE)
                  || data.has(TargetKeys.TARGETS)
                  || ClassMap.classIn(classes, matched(pattern, labelsOf(event))).isPresent());
      if (event.onset() > trial.event().onset()
          && (startsTrial || event.isCalled(Event.BOUNDARY))) {
        break;
      }
    }
    return Double.NaN;
  }

  /** Refuses a block that names no labels for a file whose epochs have none of their own. */
  public static void requireLabels(Settings data, DataFile file) {
    if (!data.has(DataKeys.LABEL_FILE)
        && !file.fields().containsKey(FieldKeys.LABEL_PLACEHOLDER)
        && EventFields.labelField(data).isEmpty()) {
      DataKeys.needed(data, DataKeys.LABEL, file);
    }
  }
}
