package discern.io.array;

import static discern.io.array.InspectCandidates.GUESSED;

import discern.io.DataKeys;
import discern.io.Event;
import discern.io.Proposal;
import discern.io.array.Variable.Numbers;
import discern.io.internal.events.EventsFileGuess;
import discern.stats.internal.Median;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Guesses, from their shapes and names, which variables are the signal, events and labels. */
final class ArrayGuess {

  private static final String RATE = "fs|sr|sfreq|srate|fsample|samp(le|ling)?_?(rate|freq\\w*)";
  private static final String CLOCK = "t|ts|times?|time_?stamps?|(eeg|lsl)_?(times?|ts)";
  private static final String MARKER = ".*(trig|stim|mark|event|flash).*";
  private static final String ONSETS = ".*(pos|onset|trial|sample|latenc|event|cue).*";

  /** Lists of events are far shorter than the signal, and tables of them are narrow. */
  private static final int SAMPLES_PER_EVENT = 8;

  private static final int WIDEST_TABLE = 8;

  /** In seconds, on average. */
  private static final double SHORTEST_STATE = 4;

  private final InspectCandidates found;
  private final Variables file;
  private final Map<String, Variable> variables;
  private final Proposal proposal;
  private final int firstIndex;

  private ArrayGuess(InspectCandidates found, int firstIndex) {
    this.found = found;
    this.file = found.file();
    this.variables = found.variables();
    this.proposal = found.proposal();
    this.firstIndex = firstIndex;
  }

  static void propose(Variables file, Proposal proposal, int firstIndex) {
    Map<String, Variable> variables = file.listing();
    variables.forEach((path, value) -> proposal.part(path, value.describe()));
    Optional<String> fieldTrip =
        variables.keySet().stream()
            .filter(path -> FieldTrip.isOne(Objects.requireNonNull(variables.get(path))))
            .findFirst();
    if (fieldTrip.isPresent()) {
      proposal.name(DataKeys.SIGNAL, fieldTrip.get());
      return;
    }
    // Of a training and a test set, the one that surely has labels is taken.
    Optional<String> signal =
        variables.keySet().stream()
            .filter(
                path ->
                    variables.get(path) instanceof Numbers n
                        && !n.isVector()
                        && n.shape().length <= 3)
            .max(
                Comparator.<String, Boolean>comparing(path -> !path.contains("test"))
                    .thenComparingInt(path -> file.numbers(path).size())
                    .thenComparing(path -> path.contains("train")));
    if (signal.isEmpty()
        && variables.values().stream()
            .anyMatch(v -> v instanceof Numbers n && n.shape().length == 4)) {
      proposal.leaveOpen(
          DataKeys.AXES, "the order of the four axes, such as [epoch, class, channel, time]");
      return;
    }
    if (signal.isEmpty()) {
      proposal.say(
          "No variable is a matrix of samples. If this file holds labels, name it as the label-file of the file that they belong to.");
      return;
    }
    Matcher index = InspectCandidates.CELL.matcher(signal.get());
    String cell = index.find() ? signal.get().substring(0, index.end()) : "";
    new ArrayGuess(new InspectCandidates(file, variables, cell, proposal), firstIndex)
        .propose(signal.get(), file.numbers(signal.get()));
  }

  private void propose(String path, Numbers signal) {
    found.set(
        DataKeys.SIGNAL, path, found.cell().isEmpty() ? "" : "{:} takes all cells, and {4:9} some");
    String test = path.replace("train", "test");
    if (!test.equals(path) && variables.containsKey(test)) {
      proposal.say(
          "To test on "
              + test
              + ", add test: {signal: "
              + Proposal.quote(test)
              + "} with its own label or label-file.");
    }
    Optional<String> rate =
        found.first((name, value) -> CodeVector.isNamed(name, RATE) && value.number() > 0);
    rate.ifPresent(name -> found.set(DataKeys.SAMPLE_RATE, name, ""));
    int[] shape = signal.shape();
    int longest = Arrays.stream(shape).max().orElseThrow();
    addParts(path, signal, longest);
    Optional<Double> hertz =
        rate.map(name -> file.get(name).number())
            .or(() -> shape.length == 2 ? clockRate(longest) : Optional.empty());
    boolean continuous =
        shape.length == 3
            ? blocks(shape)
            : hertz.filter(known -> states(longest, known)).isPresent()
                || marker(found.codes(n -> n == longest), rate.isPresent())
                || eventList(longest)
                || (hertz.isPresent() && eventsElsewhere(shape));
    if (!continuous) {
      EpochsGuess guess = new EpochsGuess(found, file, proposal);
      if (!guess.cells(shape)) {
        guess.epochs(shape, rate.map(name -> file.get(name).number()));
      }
    } else if (rate.isEmpty()) {
      hertz.ifPresentOrElse(
          known ->
              proposal.set(
                  DataKeys.SAMPLE_RATE, Event.text(known), "from the file's clock: check it"),
          proposal::unknownSampleRate);
    }
    found
        .first(
            (name, value) ->
                CodeVector.isNamed(
                        name, "ch_?names|channels?|chan(nel)?_?(names|labels)|clab|electrodes")
                    && !(value instanceof Numbers)
                    && value
                        .vector()
                        .filter(
                            v -> v.size() > 1 && Arrays.stream(shape).anyMatch(n -> n == v.size()))
                        .isPresent())
        .ifPresent(name -> found.set(DataKeys.CHANNEL_NAMES, name, ""));
  }

