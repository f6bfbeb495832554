package discern.study.internal.audit;

import discern.data.Epochs;
import discern.data.Origin;
import discern.data.internal.SampleHashes;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds epochs of which one begins with exactly the samples that another ends with. */
final class SharedSamples {
  /** So many values must agree, in at least two samples. */
  private static final int VALUES = 16;

  private final List<long[]> prints;
  private final int run;
  private final boolean flat;
  private final int[] parents;

  /** The longest that a window has been seen to be. */
  private int length;

  /** Each row's start, counted from its parent's. */
  private final long[] offsets;

  /**
   * Links the rows.
   *
   * @param prints for each row, a hash of each of its samples
   * @param flat whether a row may be several channels, one after the other, so that an overlap ends
   *     before the row does
   */
  SharedSamples(List<long[]> prints, int channels, boolean flat) {
    this.flat = flat;
    this.prints = prints;
    this.run = Math.max(2, (VALUES + channels - 1) / channels);
    this.parents = Vectors.range(0, prints.size());
    this.offsets = new long[prints.size()];
    Map<Long, List<Integer>> byHead = new HashMap<>();
    // Nearly every sample begins no epoch, and this tells so without a look-up.
    BitSet heads = new BitSet();
    int mask = Integer.highestOneBit(Math.min(1 << 22, prints.size())) * 64 - 1;
    for (int row = 0; row < prints.size(); row++) {
      long[] own = prints.get(row);
      if (own.length > run && Arrays.stream(own, 0, run).distinct().count() * 2 > run) {
        List<Integer> alike = byHead.computeIfAbsent(head(own, 0), head -> new ArrayList<>());
        if (alike.size() < VALUES) {
          alike.add(row);
        }
        heads.set((int) own[0] & mask);
      }
    }
    for (int row = 0; row < prints.size(); row++) {
      long[] own = prints.get(row);
      for (int shift = 0; shift + run <= own.length; shift++) {
        if (heads.get((int) own[shift] & mask)) {
          for (int later : byHead.getOrDefault(head(own, shift), List.of())) {
            link(row, later, shift);
          }
        }
      }
    }
  }

  /** The prints of epochs as they are. A table's row may be samples. */
  static List<long[]> prints(Epochs epochs, int channels) {
    double[] values = epochs.features().data();
    int width = epochs.features().cols();
    return IntStream.range(0, epochs.size())
        .mapToObj(
            row -> {
              long[] own = new long[width / channels];
              Arrays.setAll(
                  own,
                  t ->
                      SampleHashes.of(
                          values, row * width + t * channels, row * width + (t + 1) * channels));
              return own;
            })
        .toList();
  }

  private long head(long[] samples, int from) {
    long hash = 0;
    for (int t = from; t < from + run; t++) {
      hash = SampleHashes.mixed(hash, samples[t]);
    }
    return hash;
  }

  private void link(int earlier, int later, int shift) {
    int a = stretchOf(earlier);
    int b = stretchOf(later);
    if (a == b || shift == 0) {
      return;
    }
    int most = Math.min(prints.get(earlier).length - shift, prints.get(later).length);
    int mismatch =
        Arrays.mismatch(prints.get(earlier), shift, shift + most, prints.get(later), 0, most);
    if (mismatch < 0 || (flat && mismatch >= run)) {
      offsets[b] = offsets[earlier] + shift - offsets[later];
      parents[b] = a;
      length = Math.max(length, shift + (mismatch < 0 ? most : mismatch));
    }
  }

  /** One row of those that are linked with this one, directly or not: the same for them all. */
  int stretchOf(int row) {
    int root = row;
    long offset = 0;
    while (parents[root] != root) {
      offset += offsets[root];
      root = parents[root];
    }
    for (int at = row; at != root; ) {
      int next = parents[at];
      long step = offsets[at];
      parents[at] = root;
      offsets[at] = offset;
      offset -= step;
      at = next;
    }
    return root;
  }

  /** Where a row lies in the recording that its stretch came from. */
  Origin.Span span(int row, String subject) {
    String recording = subject + " stretch " + stretchOf(row);
    return new Origin.Span(
        recording, offsets[row], offsets[row] + (flat ? length : prints.get(row).length));
  }
}
