package discern.io.internal.inspect;

import discern.config.Catalogue;
import discern.config.ForeignCode;
import discern.config.InputException;
import discern.config.Interval;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Place;
import discern.config.Settings;
import discern.config.internal.Listing;
import discern.data.Epochs;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.Format;
import discern.io.Loaded;
import discern.io.Location;
import discern.io.Proposal;
import discern.io.Recordings;
import discern.io.array.ArrayFormat;
import discern.io.internal.channels.ChannelChoice;
import discern.io.internal.channels.SuspectChannels;
import discern.io.internal.events.EventsFileGuess;
import discern.io.internal.events.Labelling;
import discern.io.internal.events.ReadLog;
import discern.io.internal.files.Bids;
import discern.io.internal.files.FilePattern;
import discern.io.internal.files.Sidecars;
import discern.io.internal.mne.MneFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes a data file or a BIDS folder, and proposes a data block, which it tries out. */
public final class Inspector {
  private static final int MOST_SHOWN = 300;

  private static final Pattern NAMED_KEY = Pattern.compile("\\bdata\\.([a-z-]+)");

  private final Proposal proposal = new Proposal();
  private final Catalogue catalogue;
  private final Location location;

  private Inspector(Location location, Catalogue catalogue) {
    this.catalogue = catalogue;
    this.location = location;
  }

  public static Proposal of(Location location) {
    return of(location, null);
  }

  /** As above; {@code python} reads what discern does not, if the user has allowed it. */
  public static Proposal of(Location location, @Nullable ForeignCode python) {
    if (!location.exists()) {
      throw new InputException(location + ": no such file or folder.");
    }
    Inspector inspector = new Inspector(location, Catalogue.load(python));
    inspector.run();
    return inspector.proposal;
  }

  private void run() {
    proposal.name(DataKeys.FILES, location.toString());
    DataFile file = firstFile().open(new HashMap<>());
    proposal.say(file.path());
    MneFormat.orOwn(file, settings()).propose(file, proposal);
    List<Contents> runs;
    try {
      runs = runs(file);
      Optional<String> table = lacksEvents(runs) ? EventsFileGuess.beside(file) : Optional.empty();
      if (table.isPresent()) {
        proposal.set(DataKeys.EVENTS_FILE, Proposal.quote(table.get()), "a guess: check it");
        runs = runs(file);
      }
    } catch (InputException e) {
      if (!proposal.listsParts() && !proposal.has(DataKeys.EVENTS_FILE)) {
        throw e;
      }
      if (!proposal.leavesOpen()
          && Format.find(file).orElse(null) instanceof ArrayFormat
          && Stream.of(
                  DataKeys.SIGNAL,
                  DataKeys.LABEL,
                  DataKeys.EVENTS,
                  DataKeys.EVENTS_FILE,
                  DataKeys.LABEL_FILE)
              .noneMatch(proposal::has)) {
        proposal.leaveOpen(
            DataKeys.SIGNAL,
            "nothing here looks like samples; a file of labels belongs in label-file");
      }
      sayUnfinished(e);
      return;
    }
    describeLength(runs);
    describeChannels(runs.get(0).channels());
    proposeChannels(SuspectChannels.of(runs.get(0)));
    try {
      List<Event> events = LabelPartGuess.relabelled(describeEvents(file, runs), proposal);
      new TrialGuess(file, runs.get(0), events, proposal, this::settings).propose();
      Recordings recordings = new Recordings(proposal.block(), catalogue, location.parent());
      Loaded loaded = recordings.load(recordings.subjects().get(0));
      proposal.caveats().addAll(loaded.caveats());
      wholeTrials(loaded, events).ifPresent(trials -> FlickerGuess.describe(trials, proposal));
    } catch (InputException e) {
      proposal.caveats().addAll(file.caveats());
      sayUnfinished(e);
    }
  }

  /** The epochs or, where only their first second was proposed, all up to the next event. */
  private Optional<Epochs> wholeTrials(Loaded loaded, List<Event> events) {
    if (!proposal.has(DataKeys.EPOCH)) {
      return Optional.of(loaded.epochs());
    }
    Place place = proposal.block().place();
    try {
      return FlickerGuess.trialSeconds(events)
          .map(
              end ->
                  Stream.of(0.0, end)
                      .<Node>map(t -> new Node.Scalar(Interval.plain(t), Node.Kind.INTEGER, place)))
          .map(
              ends ->
                  proposal
                      .block()
                      .with(DataKeys.EPOCH.name(), new Node.Sequence(ends.toList(), place)))
          .map(block -> new Recordings(block, catalogue, location.parent()))
          .map(longer -> longer.load(longer.subjects().get(0)).epochs());
    } catch (InputException noSuchTrials) {
      return Optional.empty();
    }
  }

