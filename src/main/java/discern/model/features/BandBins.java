package discern.model.features;

import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Settings;
import discern.signal.FrequencyBand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The bins of a spectrum that lie in each of some bands. */
record BandBins(List<int[]> bins) {
  /** For an FFT of {@code size} points, or a refusal at {@code key} if a band holds no bin. */
  static BandBins of(
      List<FrequencyBand> bands, int size, double sampleRate, Settings step, Parameter<?> key) {
    List<int[]> bins = new ArrayList<>();
    for (FrequencyBand band : bands) {
      int[] own = band.bins(size, sampleRate);
      if (own.length == 0) {
        throw step.refuse(
            key,
            "the band %s Hz holds no bin: an FFT of %s points has one every %s Hz, up to %s Hz."
                .formatted(
                    new Interval(band.low(), band.high()),
                    size,
                    Interval.plain(Math.rint(1e4 * sampleRate / size) / 1e4),
                    Interval.plain(sampleRate / 2)));
      }
      bins.add(own);
    }
    return new BandBins(bins);
  }

  /** Each band's bins in turn. */
  int[] all() {
    return bins.stream().flatMapToInt(Arrays::stream).toArray();
  }

  /** For each band, the sum of a value over its bins. */
  double[] sums(IntToDoubleFunction valueAtBin) {
    double[] sums = new double[bins.size()];
    for (int band = 0; band < sums.length; band++) {
      for (int bin : bins.get(band)) {
        sums[band] += valueAtBin.applyAsDouble(bin);
      }
    }
    return sums;
  }

  /** For each band, the mean of a value over its bins. */
  double[] means(IntToDoubleFunction valueAtBin) {
    double[] means = sums(valueAtBin);
    Arrays.setAll(means, band -> means[band] / bins.get(band).length);
    return means;
  }
}
