package discern.io.internal.cutting;

import discern.config.Catalogue;
import discern.config.InputException;
import discern.config.Node;
import discern.config.Settings;
import discern.config.YamlReader;
import discern.config.internal.Listing;
import discern.data.Layout;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.Location;
import discern.io.Storage;
import discern.io.internal.channels.ChannelChoice;
import discern.io.internal.channels.RequestedChannels;
import discern.io.internal.events.LabelledEvent;
import discern.io.internal.events.Labelling;
import discern.io.internal.events.ReadLog;
import discern.io.internal.files.FilePattern;
import discern.io.internal.files.Sidecars;
import discern.io.internal.files.SubjectFile;
import discern.io.internal.keys.FieldKeys;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * Reads a new file for a saved model, as its study read the training files. The file may lack their
 * labels, so it is read once more without those if it must be.
 *
 * @param block the model's data block
 * @param events those to score; none for the study's own
 * @param every the seconds by which a window slides, in place of any events
 */
public record NewEpochs(
    Node.Mapping block,
    Catalogue catalogue,
    Layout epoch,
    List<String> events,
    Optional<Double> every) {
  /** The keys that decide what an epoch's numbers mean. A model's cannot be changed. */
  public static final Set<String> PREPARING =
      Set.of(
          "channels",
          "filter",
          "resample",
          "reference",
          "baseline",
          "epoch",
          "windows",
          "covariates");

  private static final List<String> LABELLING =
      List.of("label", "label-file", "label-pattern", "targets");
  private static final List<String> GROUPING = List.of("session", "group", "group-scope");
  private static final List<String> FINDING_EVENTS =
      List.of("events", "event-samples", "events-file", "speller");
  private static final String ADVICE =
      " Name the events to score with --events, or slide a window with --every.";
  private static final String WINDOW = "sliding window";

  /**
   * A file's epochs.
   *
   * @param runs in which an epoch without a known class has a blank one
   * @param unlabelled why no labels could be read, if none could
   */
  public record Read(
      List<RunEpochs> runs,
      ReadLog log,
      List<String> channels,
      boolean continuous,
      Optional<String> unlabelled) {}

  public static Settings settings(Node.Mapping block, Catalogue catalogue) {
    return Settings.read(DataKeys.DECLARATION, block, catalogue);
  }

  /** Stands for a file where the data has none. */
  static FilePattern.Match inMemory(String name) {
    return new FilePattern.Match(
        new Location(Storage.of(new Configuration(false)), URI.create("memory:/")), name, Map.of());
  }

  /** Messages call the file {@code name}. */
  public Read read(Location file, String name) {
    Settings data = settings(block, catalogue);
    return read(FilePattern.describe(file, name, data.get(DataKeys.FILES)), Sidecars::runs, false);
  }

  /**
   * The same of a recording or of epochs in memory. Their events have their labels as names, unless
   * they are found as in the training files.
   */
  public Read read(Contents contents, String name) {
    boolean isCut = contents instanceof Contents.Segmented;
    boolean hasLabel = block.get("label").filter(node -> isIn(contents, node)).isPresent();
    boolean hasEvents =
        !isCut && block.get("events").filter(node -> isIn(contents, node)).isPresent();
    // Such events say when a trial is, and must not be taken for its class.
    boolean lacksLabels = hasEvents && !hasLabel && isLabelledApart();
    Node.Mapping own =
        ModelInput.without(block, List.of("event-samples", "events-file", "sample-rate"));
    if (!lacksLabels) {
      own =
          ModelInput.without(own, List.of("label-file", "targets"))
              .with("files", new Node.Scalar("*", Node.Kind.TEXT, block.place()));
      own = isLabelledApart() && !hasLabel ? ModelInput.without(own, LABELLING) : own;
      own = hasEvents ? own : own.without("events");
    }
    return new NewEpochs(
            isCut ? ModelInput.atEvents(own, epoch) : own, catalogue, epoch, events, every)
        .read(inMemory(name), (file, keys) -> List.of(new Contents.Run("", contents)), lacksLabels);
  }

  /** Whether a name, or one of a list, is that of a channel, an event or a field of events. */
  private static boolean isIn(Contents contents, Node names) {
    if (names instanceof Node.Sequence list) {
      return list.items().stream().anyMatch(item -> isIn(contents, item));
    }
    String name = names.text();
    return contents.channels().stream().anyMatch(channel -> channel.name().equalsIgnoreCase(name))
        || contents.events().stream()
            .anyMatch(event -> event.isCalled(name) || event.field(name).isPresent());
  }

  private Read read(
      FilePattern.Match match,
      BiFunction<DataFile, Settings, List<Contents.Run>> reader,
      boolean withoutLabels) {
    Node.Mapping bare = ModelInput.without(ModelInput.without(block, LABELLING), GROUPING);
    // A label from the file's name lets every reader do without one in the file.
    Map<String, String> fields = new HashMap<>(match.fields());
    boolean lacksLabel =
        fields.put(FieldKeys.LABEL_PLACEHOLDER, "?") == null
            && FilePattern.has(settings(block, catalogue), FieldKeys.LABEL_PLACEHOLDER);
    FilePattern.Match unlabelled = new FilePattern.Match(match.file(), match.path(), fields);
    if (every.isPresent()) {
      if (!epoch.isTimed()) {
        throw block
            .place()
            .refuse(
                "it was fitted on features or on epochs without a sample rate, so no window can slide.");
      }
      Node.Mapping plain = ModelInput.without(bare, FINDING_EVENTS);
      Node.Mapping asRecording =
          plain.without("epoch").with("windows", YamlReader.value("{seconds: 1}", block.place()));
      return new Attempt(
              unlabelled, reader, asRecording, ModelInput.atEvents(plain, epoch), Optional.of(""))
          .run(this);
    }
    String why = withoutLabels ? "" : "its name does not give {label}";
    try {
      if (!lacksLabel && !withoutLabels) {
        Node.Mapping labelled = has("windows") ? block : ModelInput.without(block, GROUPING);
        return new Attempt(match, reader, labelled, labelled, Optional.empty()).run(this);
      }
    } catch (InputException e) {
      why = String.valueOf(e.getMessage());
    }
    Node.Mapping unnamed =
        bare.get("speller").orElse(null) instanceof Node.Mapping speller
            ? bare.with("speller", speller.without("idle"))
            : bare;
    try {
      return new Attempt(unlabelled, reader, unnamed, unnamed, Optional.of(why)).run(this);
    } catch (InputException e) {
      if (events.isEmpty()
          && block
              .get("events")
              .filter(source -> String.valueOf(e.getMessage()).contains("'" + source.text() + "'"))
              .isPresent()) {
        throw new InputException(e.getMessage() + ADVICE, e);
      }
      if (events.size() != 1) {
        throw e;
      }
      // The one name may be that of a variable or column of events, which only a reader can tell.
      try {
        Node.Mapping bySource = unnamed.with("events", ModelInput.list(events, block.place()));
        return new Attempt(unlabelled, reader, bySource, bySource, Optional.of(why)).run(this);
      } catch (InputException norThat) {
        throw e;
      }
    }
  }

  /**
   * One way to read a file, which is refused if it finds nothing to score.
   *
   * @param reading the block that the file is read with
   * @param cutting the block that its epochs are cut with
   * @param unlabelled why labels are not read, if they are not
   */
  private record Attempt(
      FilePattern.Match match,
      BiFunction<DataFile, Settings, List<Contents.Run>> reader,
      Node.Mapping reading,
      Node.Mapping cutting,
      Optional<String> unlabelled) {
    Read run(NewEpochs asked) {
      List<String> chosen = asked.every.isPresent() ? List.of(WINDOW) : asked.events;
      Settings read = settings(reading, asked.catalogue);
      Settings cut =
          settings(
              chosen.isEmpty()
                  ? cutting
                  : cutting.with("events", ModelInput.list(chosen, cutting.place())),
              asked.catalogue);
      List<Contents> contents = new ArrayList<>();
      List<Event> seen = new ArrayList<>();
      List<LabelledEvent> trials = new ArrayList<>();
      FileEpochs epochs =
          new FileEpochs(
              new SubjectFile(match, cut, true),
              RequestedChannels.of(new Node.Mapping(List.of(), cutting.place())),
              file -> {
                List<Contents.Run> runs =
                    reader.apply(file, read).stream()
                        .map(
                            run ->
                                new Contents.Run(
                                    run.name(), asked.withEvents(run.contents(), file, reading)))
                        .toList();
                runs.forEach(run -> contents.add(run.contents()));
                return runs;
              },
              (labelling, listed, targets) -> {
                boolean named =
                    !chosen.isEmpty()
                        || contents.get(0) instanceof Contents.Segmented
                        || asked.findsTrialsWithoutLabels();
                seen.addAll(labelling.events());
                List<LabelledEvent> own =
                    unlabelled.isEmpty()
                        ? labelling.toScore(listed, targets, !chosen.isEmpty())
                        : labelling.toScore(listed, targets, true).stream()
                            .filter(trial -> named)
                            .map(trial -> new LabelledEvent(trial.index(), trial.event(), ""))
                            .toList();
                trials.addAll(own);
                return own;
              });
      List<RunEpochs> runs =
          epochs.of("").stream().map(run -> ModelInput.requireLayout(run, asked.epoch)).toList();
      if (trials.isEmpty()) {
        throw runs.get(0).file().refuse(nothingToScore(asked, seen));
      }
      return new Read(
          runs,
          epochs.log(),
          contents.get(0).channels().stream().map(Contents.Channel::name).toList(),
          contents.get(0) instanceof Contents.Continuous,
          unlabelled.filter(why -> !why.isEmpty()));
    }

    private String nothingToScore(NewEpochs asked, List<Event> seen) {
      if (asked.every.isPresent()) {
        return "it is shorter than one of the model's epochs.";
      }
      String found =
          seen.isEmpty()
              ? "It has no events."
              : "Its events are "
                  + Listing.withEllipsis(
                      seen.stream()
                          .map(event -> "'" + DataFile.excerpt(event.label()) + "'")
                          .distinct(),
                      12)
                  + ".";
      if (!asked.events.isEmpty()) {
        return "it has no event called %s. %s"
            .formatted(DataFile.excerpt(String.join(" or ", asked.events)), found);
      }
      return "no event has one of the model's classes."
          + (unlabelled.isEmpty() ? "" : " " + found + ADVICE);
    }
  }

  /**
   * Whether the study's keys tell a recording's trials from its other events, whatever the labels.
   */
  private boolean findsTrialsWithoutLabels() {
    return has("windows") || (isLabelledApart() && (has("events") || has("event-samples")));
  }

  /** Whether labels come from elsewhere than the events' own names. */
  private boolean isLabelledApart() {
    return Stream.of("label", "label-file", "targets").anyMatch(this::has)
        || FilePattern.has(settings(block, catalogue), FieldKeys.LABEL_PLACEHOLDER);
  }

  private boolean has(String key) {
    return block.get(key).isPresent();
  }

  /** A file's contents, with the events that were asked for among its own. */
  private Contents withEvents(Contents contents, DataFile file, Node.Mapping reading) {
    Optional<Pattern> pattern =
        events.isEmpty() || isLabelledApart()
            ? Optional.empty()
            : settings(block, catalogue).get(FieldKeys.LABEL_PATTERN);
    UnaryOperator<Event> byPart = event -> calledByPart(event, pattern);
    if (!(contents instanceof Contents.Continuous recording)) {
      if (every.isPresent()) {
        throw file.refuse("it is not a continuous recording, so no window can slide along it.");
      }
      return withEach((Contents.Segmented) contents, byPart);
    }
    List<Event> own = recording.events().stream().map(byPart).toList();
    Predicate<Event> isAsked = event -> events.stream().anyMatch(event::isCalled);
    Stream<Event> added = Stream.empty();
    if (every.isPresent()) {
      added = windows(recording, file);
    } else if (!events.isEmpty() && own.stream().noneMatch(isAsked)) {
      Settings data =
          settings(
              ModelInput.without(reading, LABELLING)
                  .with("classes", ModelInput.list(events, block.place())),
              catalogue);
      added =
          new Labelling(
                  file,
                  data,
                  recording,
                  new ChannelChoice(file, data, recording.channels()),
                  new ReadLog())
              .events().stream().map(byPart).filter(isAsked);
    }
    List<Event> more = added.toList();
    return more.isEmpty()
        ? recording.withEvents(own)
        : recording.withEvents(
            Stream.concat(own.stream(), more.stream())
                .sorted(Comparator.comparingDouble(Event::onset))
                .toList());
  }

  private static Contents withEach(Contents.Segmented cut, UnaryOperator<Event> change) {
    List<Contents.Segment> segments =
        cut.segments().stream()
            .map(
                own ->
                    new Contents.Segment(
                        change.apply(own.event()),
                        own.first(),
                        own.length(),
                        own.position(),
                        own.later()))
            .toList();
    return new Contents.Segmented(cut.channels(), segments, cut.values());
  }

  /**
   * Makes an event answer to the name that was asked for, if that is the part of its own which
   * {@code label-pattern} takes: {@code left} then finds {@code trial_7_left}.
   */
  private Event calledByPart(Event event, Optional<Pattern> pattern) {
    if (pattern.isEmpty() || events.stream().anyMatch(event::isCalled)) {
      return event;
    }
    Event part = event.withNames(Labelling.matched(pattern, event.names()));
    return events.stream().filter(part::isCalled).findFirst().map(event::withType).orElse(event);
  }

  private Stream<Event> windows(Contents.Continuous recording, DataFile file) {
    double rate =
        recording.channels().stream().mapToDouble(Contents.Channel::sampleRate).max().orElseThrow();
    SlidingEvents sliding = SlidingEvents.of(every.orElseThrow(), epoch, rate, file);
    double last = (recording.seconds() - epoch.seconds().to()) * rate + EpochCutter.SLACK;
    file.requireRoomForEvents((long) (last / sliding.stride()));
    return LongStream.iterate(0, index -> index + 1)
        .map(sliding::sample)
        .takeWhile(sample -> (double) sample <= last)
        .mapToObj(sample -> Event.at((double) sample / rate, 0, WINDOW));
  }
}