  /** Says why the block fails, and marks the first key that the refusal names. */
  private void sayUnfinished(InputException e) {
    if (!proposal.leavesOpen()) {
      Parameter<?> key =
          NAMED_KEY
              .matcher(e.getMessage())
              .results()
              .flatMap(
                  named ->
                      DataKeys.DECLARATION.parameters().stream()
                          .filter(own -> own.name().equals(named.group(1))))
              .findFirst()
              .orElse(DataKeys.FILES);
      proposal.leaveOpen(key, "this block gives no epochs; the reason is above");
    }
    proposal.say("");
    proposal.say("The block below does not run as it is. See SET THIS. " + e.getMessage());
  }

  private List<Contents> runs(DataFile file) {
    return Sidecars.runs(file, settings()).stream().map(Contents.Run::contents).toList();
  }

  private boolean lacksEvents(List<Contents> runs) {
    return runs.size() == 1
        && runs.get(0) instanceof Contents.Continuous recording
        && recording.events().stream().allMatch(Event::isMark)
        && recording.channels().stream().noneMatch(Channel::trigger)
        && Stream.of(DataKeys.EVENTS, DataKeys.EVENTS_FILE).noneMatch(proposal::has);
  }

  private Settings settings() {
    return Settings.read(DataKeys.DECLARATION, proposal.block(), catalogue);
  }

  private FilePattern.Match firstFile() {
    if (!location.isFolder()) {
      return new FilePattern.Match(location, location.toString(), Map.of());
    }
    List<FilePattern.Match> matches = FilePattern.find(location.parent(), location.toString());
    if (matches.isEmpty()) {
      throw new InputException(location + ": this folder holds no BIDS recordings. Name a file.");
    }
    List<String> tasks = Bids.tasks(matches);
    if (!tasks.isEmpty()) {
      List<String> subjects = matches.stream().map(FilePattern.Match::subject).distinct().toList();
      proposal.say("BIDS folder of " + matches.size() + " recordings");
      proposal.say("subjects: " + shown(subjects.stream()));
      proposal.say("tasks: " + shown(tasks.stream()));
      proposal.name(DataKeys.TASK, tasks.get(0));
    }
    return Bids.ofTask(matches, settings()).get(0);
  }

  private void describeLength(List<Contents> runs) {
    String count = runs.size() == 1 ? "" : runs.size() + " runs, together ";
    if (runs.get(0) instanceof Contents.Segmented cut && !cut.segments().isEmpty()) {
      Contents.Segment first = cut.segments().get(0);
      double rate = cut.channels().isEmpty() ? 0 : cut.channels().get(0).sampleRate();
      proposal.say(
          count
              + runs.stream().mapToInt(run -> run.events().size()).sum()
              + (first.length() == 1 ? " rows" : " epochs of " + first.length() + " samples")
              + (rate > 0 ? ", from " + rounded(first.first() / rate) + " s" : ""));
    } else if (runs.get(0) instanceof Contents.Continuous) {
      double seconds =
          runs.stream()
              .mapToDouble(
                  run -> run instanceof Contents.Continuous recording ? recording.seconds() : 0)
              .sum();
      proposal.say(
          count
              + "a continuous recording of "
              + rounded(seconds)
              + (proposal.countsSamples() ? " samples" : " s"));
    }
  }

  private void describeChannels(List<Channel> channels) {
    Map<String, List<String>> groups = new LinkedHashMap<>();
    for (int c = 0; c < channels.size(); c++) {
      Channel channel = channels.get(c);
      String name = ChannelChoice.unpadded(channel.name());
      String number = Integer.toString(c + 1);
      String what = channel.trigger() ? "trigger" : channel.kind();
      String group =
          (what.isEmpty() ? "" : what + " ")
              + (channel.sampleRate() > 0
                  ? "channels"
                  : what.isEmpty() ? "channels or features" : "columns")
              + (channel.sampleRate() > 0 && !proposal.countsSamples()
                  ? " at " + rounded(channel.sampleRate()) + " Hz"
                  : "")
              + (channel.unit().isBlank() ? "" : " in " + channel.unit());
      groups
          .computeIfAbsent(group, g -> new ArrayList<>())
          .add(name.equals(number) ? name : name + " (" + number + ")");
    }
    groups.forEach(
        (group, names) -> proposal.say(names.size() + " " + group + ": " + shown(names.stream())));
  }

