package discern.simulate;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.data.Layout;
import discern.linalg.Matrix;
import java.util.function.Function;

/**
 * Event-related potentials in noise with the covariance U ⊗ V of Nguyen, Frenzel and Bandt (2012).
 * U and V are first-order autoregressive correlations over time and along a line of channels.
 * Targets add an N200 and a P300, scaled so that the classes are a stated distance apart.
 */
@AutoService(Plugin.class)
@Internal
public final class SeparableErp implements GeneratorPlugin {
  private enum Response {
    P300,
    RANDOM
  }

  private static final Type<Double> CORRELATION =
      Type.number().where("a number above -1 and below 1", r -> Math.abs(r) < 1);
  private static final Parameter<Integer> CHANNELS =
      Parameter.withDefault("channels", Type.integer(1, 1024), "32", "The number of channels.");
  private static final Parameter<Integer> TIMES =
      Parameter.withDefault(
          "times", Type.integer(1, 2048), "40", "Time points, spread over 0.8 s.");
  private static final Parameter<Double> TEMPORAL =
      Parameter.withDefault(
          "temporal-correlation",
          CORRELATION,
          "0.7",
          "The correlation of neighbouring time points.");
  private static final Parameter<Double> SPATIAL =
      Parameter.withDefault(
          "spatial-correlation", CORRELATION, "0.8", "The correlation of neighbouring channels.");
  private static final Parameter<Double> DISTANCE =
      Parameter.withDefault(
          "distance",
          Type.nonNegative(),
          "3",
          "The Mahalanobis distance d between the classes; the best AUC is Φ(d/√2).");
  private static final Parameter<Double> TARGET_RATE =
      Parameter.withDefault(
          "target-rate",
          Type.number().where("a number above 0 and below 1", r -> r > 0 && r < 1),
          "0.2",
          "The share of epochs that are targets.");

  private static final Parameter<Response> RESPONSE =
      Parameter.withDefault(
          "response",
          Type.choice(Response.class),
          "p300",
          "What targets add; `random` is white noise, drawn once per repetition, so that every"
              + " time point tells the classes apart.");
  private static final double SECONDS = 0.8;

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "separable-erp",
            "Rare P300-like targets in noise whose covariance is temporal ⊗ spatial.",
            CHANNELS,
            TIMES,
            TEMPORAL,
            SPATIAL,
            DISTANCE,
            TARGET_RATE,
            RESPONSE)
        .phrased(
            "{response|p300:P300-like|random} responses in a share of {target-rate} of the epochs, at a Mahalanobis distance of {distance}, on {channels} channel(s) × {times} time point(s) of Gaussian noise with a separable covariance [1], in which neighbouring time points were correlated by {temporal-correlation} and neighbouring channels by {spatial-correlation}",
            Works.NGUYEN_2012);
  }

  @Override
  public Generator configure(Settings settings) {
    int channels = settings.get(CHANNELS);
    int times = settings.get(TIMES);
    Function<Matrix, Population> responding =
        response ->
            new SeparablePopulation(
                new Layout(Layout.numbered(channels), times, times / SECONDS, 0),
                response,
                settings.get(DISTANCE),
                settings.get(TEMPORAL),
                settings.get(SPATIAL),
                settings.get(TARGET_RATE));
    if (settings.get(RESPONSE) == Response.RANDOM) {
      return random -> responding.apply(Draws.normal(times, channels, random));
    }
    Matrix p300 =
        Matrix.of(
            times, channels, (t, c) -> response((t + 0.5) * SECONDS / times, (c + 0.5) / channels));
    Population population = responding.apply(p300);
    return random -> population;
  }

  /** A small occipital trough at 200 ms and a broad parietal peak at 350 ms. */
  private static double response(double seconds, double frontToBack) {
    return bump(seconds, 0.35, 0.07) * bump(frontToBack, 0.6, 0.2)
        - 0.5 * bump(seconds, 0.2, 0.03) * bump(frontToBack, 0.85, 0.12);
  }

  private static double bump(double x, double centre, double width) {
    double z = (x - centre) / width;
    return StrictMath.exp(-z * z / 2);
  }
}
