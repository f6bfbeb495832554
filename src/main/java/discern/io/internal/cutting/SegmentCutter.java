package discern.io.internal.cutting;

import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Settings;
import discern.data.internal.SampleHashes;
import discern.io.Contents;
import discern.io.Contents.Segment;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.internal.events.LabelledEvent;
import discern.linalg.Matrix;
import discern.signal.internal.Resampler;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/** Filters and crops epochs that are already cut. */
final class SegmentCutter implements EpochCutter {
  private static final int PAIRS_COMPARED = 50;

  private final DataFile file;
  private final Settings data;
  private final Contents.Segmented contents;
  private final List<Segment> segments;
  private final boolean placed;
  private final double ownRate;

  /** {@code channels} are those on which overlaps are checked. */
  SegmentCutter(DataFile file, Settings data, Contents.Segmented contents, int[] channels) {
    this.file = file;
    this.data = data;
    this.contents = contents;
    this.segments = contents.segments();
    this.ownRate = contents.channels().get(channels[0]).sampleRate();
    if (segments.isEmpty()) {
      throw file.refuse("it has no epochs or rows.");
    }
    this.placed =
        segments.stream().allMatch(s -> s.position().isPresent()) && overlapsAreReal(channels);
  }

  /**
   * Files of epochs made from an array carry invented positions, such as 0, 1, 2. Believing those
   * would leave nothing to train on, so epochs said to overlap must be alike where they do.
   */
  private boolean overlapsAreReal(int[] channels) {
    List<Integer> order =
        IntStream.range(0, segments.size())
            .boxed()
            .sorted(Comparator.comparingLong(this::start))
            .toList();
    if (start(order.get(order.size() - 1)) - start(order.get(0)) < order.size()) {
      return false;
    }
    double sum = 0;
    int count = 0;
    for (int i = 1; i < order.size() && count < PAIRS_COMPARED * channels.length; i++) {
      int a = order.get(i - 1);
      int b = order.get(i);
      long shift = start(b) - start(a);
      long shared = Math.min(segments.get(a).length() - shift, segments.get(b).length());
      for (int c = 0; shift >= 0 && shared > 2 && c < channels.length; c++) {
        double r = correlation(a, b, channels[c], (int) shift, (int) shared);
        if (Double.isFinite(r)) {
          sum += r;
          count++;
        }
      }
    }
    return sum >= count / 2.0;
  }

  private long start(int segment) {
    return segments.get(segment).position().orElseThrow() + segments.get(segment).first();
  }

  private double correlation(int a, int b, int channel, int shift, int length) {
    double[] x = new double[length];
    double[] y = new double[length];
    for (int t = 0; t < length; t++) {
      x[t] = contents.values().get(a, channel, shift + t);
      y[t] = contents.values().get(b, channel, t);
    }
    return new PearsonsCorrelation().correlation(x, y);
  }

  @Override
  public SampleRange window(Parameter<?> key, Optional<Interval> seconds, double sampleRate) {
    SampleRange own = whole(segments.get(0), sampleRate);
    if (seconds.isEmpty()) {
      for (Segment segment : segments) {
        if (!whole(segment, sampleRate).equals(own)) {
          throw file.refuse(
              "its epochs differ in length or start: %s has %d samples from %d, the first %d from %d. Choose a common stretch with data.epoch."
                  .formatted(
                      segment.event().place(),
                      segment.length(),
                      segment.first(),
                      own.length(),
                      own.first()));
        }
      }
      if (own.length() < 1) {
        throw data.refuse(
            DataKeys.RESAMPLE, "at this rate the epochs of " + file + " have no sample.");
      }
      return own;
    }
    if (sampleRate == 0) {
      throw data.refuse(
          key, key.name() + " needs a sample rate, which " + file + " does not have.");
    }
    SampleRange window = SampleRange.of(seconds.get(), sampleRate);
    if (window.length() < 1
        || segments.stream().noneMatch(s -> whole(s, sampleRate).contains(window))) {
      throw data.refuse(
          key, seconds.get() + " s is not within the epochs of " + file + ", " + own + ".");
    }
    return window;
  }

  private SampleRange whole(Segment segment, double sampleRate) {
    return new SampleRange(
        atRate(segment.first(), sampleRate),
        atRate(segment.first() + segment.length(), sampleRate),
        sampleRate);
  }

  private long atRate(long sample, double sampleRate) {
    return sampleRate == ownRate
        ? sample
        : (long) Math.rint((double) sample * sampleRate / ownRate);
  }

  @Override
  public Optional<String> obstacle(LabelledEvent trial, SampleRange window) {
    return whole(segments.get(trial.index()), window.sampleRate()).contains(window)
        ? Optional.empty()
        : Optional.of("the trial is shorter than the epoch");
  }

  @Override
  public Matrix cut(
      List<LabelledEvent> trials,
      int[] channels,
      SampleRange window,
      Optional<StudyFilters> studyFilters) {
    Optional<UnaryOperator<Matrix>> filter =
        studyFilters.map(filters -> filters.at(ownRate, false));
    Optional<Resampler> resampler = window.resamplerFrom(ownRate);
    boolean whole = filter.isPresent() || resampler.isPresent();
    boolean dropsMissing = DataKeys.dropsMissing(data);
    Matrix rows = Matrix.zeros(trials.size(), (int) window.length() * channels.length);
    for (int i = 0; i < trials.size(); i++) {
      int index = trials.get(i).index();
      Segment segment = segments.get(index);
      int offset = (int) (window.first() - segment.first());
      int from = whole ? 0 : offset;
      Matrix signal =
          Matrix.of(
              whole ? segment.length() : (int) window.length(),
              channels.length,
              (t, c) -> {
                double value = contents.values().get(index, channels[c], from + t);
                if (!Double.isFinite(value) && !dropsMissing) {
                  throw file.refuse(
                      "%s, channel %s, sample %d is %s.%s"
                          .formatted(
                              segment.event().place(),
                              contents.channels().get(channels[c]).name(),
                              from + t + 1,
                              value,
                              DataKeys.OFFER_TO_DROP));
                }
                return value;
              });
      Matrix filtered = filter.isPresent() ? filter.get().apply(signal) : signal;
      if (resampler.isPresent()) {
        double first = window.start() * ownRate - (double) segment.first();
        rows.setRow(
            i,
            resampler
                .get()
                .read(filtered, 0, filtered.rows(), first, (int) window.length())
                .data());
      } else {
        System.arraycopy(
            filtered.data(),
            (offset - from) * channels.length,
            rows.data(),
            i * rows.cols(),
            rows.cols());
      }
    }
    return rows;
  }

  @Override
  public OptionalLong position(LabelledEvent trial, double sampleRate) {
    return placed
        ? OptionalLong.of(atRate(segments.get(trial.index()).position().orElseThrow(), sampleRate))
        : OptionalLong.empty();
  }

  @Override
  public List<long[]> prints(List<LabelledEvent> trials, int[] channels) {
    if (Stream.of(DataKeys.FILTER, DataKeys.RESAMPLE, DataKeys.BASELINE).noneMatch(data::has)) {
      return List.of();
    }
    List<long[]> prints = new ArrayList<>();
    for (LabelledEvent trial : trials) {
      long[] print = new long[segments.get(trial.index()).length()];
      for (int channel : channels) {
        for (int t = 0; t < print.length; t++) {
          print[t] = SampleHashes.and(print[t], contents.values().get(trial.index(), channel, t));
        }
      }
      prints.add(print);
    }
    return prints;
  }
}