  /** Leaves out what a run would leave out as not EEG, and all but the commonest rate. */
  private void proposeChannels(List<Channel> channels) {
    if (proposal.has(DataKeys.CHANNELS)) {
      return;
    }
    List<String> names =
        channels.stream().map(channel -> ChannelChoice.unpadded(channel.name())).toList();
    Set<String> ignored = new LinkedHashSet<>(settings().get(DataKeys.IGNORE).orElse(List.of()));

    int[] signals =
        IntStream.range(0, names.size())
            .filter(c -> !channels.get(c).trigger() && !ignored.contains(names.get(c)))
            .toArray();
    int[] eeg = Arrays.stream(signals).filter(c -> channels.get(c).kind().isEmpty()).toArray();
    int[] kept = eeg.length > 0 ? eeg : signals;
    Map<Double, List<String>> byRate = new LinkedHashMap<>();
    for (int c : kept) {
      byRate
          .computeIfAbsent(channels.get(c).sampleRate(), r -> new ArrayList<>())
          .add("" + (c + 1));
    }
    List<String> others =
        Arrays.stream(signals)
            .filter(c -> Arrays.binarySearch(kept, c) < 0)
            .mapToObj(names::get)
            .toList();
    if (byRate.size() > 1
        || others.stream()
            .anyMatch(name -> name.isEmpty() || names.indexOf(name) != names.lastIndexOf(name))) {
      List<String> most =
          byRate.values().stream().max(Comparator.comparingInt(List::size)).orElseThrow();
      proposal.names(
          DataKeys.CHANNELS,
          most,
          byRate.size() > 1 ? "those of one sample rate" : "those that are EEG");
    } else if (ignored.addAll(others)) {
      proposal.columns(DataKeys.IGNORE, List.copyOf(ignored), "not EEG");
    }
  }

  /**
   * Lists the events of all runs, and returns them without the marks of breaks and bad stretches.
   */
  private List<Event> describeEvents(DataFile file, List<Contents> runs) {
    Settings data = settings();
    List<Event> events = new ArrayList<>();
    List<Event> marks = new ArrayList<>();
    for (Contents run : runs) {
      Labelling labelling =
          new Labelling(
              file, data, run, new ChannelChoice(file, data, run.channels()), new ReadLog());
      events.addAll(labelling.events());
      labelling.marks().stream()
          .filter(mark -> !mark.isBreak() || mark.onset() > 0)
          .forEach(marks::add);
    }
    events.removeIf(event -> event.isMark() && runs.get(0) instanceof Contents.Continuous);
    String field = data.get(DataKeys.LABEL).orElse("");
    if (!data.has(DataKeys.LABEL_FILE)) {
      proposal.say(
          (field.isEmpty() ? "events: " : "labels in " + field + ": ")
              + shown(TrialGuess.counts(events, field)));
    }
    if (!marks.isEmpty()) {
      proposal.say("breaks and bad stretches: " + shown(TrialGuess.counts(marks, "")));
    }
    TreeSet<String> fields = new TreeSet<>();
    events.forEach(event -> fields.addAll(event.fields().keySet()));
    fields.remove(field);
    if (!fields.isEmpty()) {
      proposal.say("event fields: " + shown(fields.stream()));
    }
    return events;
  }

  private static String shown(Map<String, Long> counts) {
    return shown(counts.entrySet().stream().map(e -> e.getKey() + " × " + e.getValue()));
  }

  private static String shown(Stream<String> items) {
    List<String> first = items.limit(MOST_SHOWN + 1).map(DataFile::excerpt).toList();
    return first.isEmpty() ? "none" : Listing.withEllipsis(first.stream(), MOST_SHOWN);
  }

  private static String rounded(double value) {
    return Interval.plain(Math.rint(value * 1e4) / 1e4);
  }
}
