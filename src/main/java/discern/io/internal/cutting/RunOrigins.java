package discern.io.internal.cutting;

import discern.config.Settings;
import discern.data.Origin;
import discern.data.internal.InputTrial;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.internal.events.LabelledEvent;
import discern.io.internal.events.Labelling;
import discern.io.internal.events.ReadLog;
import discern.io.internal.files.PythonData;
import discern.io.internal.files.SubjectFile;
import discern.io.internal.keys.AmbiguityKeys;
import discern.io.internal.keys.ClassMap;
import discern.io.internal.keys.SpellerKeys;
import discern.io.internal.speller.Flash;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Gives each epoch of one run its subject, session, group and span of samples.
 *
 * @param run its name; empty if the file has only one
 */
record RunOrigins(SubjectFile part, String run, DataFile file, ReadLog log) {
  /** The field in which {@code discern.run} numbers epochs of which MNE has dropped some. */
  private static final String GIVEN_INDEX = "discern:input_index";

  /**
   * An origin for each trial.
   *
   * @param used the samples that went into an epoch: its baseline and covariates too
   */
  List<Origin> of(List<LabelledEvent> trials, EpochCutter cutter, SampleRange used, int reach) {
    Settings data = part.keys();
    String recording = recording();
    Optional<String> group = data.get(DataKeys.GROUP);
    AmbiguityKeys.GroupScope scope =
        data.get(AmbiguityKeys.GROUP_SCOPE).orElse(AmbiguityKeys.GroupScope.SUBJECT);
    boolean windowed = data.has(DataKeys.WINDOWS);

    List<Origin> origins = new ArrayList<>();
    for (LabelledEvent trial : trials) {
      Event event = trial.event();
      OptionalLong at = cutter.position(trial, used.sampleRate());
      Origin.Span span =
          at.isEmpty()
              ? null
              : new Origin.Span(
                  recording, at.getAsLong() + used.first(), at.getAsLong() + used.end(), reach);
      String own = sessionOf(event);
      String within =
          switch (scope) {
            case SUBJECT -> "";
            case SESSION -> own + "\t";
            case FILE -> recording + "\t";
          };
      origins.add(
          new Origin(
              origins.size(),
              0,
              subjectOf(event),
              own,
              span,
              part.heldOut(),
              group
                  .flatMap(event::field)
                  .map(value -> within + ClassMap.plain(value))
                  .orElse(windowed ? recording + "\t" + trial.index() : ""),
              false));
    }
    return origins;
  }

  /** Where the kept epochs are among a recording's events of the study's classes. */
  List<InputTrial> amongEvents(List<LabelledEvent> labelled, List<LabelledEvent> kept) {
    Map<Integer, Integer> places = new HashMap<>();
    labelled.forEach(trial -> places.put(trial.index(), log.countTrial(trial.event())));
    String name = usersFile();
    return kept.stream()
        .map(
            one ->
                new InputTrial(
                    Objects.requireNonNull(places.get(one.index())), name, one.event().onset()))
        .toList();
  }

  /** Where the kept epochs are among all of a file's epochs or rows, of whatever label. */
  List<InputTrial> amongSegments(
      List<Event> all, List<LabelledEvent> kept, EpochCutter cutter, double sampleRate) {
    int[] places = all.stream().mapToInt(log::countTrial).toArray();
    String name = usersFile();
    List<InputTrial> inputs = new ArrayList<>();
    for (LabelledEvent trial : kept) {
      String given = trial.event().fields().getOrDefault(GIVEN_INDEX, "");
      OptionalLong at = cutter.position(trial, sampleRate);
      inputs.add(
          new InputTrial(
              given.matches("\\d{1,9}") ? Integer.parseInt(given) : places[trial.index()],
              name,
              at.isPresent() && sampleRate > 0 ? at.getAsLong() / sampleRate : Double.NaN));
    }
    return inputs;
  }

  private String usersFile() {
    return PythonData.isAt(file.location()) ? "" : file.path();
  }

  private String recording() {
    return file.path()
        + part.keys().get(DataKeys.SIGNAL).map(name -> ":" + name).orElse("")
        + (run.isEmpty() ? "" : ":" + run);
  }

  private String subjectOf(Event event) {
    return part.keys().has(DataKeys.SUBJECT) ? log.subjectOf(event) : part.match().subject();
  }

  private String sessionOf(Event event) {
    return part.keys().get(DataKeys.SESSION).flatMap(event::field).orElse(part.match().session());
  }

  /**
   * A speller's flashes in the order of the run; none without a speller.
   *
   * @param presented the events that could have become epochs
   * @param kept those that have
   * @param timed whether their onsets are times in a recording
   */
  List<Flash> flashes(List<LabelledEvent> presented, List<LabelledEvent> kept, boolean timed) {
    Optional<SpellerKeys> speller = SpellerKeys.of(part.keys());
    if (speller.isEmpty()) {
      return List.of();
    }
    SpellerKeys keys = speller.get();
    String recording = recording();
    Set<Integer> epochs = kept.stream().map(LabelledEvent::index).collect(Collectors.toSet());
    Set<List<Object>> seen = new HashSet<>();
    List<Flash> flashes = new ArrayList<>();
    for (LabelledEvent trial :
        presented.stream().sorted(Comparator.comparingInt(LabelledEvent::index)).toList()) {
      Event event = trial.event();
      Flash flash =
          new Flash(
              new Flash.Part(subjectOf(event), ClassMap.plain(sessionOf(event)), part.heldOut()),
              recording
                  + "\t"
                  + (keys.isByRun() ? ClassMap.plain(event.field(SpellerKeys.RUN).orElse("")) : ""),
              event.place() + (run.isEmpty() ? "" : " in " + run) + " of " + file,
              timed ? event.onset() : Double.NaN,
              Labelling.codeOf(event, keys.code()),
              ClassMap.plain(keys.variable().flatMap(event::field).orElse("")),
              trial.className(),
              epochs.contains(trial.index()));
      if (flash.kept()) {
        requireValues(flash, event, keys);
      }
      // A marker that was written twice is one flash.
      if (Double.isNaN(flash.onset())
          || seen.add(List.of(flash.onset(), flash.code()))
          || flash.kept()) {
        flashes.add(flash);
      }
    }
    return flashes;
  }

  private void requireValues(Flash flash, Event event, SpellerKeys keys) {
    boolean lacksCode = flash.code().get(0).isBlank();
    if (lacksCode && keys.code().isEmpty()) {
      throw part.keys()
          .refuse(
              SpellerKeys.SPELLER,
              "%s has no value of its own. Name what flashed with speller.code."
                  .formatted(flash.place()));
    }
    Optional<String> lacking =
        lacksCode ? keys.code() : keys.variable().filter(name -> flash.selection().isEmpty());
    if (lacking.isPresent() && !DataKeys.dropsMissing(part.keys())) {
      throw file.refuse(
          "%s has no value in '%s', which the speller needs. Repair it, or write 'missing: drop' under data to leave it out of the selections."
              .formatted(event.place(), lacking.get()));
    }
  }
}
