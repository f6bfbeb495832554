package discern.testing;

import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Epochs at 100 Hz, whose two classes differ only in a known stretch of samples.
 *
 * @param correlation that of the noise in neighbouring samples
 * @param distance between the classes in each sample of the stretch, in SDs of the noise
 * @param to the first sample after the stretch
 */
public record TimedEffect(
    int trials, int channels, int samples, double correlation, double distance, int from, int to) {
  public static final String DATA =
      "data: {files: 's{subject}.mat', signal: x, label: y, axes: [time, channel, epoch], sample-rate: 100}\n";

  /** Writes the files of {@link #DATA}. */
  public void write(Path folder, int subjects, long seed) {
    Random random = new Random(new Random(seed).nextLong());
    for (int s = 1; s <= subjects; s++) {
      double[] x = new double[trials * channels * samples];
      for (int signal = 0; signal < trials * channels; signal++) {
        double noise = random.nextGaussian();
        for (int t = 0; t < samples; t++) {
          double effect =
              t >= from && t < to ? signal / channels % 2 * distance / Math.sqrt(channels) : 0;
          x[signal * samples + t] = noise + effect;
          noise =
              correlation * noise
                  + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
        }
      }
      MatFiles.write(
          folder.resolve("s" + s + ".mat"),
          Map.of(
              "x",
              new MatFiles.Variable(x, samples, channels, trials),
              "y",
              MatFiles.Variable.of(IntStream.range(0, trials).map(i -> i % 2).toArray())));
    }
  }
}
