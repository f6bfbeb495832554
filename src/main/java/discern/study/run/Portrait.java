package discern.study.run;

import discern.api.Internal;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Vectors;
import discern.signal.Welch;
import discern.signal.Window;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One subject's class averages and spectra, small enough to send to the driver whatever the
 * recording's size.
 *
 * @param cell one of those that read the subject so
 * @param samples the middle of each point of an average, in samples from the epoch's start
 * @param times the same in seconds from the event; NaN without a sample rate
 * @param frequencies those of a spectrum's points, in hertz; none without a sample rate
 */
@Internal
public record Portrait(
    int cell,
    String subject,
    double[] samples,
    double[] times,
    double[] frequencies,
    List<Trace> traces)
    implements Serializable {
  private static final int MOST_CHANNELS = 16;
  private static final int MOST_CLASSES = 8;
  private static final int MOST_POINTS = 64;
  private static final int MOST_SPECTRA = 100;
  private static final int SHORTEST_SPECTRUM = 16;

  /** Where evoked responses and motor rhythms are looked for first. */
  private static final List<String> LANDMARKS =
      List.of(
          "cz", "pz", "fz", "oz", "c3", "c4", "p3", "p4", "po7", "po8", "f3", "f4", "o1", "o2",
          "fp1", "fp2");

  /**
   * One class at one channel.
   *
   * @param epochs those in the average
   * @param spectra those in the density, which is in the signal's unit squared per hertz
   */
  @Internal
  public record Trace(
      String channel, String label, int epochs, float[] average, int spectra, float[] density)
      implements Serializable {}

  /**
   * Of the rows that are the subject's own. Nothing of a table of features, which has no course in
   * time.
   */
  static Optional<Portrait> of(int cell, String subject, Epochs epochs) {
    Layout layout = epochs.layout();
    if (layout.length() < 2) {
      return Optional.empty();
    }
    int bin = (layout.length() + MOST_POINTS - 1) / MOST_POINTS;
    double[] samples =
        IntStream.range(0, layout.length() / bin)
            .mapToDouble(p -> p * bin + (bin - 1) / 2.0)
            .toArray();
    double rate = layout.sampleRate();
    int segment = (int) Math.min(layout.length(), Math.max(2 * MOST_POINTS, Math.round(rate)));
    int bins =
        layout.isTimed() && segment >= SHORTEST_SPECTRUM ? Math.min(MOST_POINTS, segment / 2) : 0;
    Welch welch =
        new Welch(
            new Window(Window.Shape.HANN, 0, 0, false).weights(segment),
            segment / 2,
            segment,
            true,
            rate);
    int[] channels = channelsOf(layout);
    List<Trace> traces = new ArrayList<>();
    for (int label = 0; label < Math.min(MOST_CLASSES, epochs.classes().size()); label++) {
      int own = label;
      int[] rows =
          epochs.rowsWhere(
              row -> epochs.labels()[row] == own && epochs.origin(row).subject().equals(subject));
      if (rows.length == 0) {
        continue;
      }
      int[] some = Arrays.stream(spread(MOST_SPECTRA, rows.length)).map(i -> rows[i]).toArray();
      float[][] averages = averages(epochs, rows, channels, bin);
      for (int c = 0; c < channels.length; c++) {
        traces.add(
            new Trace(
                layout.channelNames().get(channels[c]),
                epochs.classes().get(label),
                rows.length,
                averages[c],
                some.length,
                bins == 0 ? new float[0] : density(epochs, some, channels[c], welch, bins)));
      }
    }
    return Optional.of(
        new Portrait(
            cell,
            subject,
            samples,
            Arrays.stream(samples)
                .map(sample -> layout.isTimed() ? layout.start() + sample / rate : Double.NaN)
                .toArray(),
            IntStream.rangeClosed(1, bins).mapToDouble(k -> k * rate / segment).toArray(),
            traces));
  }

  /** The landmarks that there are, and others at even steps, in the recording's order. */
  private static int[] channelsOf(Layout layout) {
    List<String> names = layout.plainNames();
    int[] known = LANDMARKS.stream().mapToInt(names::indexOf).filter(c -> c >= 0).toArray();
    int[] others =
        IntStream.range(0, names.size())
            .filter(c -> Arrays.stream(known).noneMatch(k -> k == c))
            .toArray();
    return IntStream.concat(
            Arrays.stream(known),
            Arrays.stream(spread(MOST_CHANNELS - known.length, others.length)).map(i -> others[i]))
        .sorted()
        .toArray();
  }

  /** At most so many of the positions below {@code count}, at even steps. */
  private static int[] spread(int most, int count) {
    int taken = Math.min(most, count);
    return IntStream.range(0, taken).map(i -> (int) ((long) i * count / taken)).toArray();
  }

  private static float[][] averages(Epochs epochs, int[] rows, int[] channels, int bin) {
    Layout layout = epochs.layout();
    int points = layout.length() / bin;
    double[][] sums = new double[channels.length][points];
    for (int row : rows) {
      for (int sample = 0; sample < points * bin; sample++) {
        for (int c = 0; c < channels.length; c++) {
          sums[c][sample / bin] += epochs.features().get(row, layout.index(channels[c], sample));
        }
      }
    }
    return Arrays.stream(sums)
        .map(own -> divided(own, (double) rows.length * bin))
        .toArray(float[][]::new);
  }

  /** Without 0 Hz, of which removing each segment's mean leaves nothing to see. */
  private static float[] density(Epochs epochs, int[] rows, int channel, Welch welch, int bins) {
    double[] sum = new double[bins];
    for (int row : rows) {
      Vectors.addScaled(1, welch.density(epochs.channel(row, channel)), 1, sum, 0, bins);
    }
    return divided(sum, rows.length);
  }

  private static float[] divided(double[] sums, double count) {
    float[] means = new float[sums.length];
    for (int i = 0; i < sums.length; i++) {
      means[i] = (float) (sums[i] / count);
    }
    return means;
  }
}
