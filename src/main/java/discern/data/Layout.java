package discern.data;

import discern.api.Supported;
import discern.config.Interval;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * What the features of an epoch are: {@code length} points for each channel, with all channels of
 * one point adjacent. The points are samples in time where there is a sample rate; otherwise they
 * are coefficients or frequency bins. A feature table has one point, and a channel per column.
 *
 * <p>A filter bank adds an axis of {@link #bands}. Each point then has all channels of the first
 * band, then those of the second. A step that knows nothing of bands sees them all as its {@link
 * #channels}.
 *
 * @param sampleRate in hertz; 0 if the points are not known to be evenly spaced in time
 * @param start the time of the first point, in seconds from the event
 */
@Supported
public record Layout(List<String> channelNames, int length, double sampleRate, double start)
    implements Serializable {

  public Layout {
    channelNames = BandedChannels.parse(channelNames);
  }

  /** Features without structure, named by number. */
  public static Layout flat(int features) {
    return flat(numbered(features));
  }

  public static Layout flat(List<String> names) {
    return new Layout(names, 1, 0, 0);
  }

  /** The names "1" to "count", made when they are asked for. */
  public static List<String> numbered(int count) {
    return new Numbered(count);
  }

  public int channels() {
    return channelNames.size();
  }

  /** The number of bands of a filter bank; 1 without one. */
  public int bands() {
    return channelNames instanceof BandedChannels banded ? banded.bands : 1;
  }

  /** The channels of one band in so many bands. With 1, this is the layout of a single band. */
  public Layout withBands(int bands) {
    List<String> own =
        channelNames instanceof BandedChannels banded ? banded.channels : channelNames;
    return withChannels(bands == 1 ? own : new BandedChannels(own, bands));
  }

  public int features() {
    return channels() * length;
  }

  /** The position among the features of a channel's point. */
  public int index(int channel, int point) {
    return point * channels() + channel;
  }

  public boolean isTimed() {
    return sampleRate > 0;
  }

  /** The same channels with points that are not samples in time. */
  public Layout withPoints(int count) {
    return new Layout(channelNames, count, 0, 0);
  }

  public Layout withChannels(List<String> names) {
    return new Layout(names, length, sampleRate, start);
  }

  /** The time that an epoch covers. */
  public Interval seconds() {
    return new Interval(start, start + length / sampleRate);
  }

  /** The layout of a stretch of time, if it lies within the epoch and holds a sample. */
  public Optional<Layout> crop(Interval seconds) {
    double from = Math.rint((seconds.from() - start) * sampleRate);
    double to = Math.rint((seconds.to() - start) * sampleRate);
    return from >= 0 && from < to && to <= length
        ? Optional.of(
            new Layout(channelNames, (int) (to - from), sampleRate, start + from / sampleRate))
        : Optional.empty();
  }

  /** The position among these features at which those of a {@link #crop} begin. */
  public int firstFeatureOf(Layout cropped) {
    return index(0, (int) Math.rint((cropped.start - start) * sampleRate));
  }

  /**
   * For each feature of {@code other}, its position here; empty unless the two differ only in their
   * channels' order, case and padding.
   */
  public Optional<int[]> positionsOf(Layout other) {
    if (channels() != other.channels() || !withChannels(other.channelNames).equals(other)) {
      return Optional.empty();
    }
    List<String> own = plainNames();
    List<String> theirs = other.plainNames();
    if (own.equals(theirs)) {
      return Optional.of(IntStream.range(0, features()).toArray());
    }
    int[] order = theirs.stream().mapToInt(own::indexOf).toArray();
    if (Arrays.stream(order).filter(c -> c >= 0).distinct().count() < order.length) {
      return Optional.empty();
    }
    int[] positions = new int[features()];
    Arrays.setAll(positions, j -> index(order[j % order.length], j / order.length));
    return Optional.of(positions);
  }

  public List<String> plainNames() {
    return channelNames.stream().map(Layout::plainName).toList();
  }

  /** Why {@code wanted} is unclear, if it is one channel's name and another's number. */
  public static Optional<String> ambiguity(List<String> names, String wanted) {
    int named = names.indexOf(wanted) + 1;
    int number = wanted.matches("\\d{1,9}") ? Integer.parseInt(wanted) : 0;
    return named > 0 && number >= 1 && number <= names.size() && number != named
        ? Optional.of(
            "%s is both a name and a position in this step's input. Write '#%s' for the one named %s, or '#%s' for the one at that position."
                .formatted(wanted, named, wanted, number))
        : Optional.empty();
  }

  /**
   * A channel by name, whatever its case and padding ({@code C3..} is c3), or by number from 1, as
   * 3 or #3.
   */
  public static OptionalInt findChannel(List<String> names, String wanted) {
    if (names.contains(wanted)) {
      return OptionalInt.of(names.indexOf(wanted));
    }
    int[] alike =
        IntStream.range(0, names.size())
            .filter(c -> plainName(names.get(c)).equals(plainName(wanted)))
            .toArray();
    if (alike.length == 1) {
      return OptionalInt.of(alike[0]);
    }
    int number = wanted.matches("#?\\d{1,9}") ? Integer.parseInt(wanted.replace("#", "")) : 0;
    return number >= 1 && number <= names.size() ? OptionalInt.of(number - 1) : OptionalInt.empty();
  }

  /** A channel's name without case and padding. */
  public static String plainName(String name) {
    return name.replaceAll("^[\\s.]+|[\\s.\\x00]+$", "").toLowerCase(Locale.ROOT);
  }

  private static final class Numbered extends AbstractList<String> implements Serializable {
    private final int count;

    Numbered(int count) {
      this.count = count;
    }

    @Override
    public String get(int index) {
      return Integer.toString(Objects.checkIndex(index, count) + 1);
    }

    @Override
    public int size() {
      return count;
    }
  }
}
