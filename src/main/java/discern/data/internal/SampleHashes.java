package discern.data.internal;

/** Quick hashes of samples, equal for equal values. They are never stored. */
public final class SampleHashes {
  private SampleHashes() {}

  public static long of(double[] values, int from, int to) {
    long hash = 0;
    for (int i = from; i < to; i++) {
      hash = and(hash, values[i]);
    }
    return hash;
  }

  /** A hash with one more value, of which 0 and −0 are the same. */
  public static long and(long hash, double value) {
    return mixed(hash, Double.doubleToRawLongBits(value + 0.0));
  }

  public static long mixed(long hash, long more) {
    long product = (hash + (more ^ more >>> 32)) * 0x9E3779B97F4A7C15L;
    return product ^ product >>> 29;
  }
}