  /**
   * Events may be the columns of a table, the fields of a struct array, or the signal's last row.
   */
  private void addParts(String signalPath, Numbers signal, int samples) {
    Map<String, Variable> parts = new LinkedHashMap<>();
    variables.forEach(
        (path, value) -> {
          if (value instanceof Numbers table
              && table.shape().length == 2
              && !table.isVector()
              && table.shape()[1] <= WIDEST_TABLE
              && table.shape()[0] < samples / SAMPLES_PER_EVENT) {
            for (int column = 0; column < table.shape()[1]; column++) {
              parts.put(path + "(:," + (column + 1) + ")", table.slice(1, column));
            }
          } else if (value instanceof Variable.Cells structs
              && !structs.items().isEmpty()
              && !found.cell().startsWith(path + "{")) {
            List<Variable> items = structs.items();
            Variable absent = new Variable.Unread("absent");
            for (String name : items.get(0).names().stream().limit(WIDEST_TABLE).toList()) {
              parts.put(
                  path + "(:)." + name,
                  Variable.Cells.of(items.size(), i -> items.get(i).field(name).orElse(absent)));
            }
          }
        });
    if (signal.shape().length == 2 && found.codes(n -> n == samples).isEmpty()) {
      int across = signal.shape()[0] == samples ? 1 : 0;
      int last = signal.shape()[across];
      if (!Arrays.stream(signal.shape()).allMatch(n -> n == samples)) {
        parts.put(
            signalPath + (across == 1 ? "(:,%d)" : "(%d,:)").formatted(last),
            signal.slice(across, last - 1));
      }
    }
    variables.putAll(parts);
  }

  /** Looks for a marker with a value per sample, and for labels beside it if it is only a flag. */
  private boolean marker(List<CodeVector> perSample, boolean likely) {
    Optional<CodeVector> marker =
        perSample.stream()
            .filter(c -> c.values().contains("0") && c.changes() > 1)
            .filter(
                c ->
                    (likely && !c.path().contains(":"))
                        || c.changes() < c.values().size() / SAMPLES_PER_EVENT
                        || c.isNamed(MARKER))
            .filter(c -> likely || !c.isNamed("y|labels?|class(es)?|.*(subj|session|group).*"))
            .max(Comparator.comparingLong(CodeVector::changes).thenComparing(c -> -c.distinct()));
    if (marker.isEmpty()) {
      return false;
    }
    found.set(DataKeys.EVENTS, marker.get().path(), GUESSED);
    if (marker.get().distinct() == 2) {
      found.labels(perSample.stream().filter(c -> c.variesAt(marker.get())).toList());
    }
    return true;
  }

  /** Looks for a label per sample that holds for seconds, and has no 0 to rest at between codes. */
  private boolean states(int samples, double rate) {
    List<CodeVector> perSample = found.codes(n -> n == samples);
    boolean steady =
        perSample.stream()
            .allMatch(
                c ->
                    samples / (c.changes() + 1.0) >= SHORTEST_STATE * rate
                        && (!c.values().contains("0")
                            || (c.distinct() == 2 && !c.isNamed(MARKER))));
    if (!steady || found.labels(perSample).isEmpty()) {
      return false;
    }
    proposal.set(
        DataKeys.WINDOWS, "{seconds: 2, step: 2}", "cuts each labelled stretch; choose your own");
    return true;
  }

