package discern.io.internal.inspect;

import discern.io.DataKeys;
import discern.io.Event;
import discern.io.Proposal;
import discern.io.internal.events.JsonFields;
import discern.io.internal.events.Labelling;
import discern.io.internal.keys.FieldKeys;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Guesses which part of a marker is its class, where markers are JSON or carry a running number.
 */
final class LabelPartGuess {
  private static final Pattern WORD = Pattern.compile("\\p{L}+");
  private static final Pattern LABEL_NAME =
      Pattern.compile("(?i).*(label|class|condition|target|cue).*");

  private LabelPartGuess() {}

  /**
   * Proposes {@code label} or {@code label-pattern} if need be, and returns the events as they are
   * then labelled.
   */
  static List<Event> relabelled(List<Event> events, Proposal proposal) {
    if (proposal.has(DataKeys.LABEL) || proposal.has(DataKeys.LABEL_FILE)) {
      return events;
    }
    List<Event> json = events.stream().filter(event -> JsonFields.isObject(event.label())).toList();
    Optional<String> field = 2 * json.size() > events.size() ? field(json) : Optional.empty();
    if (field.isPresent()) {
      proposal.set(
          DataKeys.LABEL, Proposal.quote(field.get()), "a field of the markers' JSON: check it");
      return events;
    }
    Optional<Pattern> pattern = pattern(events);
    pattern.ifPresent(
        found ->
            proposal.set(
                FieldKeys.LABEL_PATTERN,
                Proposal.quote(found.pattern()),
                "the markers without their numbers: check it"));
    return events.stream()
        .map(event -> event.withNames(Labelling.matched(pattern, event.names())))
        .toList();
  }

  /** The likeliest by its name, and then the one with the fewest classes. */
  private static Optional<String> field(List<Event> events) {
    Map<String, Long> classes = new TreeMap<>();
    for (String name :
        events.stream()
            .flatMap(event -> event.fields().keySet().stream())
            .distinct()
            .limit(100)
            .toList()) {
      long count =
          TrialGuess.counts(events, name).entrySet().stream()
              .filter(label -> !TrialGuess.NO_TRIAL.matcher(label.getKey()).matches())
              .count();
      if (count > 1 && count <= Proposal.MOST_CLASSES) {
        classes.put(name, count);
      }
    }
    return classes.keySet().stream()
        .min(
            Comparator.<String, Boolean>comparing(name -> !LABEL_NAME.matcher(name).matches())
                .thenComparing(classes::get));
  }

  /**
   * Where most labels are unique only by their digits, the word that sets each kind of label apart.
   */
  private static Optional<Pattern> pattern(List<Event> events) {
    Map<String, Long> counts = TrialGuess.counts(events, "");
    List<List<String>> kinds =
        counts.keySet().stream()
            .map(label -> WORD.matcher(label).results().map(MatchResult::group).toList())
            .filter(words -> !words.isEmpty())
            .distinct()
            .toList();
    long unique = counts.values().stream().filter(count -> count == 1).count();
    if (2 * unique <= events.size()
        || kinds.size() < 2
        || kinds.size() > Math.min(Proposal.MOST_CLASSES, unique / 3)) {
      return Optional.empty();
    }
    Comparator<String> byRarity =
        Comparator.comparingLong(
            word -> kinds.stream().filter(kind -> kind.contains(word)).count());
    return Optional.of(
        Pattern.compile(
            kinds.stream()
                .map(words -> Collections.min(words, byRarity))
                .distinct()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .collect(Collectors.joining("|"))));
  }
}
