package discern.io.internal.inspect;

import discern.config.Settings;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.NaturalOrder;
import discern.io.Proposal;
import discern.io.internal.channels.RequestedChannels;
import discern.io.internal.cutting.FileEpochs;
import discern.io.internal.files.FilePattern;
import discern.io.internal.files.SubjectFile;
import discern.io.internal.files.TargetTable;
import discern.io.internal.keys.AmbiguityKeys;
import discern.io.internal.keys.ClassMap;
import discern.io.internal.keys.TargetKeys;
import discern.stats.internal.Median;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Guesses which of a file's events are the trials, what labels them, and how they are cut.
 *
 * @param contents the file's first run
 * @param block reads the block as it has been proposed so far
 */
record TrialGuess(
    DataFile file,
    Contents contents,
    List<Event> events,
    Proposal proposal,
    Supplier<Settings> block) {
  /** GDF's codes for the cues of motor imagery, which the BCI Competitions and OpenViBE use. */
  private static final Pattern CUE = Pattern.compile("769|77\\d|780");

  private static final long LOW_BYTE = 0xFF;
  private static final String UNKNOWN_CUE = "783";
  private static final String TRIAL_START = "768";
  private static final String REJECTED = "1023";
  static final Pattern NO_TRIAL =
      Pattern.compile(
          "(?i)rt|(response|button|key ?press|comment|syncstatus|sync).*|(.*[ _])?(start|begin|end|stop|stopp|finish|complet)(s|e|ed)?([ _].*)?|movement time|sleep stage \\?");
  private static final Set<String> BOOKKEEPING =
      Set.of("onset", "duration", "sample", "latency", "urevent");

  /** Events that last this many seconds are states, not cues. */
  private static final double LONG = 10;

  void propose() {
    boolean continuous = contents instanceof Contents.Continuous;
    if (events.isEmpty()) {
      if (continuous && !proposal.leavesOpen()) {
        proposal.leaveOpen(
            DataKeys.EVENTS_FILE,
            "the file has no events; name a table of them, or write {label} in files and windows in place of epoch");
      }
      proposeCutting(events);
      return;
    }
    boolean ownLabels = !proposal.has(DataKeys.LABEL_FILE);
    if (ownLabels && continuous) {
      proposeMask();
    }
    List<Event> trials = ownLabels && continuous ? trials() : events;
    if (ownLabels && !proposal.has(DataKeys.LABEL) && counts(trials, "").size() < 2) {
      proposeLabelField(trials);
    }
    proposeCutting(trials);
    if (ownLabels && proposeTargets(trials)) {
      return;
    }
    if (!proposal.has(ClassMap.CLASSES) && !proposal.leavesOpen()) {
      proposeClasses(ownLabels ? counts(trials, field()).keySet() : Set.of());
    }
  }

  /** A table beside the file may say which of many kinds of stimuli was its target. */
  private boolean proposeTargets(List<Event> trials) {
    Optional<String> table =
        Stream.of("targets.tsv", "targets.csv")
            .filter(
                name ->
                    counts(trials, field()).size() > 2
                        && TargetTable.covers(file, block.get(), name))
            .findFirst();
    if (table.isEmpty()) {
      return false;
    }
    if (!proposal.has(DataKeys.EVENTS) && field().isEmpty()) {
      String type = trials.get(0).type();
      boolean byType =
          !type.isEmpty()
              && trials.equals(events.stream().filter(event -> event.type().equals(type)).toList());
      proposal.names(
          DataKeys.EVENTS,
          byType ? List.of(type) : List.copyOf(counts(trials, "").keySet()),
          "the stimuli");
    }
    proposal.withdraw(ClassMap.CLASSES);
    proposal.set(
        TargetKeys.TARGETS,
        table.get(),
        "makes the classes nontarget and target; add speller: {selection: run} to count selections");
    return true;
  }

  /** A code that is another with higher bits on top is likely to be a response during its trial. */
  private void proposeMask() {
    Set<Long> codes =
        events.stream()
            .filter(event -> !event.type().isEmpty() && event.label().matches("\\d{1,9}"))
            .map(event -> Long.valueOf(event.label()))
            .collect(Collectors.toSet());
    boolean port =
        contents.channels().stream()
            .anyMatch(channel -> channel.trigger() && channel.name().equals(events.get(0).type()));
    List<Long> high = codes.stream().filter(code -> code > LOW_BYTE).toList();
    if (port
        && !high.isEmpty()
        && high.stream().allMatch(code -> codes.contains(code & LOW_BYTE))) {
      proposal.set(
          AmbiguityKeys.TRIGGER,
          "{mask: " + LOW_BYTE + "}",
          "higher bits come on top of these codes, as response buttons do");
    }
  }

  private String field() {
    return block.get().get(DataKeys.LABEL).orElse("");
  }

  private static String labelOf(Event event, String field) {
    return field.isEmpty() ? event.label() : event.field(field).orElse("");
  }

  static Map<String, Long> counts(List<Event> events, String field) {
    return events.stream()
        .map(event -> labelOf(event, field))
        .filter(label -> !label.isBlank())
        .collect(
            Collectors.groupingBy(
                label -> label, () -> new TreeMap<>(NaturalOrder.INSTANCE), Collectors.counting()));
  }

  private List<Event> where(Predicate<String> label) {
    String field = field();
    return events.stream().filter(event -> label.test(labelOf(event, field))).toList();
  }

  /** The cues, else the stimuli, else all but responses and notes. */
  private List<Event> trials() {
    String field = field();
    List<Event> cues = where(CUE.asMatchPredicate());
    List<Event> unknown = where(UNKNOWN_CUE::equals);
    List<Event> others = where(label -> label.matches("\\d{1,5}") && Integer.parseInt(label) < 256);
    // A port's codes can run through these numbers too.
    boolean gdf =
        others.size() < cues.size() + unknown.size() || !where(TRIAL_START::equals).isEmpty();
    if (gdf && field.isEmpty() && !where(REJECTED::equals).isEmpty()) {
      proposal.set(
          DataKeys.REJECT, "{events: [" + REJECTED + "]}", "trials that were marked as rejected");
    }
    if (gdf && counts(cues, field).size() > 1) {
      return cues;
    }
    if (gdf && !unknown.isEmpty() && field.isEmpty() && !proposal.has(DataKeys.EVENTS)) {
      proposal.set(DataKeys.EVENTS, UNKNOWN_CUE, "cues whose class the file does not tell");
      proposeLabelFile();
      return unknown;
    }
    List<Event> stimuli = where(label -> label.startsWith("Stimulus/"));
    if (counts(stimuli, field).size() > 1) {
      return stimuli;
    }
    List<Event> rest = where(NO_TRIAL.asMatchPredicate().negate());
    return counts(rest, field).size() > 1 || (field.isEmpty() && labelField(rest).isPresent())
        ? rest
        : events;
  }

  /** The BCI Competitions publish the true labels in a MAT file of the same name. */
  private void proposeLabelFile() {
    String name = file.location().name().replaceAll("\\.[^.]*$", ".mat");
    if (!name.equals(file.location().name()) && file.sibling(name).location().exists()) {
      proposal.set(DataKeys.LABEL_FILE, Proposal.quote(name), "a guess: check it");
      proposal.name(DataKeys.LABEL, "classlabel");
    } else {
      proposal.leaveOpen(DataKeys.LABEL_FILE, "the file that has a label for each cue");
    }
  }

  private static Optional<String> labelField(List<Event> trials) {
    Map<String, Integer> levels = new TreeMap<>();
    trials.stream()
        .flatMap(event -> event.fields().keySet().stream())
        .distinct()
        .filter(name -> !BOOKKEEPING.contains(name))
        .forEach(name -> levels.put(name, counts(trials, name).size()));
    return levels.entrySet().stream()
        .filter(entry -> entry.getValue() > 1 && entry.getValue() <= Proposal.MOST_CLASSES)
        .min(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey);
  }

  private void proposeLabelField(List<Event> trials) {
    Optional<String> field = labelField(trials);
    if (field.isPresent() && trials.size() < events.size() && !proposal.has(DataKeys.EVENTS)) {
      proposal.name(DataKeys.EVENTS, trials.get(0).label());
    }
    field.ifPresentOrElse(
        name -> proposal.set(DataKeys.LABEL, Proposal.quote(name), "a guess: check it"),
        () -> {
          if (!proposal.leavesOpen()) {
            proposal.leaveOpen(
                DataKeys.LABEL,
                "all events are of one kind; name what tells the classes apart, or give label-file");
          }
        });
  }

  private void proposeCutting(List<Event> trials) {
    if (!(contents instanceof Contents.Continuous recording)
        || proposal.has(DataKeys.EPOCH)
        || proposal.has(DataKeys.WINDOWS)) {
      return;
    }
    double[] durations = trials.stream().mapToDouble(Event::duration).sorted().toArray();
    double usual = trials.isEmpty() ? 0 : Median.upper(Arrays.stream(durations));
    if (usual >= LONG) {
      boolean sleep =
          trials.stream()
              .anyMatch(event -> event.label().toLowerCase(Locale.ROOT).contains("sleep"));
      proposal.set(
          DataKeys.WINDOWS,
          sleep && usual >= 30 ? "{seconds: 30, step: 30}" : "{seconds: 2, step: 2}",
          "cuts each labelled stretch; choose your own");
    } else {
      double shortest = durations.length == 0 ? 0 : Math.floor(durations[0]);
      proposal.set(
          DataKeys.EPOCH,
          recording.seconds() < 10 ? "[0, 0.2]" : "[0, " + Event.text(Math.max(1, shortest)) + "]",
          "seconds from each event; choose your own");
    }
  }

  /** The most frequent labels among the epochs that can be cut; single events only if need be. */
  private void proposeClasses(Set<String> wanted) {
    FilePattern.Match match = new FilePattern.Match(file.location(), file.path(), Map.of());
    proposal.name(AmbiguityKeys.REPEATED, "keep");
    SubjectFile part = new SubjectFile(match, block.get(), false);
    proposal.withdraw(AmbiguityKeys.REPEATED);
    Map<String, Long> counts =
        new TreeMap<>(new FileEpochs(part, RequestedChannels.NONE).classCounts());
    if (!wanted.isEmpty()) {
      counts.keySet().retainAll(wanted.stream().map(ClassMap::plain).collect(Collectors.toSet()));
    }
    long least = counts.values().stream().filter(count -> count > 1).count() > 1 ? 2 : 1;
    List<String> classes =
        counts.entrySet().stream()
            .filter(entry -> entry.getValue() >= least)
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .limit(Proposal.MOST_CLASSES)
            .map(Map.Entry::getKey)
            .sorted(NaturalOrder.INSTANCE)
            .toList();
    if (!classes.isEmpty()) {
      proposal.names(
          ClassMap.CLASSES, classes, "keep those to tell apart; of two, the second is positive");
    }
  }
}
