package discern.model.internal.patterns;

import discern.config.Interval;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.internal.SpectralStep;
import discern.signal.FrequencyBand;
import discern.signal.Periodogram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Each channel's power, for rules whose pipelines have no step that measures it band by band. */
final class BandPowers {
  /** Delta, theta, alpha, beta and low gamma. */
  private static final List<Interval> USUAL =
      List.of(
          new Interval(1, 4),
          new Interval(4, 8),
          new Interval(8, 13),
          new Interval(13, 30),
          new Interval(30, 45));

  private BandPowers() {}

  /** A row per epoch and a column per channel. */
  static Matrix variances(Epochs epochs) {
    return epochs
        .mapChannels(
            epochs.layout().withPoints(1),
            points -> {
              double[] centred = centred(points);
              return new double[] {Vectors.dot(centred, centred) / centred.length};
            })
        .features();
  }

  /** The log power of the sine and cosine at each frequency of flicker. */
  static Measured atFrequencies(Epochs epochs, double[] hertz) {
    Layout layout = epochs.layout();
    Matrix waves =
        Matrix.of(
            2 * hertz.length,
            layout.length(),
            (i, t) ->
                Math.sin(Math.PI * (2 * hertz[i / 2] * t / layout.sampleRate() + i % 2 / 2.0)));
    Epochs powers =
        epochs.mapChannels(
            layout.withPoints(hertz.length),
            points -> {
              double[] parts = waves.times(centred(points));
              return IntStream.range(0, hertz.length)
                  .mapToDouble(f -> Vectors.dot(parts, 2 * f, parts, 2 * f, 2))
                  .toArray();
            });
    List<String> names = Arrays.stream(hertz).mapToObj(SpectralStep::name).toList();
    return Measured.ofPowers(layout.channelNames(), names, powers.features()).logarithms();
  }

  /**
   * The log power of the whole signal, followed by that in each of the usual bands whose middle the
   * signal's filter and rate let through.
   */
  static Measured withUsualBands(Measured whole, Epochs epochs, Optional<Interval> passBand) {
    Layout layout = epochs.layout();
    int size = layout.length();
    Interval passed = passBand.orElse(new Interval(0, layout.sampleRate() / 2));
    List<String> names = new ArrayList<>();
    List<int[]> bins = new ArrayList<>();
    for (Interval band : USUAL) {
      double middle = (band.from() + band.to()) / 2;
      int[] own = new FrequencyBand("", band.from(), band.to()).bins(size, layout.sampleRate());
      if (own.length > 0 && passed.from() < middle && middle < passed.to()) {
        names.add(SpectralStep.name(band));
        bins.add(own);
      }
    }
    if (bins.size() < 2) {
      return whole;
    }
    double[] hann = new double[size];
    Arrays.setAll(hann, t -> (1 - Math.cos(2 * Math.PI * t / size)) / 2);
    Periodogram periodogram = new Periodogram(hann, size);
    Epochs powers =
        epochs.mapChannels(
            layout.withPoints(bins.size()),
            points -> {
              double[] squares = periodogram.of(centred(points));
              return bins.stream()
                  .mapToDouble(own -> Vectors.sum(Vectors.select(squares, own)))
                  .toArray();
            });
    Measured usual = Measured.ofPowers(whole.channels(), names, powers.features()).logarithms();
    return new Measured(
        whole.kind(),
        whole.channels(),
        Stream.concat(whole.points().stream(), usual.points().stream()).toList(),
        whole.values().beside(usual.values()));
  }

  /** Shifting by the first point makes a flat channel exactly zero. */
  private static double[] centred(double[] points) {
    double[] shifted = Arrays.stream(points).map(point -> point - points[0]).toArray();
    double mean = Vectors.sum(shifted) / shifted.length;
    return Arrays.stream(shifted).map(point -> point - mean).toArray();
  }
}
