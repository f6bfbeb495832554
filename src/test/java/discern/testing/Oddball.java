package discern.testing;

import discern.data.RandomKey;
import discern.linalg.Matrix;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * A made recording at 100 Hz, in which the events with the code 2 evoke a response and those with
 * 3, if there are any, its opposite.
 *
 * @param signal a row for each of the {@link #CHANNELS}
 * @param events their samples
 */
public record Oddball(Matrix signal, long[] events, int[] codes) {
  public static final List<String> CHANNELS = List.of("Fz", "Cz", "Pz", "M1", "EOG");
  public static final int RATE = 100;

  /** The keys that read the files. */
  public static final String KEYS = "sample-rate: 100, events: code";

  public static Oddball of(long seed, int events, int classes) {
    long[] samples = LongStream.range(0, events).map(i -> 30 + 70 * i + i % 7).toArray();
    int[] codes = IntStream.range(0, events).map(i -> 1 + i % classes).toArray();
    ArraySampler.shuffle(RandomKey.of(seed).and("codes").stream(), codes);
    Matrix noise = Fixtures.normal(CHANNELS.size(), (int) samples[events - 1] + 52, seed);
    Matrix signal =
        Matrix.of(
            noise.rows(),
            noise.cols(),
            (c, t) -> 200 * c + noise.get(c, t) + Math.sin(0.01 * t + c));
    for (int e = 0; e < events; e++) {
      for (int t = 0; t < 40; t++) {
        int at = (int) samples[e] + t;
        signal.set(
            2,
            at,
            signal.get(2, at) + new int[] {0, 1, -1}[codes[e] - 1] * Math.sin(Math.PI * t / 20));
      }
    }
    return new Oddball(signal, samples, codes);
  }

  public Oddball times(double factor) {
    return new Oddball(signal.times(factor), events, codes);
  }

  /** The same signal, with one code at every event. */
  public Oddball withCode(int code) {
    return new Oddball(signal, events, Arrays.stream(codes).map(own -> code).toArray());
  }

  public Path write(Path file) {
    return write(file, CHANNELS, true);
  }

  /** Writes some channels as CSV, with or without the column of codes. */
  public Path write(Path file, List<String> channels, boolean withCodes) {
    StringBuilder text =
        new StringBuilder(String.join(",", channels)).append(withCodes ? ",code\n" : "\n");
    for (int t = 0; t < signal.cols(); t++) {
      int event = Arrays.binarySearch(events, t);
      double[] sample = signal.column(t);
      text.append(
          channels.stream()
              .map(name -> Double.toString(sample[CHANNELS.indexOf(name)]))
              .collect(Collectors.joining(",")));
      text.append(withCodes ? "," + (event < 0 ? 0 : codes[event]) + "\n" : "\n");
    }
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The samples from one up to another, as channels × time. */
  public double[][] chunk(int from, int to) {
    return IntStream.range(0, signal.rows())
        .mapToObj(
            c ->
                Arrays.copyOfRange(signal.data(), c * signal.cols() + from, c * signal.cols() + to))
        .toArray(double[][]::new);
  }
}
