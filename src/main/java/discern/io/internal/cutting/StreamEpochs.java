package discern.io.internal.cutting;

import discern.config.Catalogue;
import discern.config.Node;
import discern.config.Settings;
import discern.data.Layout;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.internal.channels.RequestedChannels;
import discern.io.internal.events.LabelledEvent;
import discern.io.internal.events.ReadLog;
import discern.io.internal.files.SubjectFile;
import discern.io.internal.keys.Covariate;
import discern.linalg.Matrix;
import discern.signal.internal.FilterChain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Makes epochs of a live signal, by the {@link Preparation} that makes them of files. It holds the
 * last minute of the signal, for events that come late.
 */
public final class StreamEpochs {
  private static final double SECONDS_KEPT = 60;
  private static final int SAMPLES_AT_ONCE = 256;

  private final Layout epoch;
  private final double rate;
  private final ReadLog log = new ReadLog();
  private final StreamCutter cutter;
  private final Preparation preparation;
  private final RunOrigins origins;
  private final List<SampleRange> needed;
  private final NavigableSet<Long> waiting = new TreeSet<>();
  private final Optional<SlidingEvents> sliding;
  private long slid;

  /**
   * For a block that has no {@link #obstacle}.
   *
   * @param every the seconds by which a window slides, if one does
   */
  public StreamEpochs(
      Node.Mapping block, Layout epoch, List<Contents.Channel> channels, Optional<Double> every) {
    this.epoch = epoch;
    this.rate = channels.get(0).sampleRate();
    List<Node.Entry> preparing =
        block.entries().stream()
            .filter(
                entry ->
                    NewEpochs.PREPARING.contains(entry.key())
                        || List.of("files", "unit", "reject").contains(entry.key()))
            .toList();
    // A lost sample costs its epochs, and must not end the session.
    Settings data =
        NewEpochs.settings(
            ModelInput.atEvents(new Node.Mapping(preparing, block.place()), epoch)
                .withDefaults(Map.of("missing", "drop")),
            Catalogue.load());
    SubjectFile part = new SubjectFile(NewEpochs.inMemory("the stream"), data, true);
    DataFile file = part.match().open(log.hashes());
    this.cutter = new StreamCutter(rate, channels.size());
    Contents empty = new Contents.Continuous(channels, 0, channel -> new double[0], List.of());
    this.preparation =
        new Preparation(
            file,
            data,
            empty,
            RequestedChannels.of(new Node.Mapping(List.of(), block.place())),
            log,
            Optional.of(cutter));
    this.origins = new RunOrigins(part, "", file, log);
    this.needed = preparation.needed();
    this.sliding = every.map(seconds -> SlidingEvents.of(seconds, epoch, rate, file));
    double from = needed.stream().mapToDouble(SampleRange::start).min().orElseThrow();
    double to =
        needed.stream()
            .mapToDouble(window -> (double) window.end() / window.sampleRate())
            .max()
            .orElseThrow();
    long kept =
        (long) ((SECONDS_KEPT + to - from) * rate)
            + SAMPLES_AT_ONCE
            + 2L * needed.stream().mapToInt(cutter::reach).max().orElseThrow();
    file.requireRoom(kept, channels.size());
    cutter.keep(
        (int) kept,
        preparation.allFilters().stream()
            .map(chain -> chain.map(own -> new StudyFilters(own, DataKeys.FILTER, data, file)))
            .toList());
    cut(List.of());
  }

  /** Why a model's preparation cannot be done on a live signal, with the remedy, if it cannot. */
  public static Optional<String> obstacle(ModelInput input, Node.Mapping block, Layout epoch) {
    Settings data = NewEpochs.settings(block, Catalogue.load());
    Optional<FilterChain> filter =
        data.get(DataKeys.FILTER).map(node -> FilterChain.read(node, data.catalogue()));
    if (!epoch.isTimed() || epoch.length() < 2) {
      return Optional.of(
          "it was fitted on features or on epochs without a sample rate, so it cannot cut epochs from a stream. Score those with predict.");
    }
    if (!input.continuous() && (filter.isPresent() || input.sampleRate() != epoch.sampleRate())) {
      return Optional.of(
          "its epochs were filtered or resampled one by one, and a stream is as a whole. Fit it on a continuous recording with 'causal: true' under data.filter, or filter with the step band-pass.");
    }
    List<Covariate> covariates = Covariate.all(data);
    if (!filter.map(FilterChain::causal).orElse(false)
        && (filter.isPresent()
            || Covariate.measured(covariates).anyMatch(own -> own.band().isPresent()))) {
      return Optional.of(
          "its recording was filtered forward and backward, which a live signal cannot be, and it would score worse there. Write 'causal: true' under data.filter, and fit it again.");
    }
    return covariates.stream()
        .filter(covariate -> !(covariate instanceof Covariate.Measured))
        .findFirst()
        .map(
            covariate ->
                "its covariate '%s' is not measured on channels, so a stream does not have it. Fit it again without that covariate."
                    .formatted(DataFile.excerpt(covariate.name())));
  }

  /**
   * Takes the next samples, a row each, and passes on the epochs that are now complete.
   *
   * @param events as samples from the stream's start; they may lie in the past or the future
   */
  public void push(Matrix samples, long[] events, Consumer<RunEpochs> complete) {
    Arrays.stream(events).forEach(waiting::add);
    int from = 0;
    do {
      int to = Math.min(samples.rows(), from + SAMPLES_AT_ONCE);
      cutter.append(samples.block(from, to, 0, samples.cols()));
      for (; sliding.isPresent() && sliding.get().sample(slid) < cutter.received(); slid++) {
        waiting.add(sliding.get().sample(slid));
      }
      passOn(complete);
      from = to;
    } while (from < samples.rows());
  }

  /** Ends the signal as a file ends, which completes the epochs that resampling was holding up. */
  public void finish(Consumer<RunEpochs> complete) {
    cutter.end();
    passOn(complete);
  }

  private void passOn(Consumer<RunEpochs> complete) {
    List<LabelledEvent> due = new ArrayList<>();
    while (!waiting.isEmpty()) {
      Event event = Event.at((double) waiting.first() / rate, 0, "");
      if (!needed.stream().allMatch(window -> cutter.has(event, window))) {
        break;
      }
      waiting.pollFirst();
      due.add(new LabelledEvent(due.size(), event, ""));
    }
    if (!due.isEmpty()) {
      complete.accept(cut(due));
    }
  }

  private RunEpochs cut(List<LabelledEvent> trials) {
    return ModelInput.requireLayout(preparation.cut(origins, labelling -> trials), epoch);
  }

  /** The number of events that gave no epoch, by reason. */
  public Map<String, Integer> dropped() {
    return Map.copyOf(log.dropped(""));
  }
}
