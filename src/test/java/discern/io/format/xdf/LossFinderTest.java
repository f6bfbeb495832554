package discern.io.format.xdf;

import static org.assertj.core.api.Assertions.assertThat;

import discern.io.internal.keys.AmbiguityKeys;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** False alarms and power on simulated stamps: a minute at 100 Hz, on a clock up to 0.1 % off. */
class LossFinderTest {
  private static final int FILES = 40;

  @ParameterizedTest
  @CsvSource({
    "1, 0, 0.01",
    "1, 0.001, 0.02",
    "10, 0.001, 0.02",
    "12, 0.01, 0.15",
    "100, 0.002, 0.05",
    "100, 0.04, 0.3"
  })
  void lossesAreFoundAndJitterIsNot(int chunk, double meanDelay, double loss) {
    int falseAlarms = 0;
    int found = 0;
    for (int seed = 0; seed < FILES; seed++) {
      Random random = new Random(seed * 7919L);
      double rate = 100 * (1 + 0.001 * random.nextDouble(-1, 1));
      double[] delays = random.doubles(6000).map(u -> -meanDelay * Math.log(u)).toArray();
      double[] stamps = new double[6000];
      Arrays.setAll(stamps, t -> (t - t % chunk) / rate + t % chunk / 100.0 + delays[t / chunk]);
      falseAlarms += breaks(stamps).isEmpty() ? 0 : 1;
      int at = random.nextInt(1000, 5000) / chunk * chunk;
      Arrays.setAll(stamps, t -> stamps[t] + (t >= at ? loss : 0));
      found += breaks(stamps).contains(at) ? 1 : 0;
    }
    assertThat(falseAlarms).isLessThanOrEqualTo(FILES / 20);
    assertThat(found).isGreaterThanOrEqualTo(FILES * 9 / 10);
  }

  private static List<Integer> breaks(double[] stamps) {
    return new LossFinder(stamps, 100).breaks(AmbiguityKeys.TimeStamps.DETECTED, false);
  }
}
