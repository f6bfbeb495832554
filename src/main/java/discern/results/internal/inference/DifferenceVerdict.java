package discern.results.internal.inference;

import discern.stats.Estimate;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Whether two pipelines are different, equivalent, or neither as yet.
 *
 * @param smallest the smallest difference that matters
 * @param verdict null if there is no difference to judge
 * @param needed the units in all that would probably settle an open verdict; null if none can be
 *     forecast
 */
public record DifferenceVerdict(
    double smallest, @Nullable Verdict verdict, @Nullable Integer needed) implements Serializable {
  static final DifferenceVerdict NONE = new DifferenceVerdict(Double.NaN, null, null);

  /** A difference of just the smallest that matters may have been rounded to either side of it. */
  private static final double ROUNDING = 1e-9;

  /** What is known of a difference. */
  public enum Verdict {
    /** It is significant, and at least the smallest that matters. */
    DIFFERENT,
    /** Its interval lies within the smallest that matters. */
    EQUIVALENT,
    /** Neither, and no pipeline beats chance. */
    AT_CHANCE,
    OPEN;

    /** As the tables have it. */
    public String word() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /** Judges a table of adjusted comparisons, in which those of one measure are a family. */
  static List<Comparison> of(List<Comparison> table, ToDoubleFunction<Comparison> smallest) {
    Map<String, SampleSizeForecast> forecasts = new HashMap<>();
    List<Comparison> judged = new ArrayList<>();
    for (Comparison c : table) {
      SampleSizeForecast forecast =
          forecasts.computeIfAbsent(
              c.measure(),
              measure ->
                  new SampleSizeForecast(
                      table.stream()
                          .filter(
                              other ->
                                  other.measure().equals(measure)
                                      && other.adjusted() >= Comparison.LEVEL)
                          .map(Comparison::difference)
                          .toList()));
      double least = smallest.applyAsDouble(c);
      Verdict verdict = verdict(c, least);
      judged.add(
          c.with(
              new DifferenceVerdict(
                  least,
                  verdict,
                  verdict == Verdict.OPEN ? forecast.units(c.difference(), least) : null)));
    }
    return judged;
  }

  private static @Nullable Verdict verdict(Comparison c, double smallest) {
    Estimate e = c.difference().estimate();
    if (Double.isNaN(e.mean())) {
      return null;
    }
    if (c.isSignificant() && reaches(e.mean(), smallest)) {
      return Verdict.DIFFERENT;
    }
    if (e.low() >= -smallest && e.high() <= smallest) {
      return Verdict.EQUIVALENT;
    }
    return c.aboveChance() ? Verdict.OPEN : Verdict.AT_CHANCE;
  }

  /** Whether a difference is large enough to matter. */
  public static boolean reaches(double difference, double smallest) {
    return Math.abs(difference) >= smallest * (1 - ROUNDING);
  }
}
