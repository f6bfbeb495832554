package discern.study.protocol;

import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.study.metric.Measure;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Repeats until the standard error of the mean is at most {@code mcse}. That is asked at fixed
 * checkpoints only, from {@code min} on and each a quarter above the last, so that where a run
 * stops does not depend on how it was divided into tasks.
 *
 * @param metric the one column to judge by; if null, all that have a goal
 */
@Internal
public record PrecisionGoal(double mcse, int min, int max, @Nullable String metric)
    implements Serializable {
  private static final int MOST = 1_000_000_000;
  private static final Type<Integer> COUNT = Type.integer(1, MOST);
  private static final Parameter<Double> MCSE =
      Parameter.required("mcse", Type.positive(), "The standard error to reach.");
  private static final Parameter<Integer> MIN =
      Parameter.withDefault("min", Type.integer(2, MOST), "100", "The fewest repetitions.");
  private static final Parameter<Integer> MAX =
      Parameter.withDefault("max", Type.integer(2, MOST), "100000", "The most repetitions.");
  private static final Parameter<Optional<String>> METRIC =
      Parameter.optional("metric", Type.text(), "The column to judge by. Default: every metric.");
  private static final Declaration DECLARATION =
      Declaration.of(
          "repetitions", "Repeats until a precision is reached.", MCSE, MIN, MAX, METRIC);

  /** The key {@code repetitions} of a protocol that can run to a precision. */
  static Parameter<Node> repetitions(String fallback, String description) {
    return Parameter.withDefault(
        "repetitions",
        Type.node("")
            .where(
                COUNT.description() + ", or {mcse: 0.001, min: 100, max: 100000}",
                node -> node instanceof Node.Mapping || COUNT.parser().apply(node).isPresent()),
        fallback,
        description
            + " With `mcse`, as many as bring every metric's standard error down to that, or only that of `metric`.");
  }

  /** What a Methods section adds to the number of repetitions; empty if that is fixed. */
  static String words(Usage usage, Parameter<Node> repetitions) {
    return usage
        .block(repetitions)
        .map(
            keys ->
                " (as many as a target precision needed: "
                    + keys.replace("mcse ", "a Monte Carlo standard error of ")
                        .replace("min ", "at least ")
                        .replace("max ", "at most ")
                        .replace("metric ", "judged by ")
                    + ")")
        .orElse("");
  }

  /** The design for a protocol's sizes and its value of {@link #repetitions}. */
  static Design design(
      Settings protocol, List<Integer> sizes, Node repetitions, Design.Dependence dependence) {
    if (!(repetitions instanceof Node.Mapping)) {
      return new Design(sizes, COUNT.read("repetitions", repetitions), dependence);
    }
    Settings settings = Settings.read(DECLARATION, repetitions, protocol.catalogue());
    int max = settings.get(MAX);
    int min = settings.has(MIN) ? settings.get(MIN) : Math.min(max, settings.get(MIN));
    if (min > max) {
      throw settings.refuse(MIN, "'min' is " + min + ", which is above 'max', " + max + ".");
    }
    return new Design(
        sizes,
        min,
        dependence,
        new PrecisionGoal(settings.get(MCSE), min, max, settings.get(METRIC).orElse(null)));
  }

  /** The first checkpoint that includes a repetition, counted from 0; {@code max} is the last. */
  public int checkpointAfter(int repetition) {
    if (repetition >= max) {
      return Integer.MAX_VALUE;
    }
    int checkpoint = min;
    while (checkpoint <= repetition) {
      checkpoint += (checkpoint + 3) / 4;
    }
    return Math.min(checkpoint, max);
  }

  /** Whether this column must reach the precision. */
  public boolean judges(Measure measure) {
    return metric == null
        ? measure.goal() != Measure.Goal.NONE
        : measure.column().equals(metric) || measure.column().equals(metric.replace('-', '_'));
  }
}