  /**
   * The rate that a vector of times shows, in seconds or milliseconds, if it has one for each
   * sample.
   */
  private Optional<Double> clockRate(int samples) {
    return found
        .first(
            (name, value) ->
                CodeVector.isNamed(name, CLOCK)
                    && value instanceof Numbers times
                    && times.isVector()
                    && times.size() == samples)
        .stream()
        .map(name -> file.numbers(name).toArray())
        .map(
            times ->
                Median.of(
                    IntStream.range(1, samples)
                        .mapToDouble(t -> times[t] - times[t - 1])
                        .toArray()))
        .flatMap(step -> Stream.of(1 / step, 1e3 / step))
        .filter(rate -> rate >= 20 && rate < 20_000)
        .map(Math::rint)
        .findFirst();
  }

  /**
   * A matrix with a sample rate and without labels for its rows, columns or cells is a recording
   * whose events are in another file.
   */
  private boolean eventsElsewhere(int[] shape) {
    if (!found.cell().isEmpty() || !found.codes(n -> n == shape[0] || n == shape[1]).isEmpty()) {
      return false;
    }
    EventsFileGuess.beside(file.file())
        .ifPresentOrElse(
            name -> proposal.set(DataKeys.EVENTS_FILE, Proposal.quote(name), GUESSED),
            () -> {
              proposal.leaveOpen(
                  DataKeys.EVENTS_FILE, "the file has no events; name a table of them");
              proposal.set(DataKeys.EPOCH, "[0, 1]", "seconds from each event; choose your own");
            });
    return true;
  }

  /** Runs lie along an axis if markers have a value for each run and sample. */
  private boolean blocks(int[] shape) {
    for (int channel = 0; channel < 3; channel++) {
      int one = channel == 0 ? 1 : 0;
      int other = channel == 2 ? 1 : 2;
      int[] plane = {shape[one], shape[other]};
      int along = plane[0] <= plane[1] ? 0 : 1;
      List<CodeVector> found = new ArrayList<>();
      variables.forEach(
          (path, value) -> {
            if (value instanceof Numbers matrix
                && !matrix.isVector()
                && Arrays.equals(matrix.shape(), plane)) {
              int length = plane[1 - along];
              int[] strides = matrix.strides();
              IntUnaryOperator at =
                  i -> i / length * strides[along] + i % length * strides[1 - along];
              Numbers joined =
                  Numbers.of(
                      new int[] {matrix.size()},
                      true,
                      i -> matrix.values().applyAsDouble(at.applyAsInt(i)));
              joined.vector().flatMap(values -> CodeVector.of(path, values)).ifPresent(found::add);
            }
          });
      if (marker(found, false)) {
        List<String> axes =
            new ArrayList<>(along == 0 ? List.of("run", "time") : List.of("time", "run"));
        axes.add(channel, "channel");
        proposal.names(DataKeys.AXES, axes, GUESSED);
        return true;
      }
    }
    return false;
  }

  /** Looks for rising sample numbers with as many labels. */
  private boolean eventList(int samples) {
    List<String> lists =
        variables.keySet().stream()
            .filter(path -> isOnsets(path, samples))
            .sorted(Comparator.comparing(path -> !CodeVector.isNamed(path, ONSETS)))
            .toList();
    for (String path : lists) {
      int count = file.vector(path).size();
      if (found
          .labels(
              found.codes(n -> n == count).stream().filter(c -> !c.path().equals(path)).toList())
          .isPresent()) {
        found.set(DataKeys.EVENT_SAMPLES, path, GUESSED);
        found
            .first(
                (name, value) ->
                    CodeVector.isNamed(name, "art[ie]facts?|rejected")
                        && value.vector().filter(v -> v.size() == count).isPresent())
            .ifPresent(
                name ->
                    proposal.say(
                        "To drop the trials that are marked, add reject: {flag: "
                            + found.forAllRuns(name)
                            + "}."));
        return true;
      }
    }
    return false;
  }

  /** Events may coincide, and a closing one may lie past the last sample. */
  private boolean isOnsets(String path, int samples) {
    Variable value = Objects.requireNonNull(variables.get(path));
    List<String> texts =
        value instanceof Variable.Texts ? List.of() : value.vector().orElse(List.of());
    if (texts.size() < 4
        || texts.size() > samples / 2
        || !texts.stream().allMatch(text -> text.matches("\\d{1,12}"))
        || value.items().stream().anyMatch(item -> !(item instanceof Numbers))) {
      return false;
    }
    long[] at = texts.stream().mapToLong(Long::parseLong).toArray();
    return at[0] >= firstIndex
        && IntStream.range(1, at.length).allMatch(i -> at[i] >= at[i - 1])
        && Arrays.stream(at).filter(t -> t <= samples).count()
            >= Math.min(at.length - 1, 0.9 * at.length)
        && at[at.length - 1] - at[0] >= 2L * at.length
        && Arrays.stream(at).distinct().count() >= at.length / 4;
  }
}
