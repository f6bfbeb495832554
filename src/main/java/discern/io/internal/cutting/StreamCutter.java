package discern.io.internal.cutting;

import discern.config.Interval;
import discern.config.Parameter;
import discern.io.Event;
import discern.io.internal.events.LabelledEvent;
import discern.linalg.Matrix;
import discern.signal.internal.FilterChain;
import discern.signal.internal.Resampler;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;

/** Cuts epochs from the latest samples of a live signal, which it filters as they come. */
final class StreamCutter implements EpochCutter {
  private final double rate;
  private final int channels;
  private final Map<Double, Optional<Resampler>> resamplers = new HashMap<>();
  private final Map<Optional<FilterChain>, Track> tracks = new HashMap<>();
  private int capacity;
  private long received;
  private boolean ended;

  /** The signal after one chain of filters. Sample t is in the row t modulo the capacity. */
  private record Track(UnaryOperator<Matrix> filter, Matrix ring) {}

  StreamCutter(double rate, int channels) {
    this.rate = rate;
    this.channels = channels;
  }

  /** Makes room for so many samples after each of the filters that epochs will be cut with. */
  void keep(int samples, List<Optional<StudyFilters>> filters) {
    capacity = samples;
    for (Optional<StudyFilters> own : filters) {
      tracks.computeIfAbsent(
          own.map(StudyFilters::chain),
          chain ->
              new Track(
                  own.map(filter -> filter.forward(rate, channels)).orElse(chunk -> chunk),
                  Matrix.zeros(capacity, channels)));
    }
  }

  /** Takes the next samples, a row each. */
  void append(Matrix chunk) {
    for (Track track : tracks.values()) {
      Matrix filtered = track.filter.apply(chunk);
      for (int t = 0; t < chunk.rows(); t++) {
        System.arraycopy(
            filtered.data(),
            t * channels,
            track.ring.data(),
            (int) ((received + t) % capacity) * channels,
            channels);
      }
    }
    received += chunk.rows();
  }

  long received() {
    return received;
  }

  /** Says that no more samples will come. */
  void end() {
    ended = true;
  }

  /** Whether all samples that an event's window is made of have come, or no more will. */
  boolean has(Event event, SampleRange window) {
    return ended || end(event, window) <= received;
  }

  @Override
  public SampleRange window(Parameter<?> key, Optional<Interval> seconds, double sampleRate) {
    return SampleRange.of(seconds.orElseThrow(), sampleRate);
  }

  @Override
  public Optional<String> obstacle(LabelledEvent trial, SampleRange window) {
    double from = place(trial.event(), window.sampleRate()) + (double) window.first() + SLACK;
    long length = Math.round((double) received / rate * window.sampleRate());
    if (from < 0 || from + (double) window.length() - 2 * SLACK > (double) length) {
      return Optional.of("the epoch reaches past an end of the stream");
    }
    return start(trial.event(), window) < received - capacity
        ? Optional.of("its event came too late")
        : Optional.empty();
  }

  @Override
  public Matrix cut(
      List<LabelledEvent> trials, int[] read, SampleRange window, Optional<StudyFilters> filter) {
    Matrix ring = Objects.requireNonNull(tracks.get(filter.map(StudyFilters::chain))).ring;
    int length = (int) window.length();
    Matrix rows = Matrix.zeros(trials.size(), length * read.length);
    for (int i = 0; i < trials.size(); i++) {
      Event event = trials.get(i).event();
      long start = start(event, window);
      Matrix stretch =
          Matrix.zeros((int) (Math.min(received, end(event, window)) - start), read.length);
      for (int t = 0; t < stretch.rows(); t++) {
        int row = (int) ((start + t) % capacity);
        for (int c = 0; c < read.length; c++) {
          stretch.set(t, c, ring.get(row, read[c]));
        }
      }
      double position = first(event, window) - (double) start;
      rows.setRow(
          i,
          resampler(window)
              .map(own -> own.read(stretch, 0, stretch.rows(), position, length))
              .orElse(stretch)
              .data());
    }
    return rows;
  }

  private double place(Event event, double sampleRate) {
    return EpochCutter.place(event, sampleRate, sampleRate != rate);
  }

  /** The position of a window's first sample among those of the stream. */
  private double first(Event event, SampleRange window) {
    return (place(event, window.sampleRate()) + (double) window.first())
        * (rate / window.sampleRate());
  }

  private long start(Event event, SampleRange window) {
    return Math.max(0, (long) first(event, window) - reach(window));
  }

  private long end(Event event, SampleRange window) {
    double last =
        first(event, window) + (double) (window.length() - 1) * (rate / window.sampleRate());
    return (long) last + 1 + reach(window);
  }

  /** Resampling reads some samples beyond each end of a window. */
  int reach(SampleRange window) {
    return resampler(window).map(Resampler::reach).orElse(0);
  }

  private Optional<Resampler> resampler(SampleRange window) {
    return resamplers.computeIfAbsent(window.sampleRate(), own -> window.resamplerFrom(rate));
  }

  @Override
  public OptionalLong position(LabelledEvent trial, double sampleRate) {
    return OptionalLong.of(Math.round(place(trial.event(), sampleRate) + SLACK));
  }

  @Override
  public List<long[]> prints(List<LabelledEvent> trials, int[] read) {
    return List.of();
  }
}
