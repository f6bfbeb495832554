package discern.results.internal.inference;

import discern.data.internal.SpellerSelections;
import discern.io.internal.keys.SpellerKeys;
import discern.stats.SampleMean;
import discern.stats.internal.Wolpaw;
import java.util.List;

/**
 * What a speller offers and how long it takes. What is not known is NaN.
 *
 * @param choices how many things can be selected
 * @param round the seconds in which every code flashes once
 * @param pause the seconds between two selections
 * @param trial the seconds that calibration takes per epoch, with its share of pauses and dropped
 *     flashes
 */
record SpellerPace(double choices, double round, double pause, double trial) {
  static SpellerPace of(SpellerKeys keys, SpellerSelections.Census census, int trials) {
    double flash = keys.secondsPerFlash().orElse(census.secondsPerFlash());
    return new SpellerPace(
        census.choices(),
        census.codes() * flash,
        keys.pause(),
        (census.flashes() * flash + census.pauses() * keys.pause()) / trials);
  }

  /**
   * The mean times of some subjects. Unless all have as many choices, there is no common number.
   */
  static SpellerPace pooled(List<SpellerPace> subjects) {
    SpellerPace any = subjects.get(0);
    return new SpellerPace(
        subjects.stream().allMatch(own -> own.choices == any.choices) ? any.choices : Double.NaN,
        SampleMean.mean(subjects.stream().mapToDouble(SpellerPace::round).toArray()),
        any.pause,
        SampleMean.mean(subjects.stream().mapToDouble(SpellerPace::trial).toArray()));
  }

  double bitsPerMinute(double accuracy, int rounds) {
    return 60 * Wolpaw.bits(choices, accuracy) / (rounds * round + pause);
  }
}
