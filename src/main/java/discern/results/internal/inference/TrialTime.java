package discern.results.internal.inference;

import discern.data.internal.Stimuli;
import discern.study.Cell;
import discern.study.metric.internal.BitRate;
import discern.study.protocol.internal.TestSeconds;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How long a cell's trials take, for studies of flicker and those that ask about time.
 *
 * @param epoch the seconds of a whole epoch; the longest, if subjects differ
 * @param test those that a test epoch keeps
 * @param pause that of the metric {@code bit-rate}, or else 0
 */
public record TrialTime(double epoch, double test, double pause) {
  /** By the cells' coordinates. */
  public static Map<List<Object>, TrialTime> of(Plan plan) {
    Map<List<Object>, TrialTime> times = new LinkedHashMap<>();
    for (Survey survey : plan.surveys()) {
      Cell cell = plan.study().cell(survey.cell());
      Optional<TestSeconds> test = TestSeconds.of(cell.protocolSettings(), cell::protocolPlugin);
      Optional<BitRate.PerMinute> rate = BitRate.among(cell.metrics());
      if (survey.layout().isTimed()
          && (test.isPresent() || rate.isPresent() || Stimuli.of(survey.classes()).isPresent())) {
        double epoch = survey.layout().length() / survey.layout().sampleRate();
        times.merge(
            cell.coordinates(),
            new TrialTime(
                epoch,
                test.map(TestSeconds::seconds).orElse(epoch),
                rate.map(BitRate.PerMinute::pause).orElse(0.0)),
            (one, other) -> other.epoch > one.epoch ? other : one);
      }
    }
    return times;
  }

  /** The seconds that a training trial adds to a calibration. */
  public double perTrial() {
    return epoch + pause;
  }
}
