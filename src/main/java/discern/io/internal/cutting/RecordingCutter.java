package discern.io.internal.cutting;

import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Settings;
import discern.data.internal.SampleHashes;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.internal.events.LabelledEvent;
import discern.io.internal.events.ReadLog;
import discern.io.internal.keys.AmbiguityKeys;
import discern.linalg.Matrix;
import discern.signal.internal.Resampler;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Cuts epochs from a continuous recording, a few channels at a time to bound memory. */
final class RecordingCutter implements EpochCutter {
  private static final int CHANNELS_AT_ONCE = 8;

  /** What filtering one sample of a channel holds at its peak, in doubles, with the rest. */
  private static final int WORKING_COPIES = 3;

  /** Longer than the padding of any filter; a shorter stretch between missing values is lost. */
  private static final int SHORTEST_STRETCH = 128;

  /** The first samples of an epoch, by which its copies are known. */
  private static final int PRINTED = 32;

  /** What MNE calls a stretch of zeros that stands for a pause. */
  private static final String PAUSE = "BAD_ACQ_SKIP";

  private final DataFile file;
  private final Settings data;
  private final Contents.Continuous recording;
  private final List<Event> marks;
  private final ReadLog log;
  private final Set<Double> ownRates;
  private final boolean resamples;
  private final Map<Double, IntervalIndex> marked = new HashMap<>();
  private final IdentityHashMap<LabelledEvent, long[]> prints = new IdentityHashMap<>();
  private boolean hasCut;

  RecordingCutter(
      DataFile file, Settings data, Contents.Continuous recording, List<Event> marks, ReadLog log) {
    this.file = file;
    this.data = data;
    this.recording = recording;
    this.marks = marks;
    this.log = log;
    this.ownRates =
        recording.channels().stream().map(Contents.Channel::sampleRate).collect(Collectors.toSet());
    this.resamples = data.has(DataKeys.RESAMPLE);
  }

  @Override
  public SampleRange window(Parameter<?> key, Optional<Interval> seconds, double sampleRate) {
    Interval asked = seconds.orElseGet(() -> DataKeys.needed(data, DataKeys.EPOCH, file));
    SampleRange window = SampleRange.of(asked, sampleRate);
    if (window.length() < 1 || window.length() > length(sampleRate)) {
      throw data.refuse(
          key,
          "%s s are %d samples at %s Hz, and %s has %d."
              .formatted(
                  asked, window.length(), Interval.plain(sampleRate), file, length(sampleRate)));
    }
    return window;
  }

  long length(double sampleRate) {
    return Math.round(recording.seconds() * sampleRate);
  }

  double place(Event event, double sampleRate) {
    return EpochCutter.place(event, sampleRate, resamples && !ownRates.contains(sampleRate));
  }

  @Override
  public Optional<String> obstacle(LabelledEvent trial, SampleRange window) {
    if (Double.isNaN(trial.event().onset())) {
      return Optional.of("its event has no time within the recording");
    }
    double rate = window.sampleRate();
    double from = place(trial.event(), rate) + (double) window.first() + SLACK;
    double to = from + (double) window.length() - 2 * SLACK;
    if (from < 0 || to > (double) length(rate)) {
      return Optional.of("the epoch reaches past an end of its file");
    }
    boolean spans =
        !marks.isEmpty()
            && data.get(DataKeys.MARKED) == DataKeys.Marked.DROP
            && marked
                .computeIfAbsent(
                    rate,
                    r ->
                        new IntervalIndex(
                            marks, mark -> place(mark, r), mark -> Math.rint(mark.duration() * r)))
                .meets(from, to);
    return spans
        ? Optional.of("the epoch spans a break or a stretch marked bad")
        : Optional.empty();
  }

  @Override
  public Matrix cut(
      List<LabelledEvent> trials,
      int[] channels,
      SampleRange window,
      Optional<StudyFilters> filter) {
    // The features are cut first, and the covariates after them.
    boolean printing = !hasCut && (filter.isPresent() || resamples);
    hasCut = true;
    Matrix rows = Matrix.zeros(trials.size(), (int) window.length() * channels.length);
    for (int from = 0, to = 1; from < channels.length; to++) {
      double rate = rateOf(channels[from]);
      if (to < channels.length && to - from < CHANNELS_AT_ONCE && rateOf(channels[to]) == rate) {
        continue;
      }
      Filtered block = new Filtered(Arrays.copyOfRange(channels, from, to), rate, window);
      if (printing) {
        trials.forEach(block::print);
      }
      filter.ifPresent(block::filter);
      for (int i = 0; i < trials.size(); i++) {
        Matrix epoch = block.epoch(trials.get(i).event());
        for (int t = 0; t < epoch.rows(); t++) {
          System.arraycopy(
              epoch.data(),
              t * epoch.cols(),
              rows.data(),
              i * rows.cols() + t * channels.length + from,
              epoch.cols());
        }
      }
      from = to;
    }
    return rows;
  }

  private double rateOf(int channel) {
    return recording.channels().get(channel).sampleRate();
  }

  /** The first sample of each unbroken stretch, and then the number of samples. */
  private double[] edges(double rate) {
    boolean ignored = data.get(AmbiguityKeys.GAPS).equals(Optional.of(AmbiguityKeys.Gaps.IGNORE));
    DoubleStream breaks =
        marks.stream()
            .filter(
                mark ->
                    !ignored
                        && !Double.isNaN(mark.onset())
                        && (mark.isBreak() || mark.label().equalsIgnoreCase(PAUSE)))
            .flatMapToDouble(
                mark ->
                    DoubleStream.of(0, mark.isBreak() ? 0 : Math.rint(mark.duration() * rate))
                        .map(after -> (double) mark.sample(rate) + after));
    double samples = (double) length(rate);
    return DoubleStream.concat(
            DoubleStream.of(0, samples), breaks.filter(t -> t > 0 && t < samples))
        .sorted()
        .distinct()
        .toArray();
  }

