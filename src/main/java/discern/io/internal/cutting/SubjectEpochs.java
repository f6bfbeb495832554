package discern.io.internal.cutting;

import discern.config.Settings;
import discern.config.internal.Listing;
import discern.data.Epochs;
import discern.data.Origin;
import discern.data.internal.Acquisition;
import discern.data.internal.Caveat;
import discern.data.internal.InputTrial;
import discern.data.internal.SpellerSelections;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Loaded;
import discern.io.Text;
import discern.io.internal.Names;
import discern.io.internal.ReadWarning;
import discern.io.internal.keys.AmbiguityKeys;
import discern.io.internal.keys.SpellerKeys;
import discern.io.internal.speller.SelectionFinder;
import discern.io.internal.stimuli.FileStimuli;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Joins the epochs of a subject's files. */
public final class SubjectEpochs {
  /** The warnings of what can cost a subject all epochs of a class. */
  private static final Set<ReadWarning> CAUSES =
      Set.of(
          ReadWarning.CLOCK_OFFSETS,
          ReadWarning.CLOCK_GAPS,
          ReadWarning.CLOCK_RATE,
          ReadWarning.EVENTS_OUTSIDE,
          ReadWarning.ODD_FILE,
          ReadWarning.BAD_ANNOTATIONS,
          ReadWarning.CONTESTED_WINDOWS,
          ReadWarning.REPEATED_EVENTS,
          ReadWarning.STEADY_MARKERS,
          ReadWarning.TRIGGER_CODES);

  private final String subject;
  private final Settings data;
  private final List<RunEpochs> cuts = new ArrayList<>();
  private final Map<String, String> hashes = new TreeMap<>();
  private final Map<String, Integer> dropped = new TreeMap<>();
  private final Set<Caveat> caveats = new LinkedHashSet<>();
  private final List<InputTrial> inputs = new ArrayList<>();
  private final Set<Acquisition> acquisitions = new LinkedHashSet<>();
  private int trialsGiven;
  private final List<FileStimuli> stimuli = new ArrayList<>();
  private long count;
  private boolean newDefault;

  public SubjectEpochs(String subject, Settings data) {
    this.subject = subject;
    this.data = data;
  }

  /** Adds a file that was read with these keys. */
  public void add(FileEpochs file, Settings keys) {
    for (RunEpochs cut : file.of(subject)) {
      cuts.add(cuts.isEmpty() ? cut : cut.like(cuts.get(0)));
      cut.inputs().forEach(input -> inputs.add(input.after(trialsGiven)));
      count += cut.rows().rows();
      cut.file().requireRoom(count, cut.rows().cols());
      if (!cut.covariates().names().equals(cuts.get(0).covariates().names())) {
        throw keys.refuse(DataKeys.COVARIATES, "the test set must have the same covariates.");
      }
    }
    trialsGiven += file.log().trials(subject);
    file.stimuli().ifPresent(stimuli::add);
    hashes.putAll(file.log().hashes());
    file.log()
        .dropped(subject)
        .forEach((reason, number) -> dropped.merge(reason, number, Integer::sum));
    caveats.addAll(file.log().caveats());
    acquisitions.addAll(file.log().acquisitions());
    newDefault |= file.log().hasNewDefault();
  }

  public boolean isEmpty() {
    return count == 0;
  }

  public String dropped() {
    return explanation(caveats, dropped);
  }

  /**
   * The first warning that may explain a lack of epochs, and then what was dropped and why. Each
   * sentence is followed by a space.
   */
  public static String explanation(Collection<Caveat> caveats, Map<String, Integer> dropped) {
    String cause =
        caveats.stream()
            .filter(caveat -> CAUSES.stream().anyMatch(kind -> kind.code().equals(caveat.code())))
            .findFirst()
            .map(caveat -> caveat.message() + " ")
            .orElse("");
    return dropped.isEmpty()
        ? cause
        : dropped.entrySet().stream()
            .map(entry -> Listing.because(entry.getValue(), entry.getKey()))
            .collect(Collectors.joining("; ", cause + "Dropped: ", ". "));
  }

