package discern.study.metric.internal;

import com.google.auto.service.AutoService;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.model.Pipeline;
import discern.model.Training;
import discern.stats.internal.Wolpaw;
import discern.study.metric.Evaluation;
import discern.study.metric.Measure;
import discern.study.metric.Metric;
import discern.study.metric.MetricPlugin;
import discern.study.metric.Scale;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Wolpaw's bits per selection, over the minutes that a selection and its pause take. */
@AutoService(Plugin.class)
public final class BitRate implements MetricPlugin {
  public static final String COLUMN = "bit_rate";

  private static final Parameter<Double> PAUSE =
      Parameter.withDefault(
          "pause",
          Type.nonNegative(),
          "0",
          "The seconds from the end of one test epoch to the start of the next.");

  /** Without information there are no bits, and there is no upper limit to their rate. */
  private static final Scale SCALE =
      new Scale("bit rate", 0, Double.POSITIVE_INFINITY, Scale.Basis.TRIALS, Scale.Chance.UNKNOWN);

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "bit-rate",
            "Wolpaw's bits per minute, with one selection among the classes for each test epoch.",
            PAUSE)
        .phrased(
            "the bit rate [1] (for a pause of {pause} s between selections)", Works.WOLPAW_2002);
  }

  @Override
  public Metric configure(Settings settings) {
    return new PerMinute(settings.get(PAUSE), settings);
  }

  /** The configured metric, which must be told how long a test epoch lasts. */
  public record PerMinute(double pause, Settings settings) implements Metric {
    @Override
    public List<Measure> measures(List<String> classes) {
      return List.of(new Measure(COLUMN, Measure.Goal.HIGHER, e -> of(e, classes.size()), SCALE));
    }

    private double of(Evaluation fit, int classes) {
      double seconds = seconds(fit.training(), fit.pipeline(), () -> Double.NaN);
      return Wolpaw.bits(classes, fit.test().confusion().accuracy()) * 60 / (seconds + pause);
    }
  }

  /** That among some metrics, if any is. */
  public static Optional<PerMinute> among(List<Metric> metrics) {
    return metrics.stream()
        .filter(PerMinute.class::isInstance)
        .map(PerMinute.class::cast)
        .findAny();
  }

  /**
   * The seconds of signal that a fit's decisions take. The first call for a fit sets them: an
   * {@link Evaluation} has no place for them, so they are kept with its training set.
   */
  public static double seconds(Training training, Pipeline learner, Supplier<Double> seconds) {
    return training.shared("seconds of " + learner.definition(), Double.class, seconds);
  }
}