  /** Some channels of one rate, filtered. */
  private final class Filtered {
    private final int[] channels;
    private final double rate;
    private final SampleRange window;
    private final double[] edges;
    private final Optional<Resampler> resampler;
    private Matrix signal;

    Filtered(int[] channels, double rate, SampleRange window) {
      file.requireRoom(length(rate), (long) WORKING_COPIES * channels.length);
      this.channels = channels;
      this.rate = rate;
      this.window = window;
      this.edges = edges(rate);
      this.resampler = window.resamplerFrom(rate);
      this.signal = Matrix.zeros((int) length(rate), channels.length);
      for (int c = 0; c < channels.length; c++) {
        double[] values = recording.samples().apply(channels[c]);
        for (int t = 0; t < signal.rows(); t++) {
          signal.set(t, c, values[t]);
        }
      }
    }

    /** Adds these channels to a trial's print, before they are filtered. */
    void print(LabelledEvent trial) {
      long[] print = prints.computeIfAbsent(trial, first -> new long[PRINTED]);
      int first = (int) Math.max(0, trial.event().sample(rate) + Math.round(window.start() * rate));
      for (int t = 0; t < PRINTED && first + t < signal.rows(); t++) {
        for (int c = 0; c < channels.length; c++) {
          print[t] = SampleHashes.and(print[t], signal.get(first + t, c));
        }
      }
    }

    void filter(StudyFilters filters) {
      // Forward, a sample needs none after it, so no stretch is too short.
      filter(filters.at(rate, edges.length > 2), filters.chain().causal() ? 1 : SHORTEST_STRETCH);
    }

    private void filter(UnaryOperator<Matrix> filter, int shortest) {
      if (edges.length == 2 && signal.isFinite()) {
        signal = filter.apply(signal);
        return;
      }
      if (edges.length > 2 && !data.has(AmbiguityKeys.GAPS)) {
        log.noteNewDefault();
      }
      for (int s = 1; s < edges.length; s++) {
        int from = (int) edges[s - 1];
        Matrix stretch = signal.block(from, (int) edges[s], 0, channels.length);
        if (stretch.isFinite()) {
          double[] filtered = filter.apply(stretch).data();
          System.arraycopy(filtered, 0, signal.data(), from * channels.length, filtered.length);
        } else {
          for (int c = 0; c < channels.length; c++) {
            filterBetweenMissing(c, from, (int) edges[s], filter, shortest);
          }
        }
      }
    }

    /** Filters part of a column in place, each stretch between missing values on its own. */
    private void filterBetweenMissing(
        int column, int from, int to, UnaryOperator<Matrix> filter, int shortest) {
      int start = from;
      for (int end = from; end <= to; end++) {
        if (end < to && Double.isFinite(signal.get(end, column))) {
          continue;
        }
        if (end < to) {
          requireDropped(column, end);
        }
        boolean usable = end - start >= shortest;
        double[] stretch =
            usable
                ? filter.apply(signal.block(start, end, column, column + 1)).data()
                : new double[0];
        for (int t = start; t < end; t++) {
          signal.set(t, column, usable ? stretch[t - start] : Double.NaN);
        }
        start = end + 1;
      }
    }

    Matrix epoch(Event event) {
      int length = (int) window.length();
      double step = rate / window.sampleRate();
      double first = (place(event, window.sampleRate()) + (double) window.first()) * step;
      Matrix epoch;
      if (resampler.isPresent()) {
        int from = IntervalIndex.countBelow(edges, first + 0.5) - 1;
        int to = IntervalIndex.countBelow(edges, first + (length - 1) * step + SLACK);
        from = Math.max(0, Math.min(from, edges.length - 2));
        to = Math.max(from + 1, Math.min(to, edges.length - 1));
        epoch = resampler.get().read(signal, (int) edges[from], (int) edges[to], first, length);
      } else {
        epoch = signal.block((int) first, (int) first + length, 0, channels.length);
      }
      if (!epoch.isFinite() && !DataKeys.dropsMissing(data)) {
        refuseMissingNear(first, step);
      }
      return epoch;
    }

    private void refuseMissingNear(double first, double step) {
      int margin = resampler.isPresent() ? (int) (11 * Math.max(1, step)) : 0;
      for (int t = Math.max(0, (int) first - margin); t < signal.rows(); t++) {
        for (int c = 0; c < channels.length; c++) {
          if (!Double.isFinite(signal.get(t, c))) {
            requireDropped(c, t);
          }
        }
      }
    }

    private void requireDropped(int column, int sample) {
      if (!DataKeys.dropsMissing(data)) {
        throw file.refuse(
            "channel %s, sample %d is %s.%s"
                .formatted(
                    recording.channels().get(channels[column]).name(),
                    sample + 1,
                    signal.get(sample, column),
                    DataKeys.OFFER_TO_DROP));
      }
    }
  }

  @Override
  public OptionalLong position(LabelledEvent trial, double sampleRate) {
    return OptionalLong.of(Math.round(place(trial.event(), sampleRate) + SLACK));
  }

  @Override
  public List<long[]> prints(List<LabelledEvent> trials, int[] channels) {
    return trials.stream().flatMap(trial -> Stream.ofNullable(prints.get(trial))).toList();
  }
}
