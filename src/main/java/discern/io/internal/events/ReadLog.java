package discern.io.internal.events;

import discern.data.internal.Acquisition;
import discern.data.internal.Caveat;
import discern.io.Event;
import discern.io.Text;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The warnings and the counts of dropped epochs that have collected while files were read. */
public final class ReadLog {
  private final Optional<String> subjectField;
  private final Map<String, String> hashes = new TreeMap<>();
  private final Map<String, Map<String, Integer>> droppedBySubject = new HashMap<>();
  private final Map<String, Integer> trialsBySubject = new HashMap<>();
  private final Set<String> labels = new HashSet<>();
  private final Set<String> classes = new HashSet<>();
  private final Set<String> subjects = new HashSet<>();
  private final Set<Caveat> caveats = new LinkedHashSet<>();
  private final Set<Acquisition> acquisitions = new LinkedHashSet<>();
  private boolean newDefault;

  public ReadLog() {
    this(Optional.empty());
  }

  /** {@code subjectField} is the field that names each event's subject, if a file has several. */
  public ReadLog(Optional<String> subjectField) {
    this.subjectField = subjectField;
  }

  public Map<String, String> hashes() {
    return hashes;
  }

  /** The label of every event, in a class or not. */
  public Set<String> labels() {
    return labels;
  }

  /** The classes that had an event, dropped or not. */
  public Set<String> classes() {
    return classes;
  }

  /** The subjects that had an event of some class, as {@link #subjectOf} names them. */
  public Set<String> subjects() {
    return subjects;
  }

  /** Each form that the runs had. */
  public Set<Acquisition> acquisitions() {
    return acquisitions;
  }

  public Set<Caveat> caveats() {
    return caveats;
  }

  /** The subject that an event's field names; empty if the file is one subject's. */
  public String subjectOf(Event event) {
    return subjectField.flatMap(event::field).map(Text::tidy).orElse("");
  }

  /** Counts a trial, and gives its place from 0 among those of its subject in this file. */
  public int countTrial(Event event) {
    return trialsBySubject.merge(subjectOf(event), 1, Integer::sum) - 1;
  }

  /** The number of a subject's trials, whether or not they were dropped. */
  public int trials(String subject) {
    return trialsBySubject.getOrDefault(subjectField.isPresent() ? subject : "", 0);
  }

  public void drop(Event event, String reason) {
    droppedBySubject
        .computeIfAbsent(subjectOf(event), s -> new TreeMap<>())
        .merge(reason, 1, Integer::sum);
  }

  /** The number of a subject's epochs that were left out, by reason. */
  public Map<String, Integer> dropped(String subject) {
    return droppedBySubject.getOrDefault(subjectField.isPresent() ? subject : "", Map.of());
  }

  /** Notes that release 0.1.0 would have read other epochs, where that deserves no warning. */
  public void noteNewDefault() {
    newDefault = true;
  }

  public boolean hasNewDefault() {
    return newDefault || caveats.stream().anyMatch(Caveat::newDefault);
  }
}