  public void warn(Caveat caveat) {
    caveats.add(caveat);
  }

  public Loaded labelled(List<String> names) {
    List<String> classes = FileStimuli.attach(stimuli, names);
    if (data.has(DataKeys.GROUP) && !data.has(AmbiguityKeys.GROUP_SCOPE)) {
      warnOfJoinedGroups();
    }
    warnOfNames();
    List<long[]> all = cuts.stream().flatMap(cut -> cut.prints().stream()).toList();
    List<long[]> prints = all.size() == count ? all : List.of();
    Epochs epochs = Epochs.concatenate(cuts.stream().map(cut -> cut.labelled(classes)).toList());
    List<InputTrial> kept = inputs;
    Optional<SpellerSelections> selections = Optional.empty();
    if (data.has(SpellerKeys.SPELLER)) {
      SelectionFinder finder =
          new SelectionFinder(
              subject,
              data,
              cuts.stream().flatMap(cut -> cut.flashes().stream()).toList(),
              classes);
      selections = Optional.of(finder.selections());
      int[] rows = finder.rows();
      if (rows.length == 0) {
        throw data.refuse(
            SpellerKeys.SPELLER,
            "subject %s has only idle selections, so no epoch is left. Choose the others with data.subjects."
                .formatted(DataFile.excerpt(subject)));
      }
      if (rows.length < count) {
        dropped.put("its selection has no target", (int) count - rows.length);
        epochs = Epochs.concatenate(List.of(epochs.select(rows)));
        kept = Arrays.stream(rows).mapToObj(inputs::get).toList();
        prints = prints.isEmpty() ? prints : Arrays.stream(rows).mapToObj(all::get).toList();
      }
    }
    return new Loaded(
        epochs,
        hashes,
        dropped,
        List.copyOf(caveats),
        prints,
        newDefault,
        selections,
        kept,
        List.copyOf(acquisitions));
  }

  private void warnOfNames() {
    DataFile file = cuts.get(0).file();
    if (data.has(DataKeys.SUBJECT) && Text.looksGarbled(subject)) {
      warn(
          ReadWarning.GUESSED_ENCODING.of(
              "%s: the subject '%s' looks garbled, and may stand for several. Name the table's code page with data.encoding, or save the names as UTF-8."
                  .formatted(file, DataFile.excerpt(subject))));
    }
    if (data.get(AmbiguityKeys.SIMILAR_NAMES).orElse(null) == AmbiguityKeys.SimilarNames.DISTINCT) {
      return;
    }
    for (Function<Origin, String> name :
        List.<Function<Origin, String>>of(Origin::session, Origin::group)) {
      List<String> names =
          cuts.stream().flatMap(cut -> cut.origins().stream()).map(name).distinct().toList();
      for (List<String> pair : Names.similar(names).stream().limit(1).toList()) {
        warn(
            ReadWarning.SIMILAR_NAMES.of(
                "%s: the sessions or groups '%s' and '%s' are nearly the same, and a split may part them. If they are one, write them alike. If not, write 'similar-names: distinct' under data."
                    .formatted(
                        file, DataFile.excerpt(pair.get(0)), DataFile.excerpt(pair.get(1)))));
      }
    }
  }

  private void warnOfJoinedGroups() {
    Map<String, List<Object>> places = new HashMap<>();
    for (int c = 0; c < cuts.size(); c++) {
      for (Origin origin : cuts.get(c).origins()) {
        List<Object> place = List.of(c, origin.session());
        if (!places.computeIfAbsent(origin.group(), first -> place).equals(place)) {
          warn(
              ReadWarning.GROUPS_JOINED.of(
                  "%s: the value '%s' of data.group was seen in an earlier file, run or session, and all rows with one value are kept together. If it counts anew in each, that joins unrelated trials and leaves fewer to train on. Write 'group-scope: file' or 'group-scope: session' under data if it does, or 'group-scope: subject' if not."
                      .formatted(cuts.get(c).file(), DataFile.excerpt(origin.group()))));
          return;
        }
      }
    }
  }
}
