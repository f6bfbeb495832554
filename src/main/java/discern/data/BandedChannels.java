package discern.data;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;

/**
 * The same channels in each band of a filter bank, one band after another. As a list it names them
 * {@code C3@band1, C4@band1, C3@band2, C4@band2}, which is how studies and files write them.
 */
final class BandedChannels extends AbstractList<String> implements Serializable {
  private static final String BAND = "@band";

  final List<String> channels;
  final int bands;

  BandedChannels(List<String> channels, int bands) {
    this.channels = channels;
    this.bands = bands;
  }

  /** Names as the channels and bands that they stand for, or else as they are. */
  static List<String> parse(List<String> names) {
    if (names instanceof BandedChannels || names.isEmpty() || !names.get(0).endsWith(BAND + 1)) {
      return names;
    }
    List<String> first =
        names.stream()
            .takeWhile(name -> name.endsWith(BAND + 1))
            .map(name -> name.substring(0, name.lastIndexOf(BAND)))
            .toList();
    BandedChannels parsed = new BandedChannels(first, names.size() / first.size());
    return parsed.bands > 1 && parsed.equals(names) ? parsed : names;
  }

  @Override
  public String get(int index) {
    return channels.get(Objects.checkIndex(index, size()) % channels.size())
        + BAND
        + (index / channels.size() + 1);
  }

  @Override
  public int size() {
    return channels.size() * bands;
  }
}
