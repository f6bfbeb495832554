package discern.study.analysis;

import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.io.parquet.Column;
import discern.model.FitException;
import discern.stats.Sample;
import discern.stats.TwoSampleT;
import discern.stats.VarianceRatio;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bilateral contrast of Martínez Pérez and Barrientos Cruz: an F test of the variances and
 * then, of the means, Student's test if it accepts and Welch's if it rejects.
 */
record Contrast(Sample a, Sample b, VarianceRatio variances, boolean pooled, TwoSampleT means) {
  static final Parameter<Double> SIGNIFICANCE =
      Parameter.withDefault(
          "significance",
          Type.number().where("a number above 0 and below 1", level -> level > 0 && level < 1),
          "0.05",
          "The level of the F test and of the t test.");
  static final Parameter<TwoSampleT.Freedom> FREEDOM =
      Parameter.withDefault(
          "degrees-of-freedom",
          Type.choice(TwoSampleT.Freedom.class),
          "satterthwaite",
          "The formula for the t test of unequal variances.");

  static final String PHRASE =
      "Student's t test or, where an F test found unequal variances, Welch's with {degrees-of-freedom|satterthwaite:Satterthwaite's|his own} degrees of freedom, each at the level {significance}";

  static final Column P_VALUE = Column.real("p_value");
  static final List<Column> COLUMNS =
      List.of(
          Column.text("status"),
          Column.text("message"),
          Column.integer("count_a"),
          Column.integer("count_b"),
          Column.real("mean_difference"),
          Column.real("effect_size"),
          Column.real("f_statistic"),
          Column.real("f_p_value"),
          Column.text("test"),
          Column.real("t_statistic"),
          Column.real("degrees_of_freedom"),
          P_VALUE);

  /** The contrast at the settings' {@link #SIGNIFICANCE} and {@link #FREEDOM}. */
  static Contrast of(ClassValues values, ClassPair pair, Settings settings) {
    Sample a = values.sample(pair.a());
    Sample b = values.sample(pair.b());
    double variance = a.pooledVariance(b);
    if (!(variance > 0 && Double.isFinite(variance))) {
      throw new FitException(
          variance == 0 ? "the values do not vary within the classes" : "a value is not finite");
    }
    VarianceRatio variances = VarianceRatio.of(a, b);
    boolean pooled = variances.pValue() >= settings.get(SIGNIFICANCE);
    TwoSampleT means =
        pooled ? TwoSampleT.pooled(a, b) : TwoSampleT.welch(a, b, settings.get(FREEDOM));
    return new Contrast(a, b, variances, pooled, means);
  }

  /** The unit of Cohen's d. */
  double pooledSd() {
    return Math.sqrt(a.pooledVariance(b));
  }

  /** The values of {@link #COLUMNS}. */
  static List<?> cells(ValueOrFailure<Contrast> attempt) {
    if (attempt.value().isEmpty()) {
      return Lists.joined(List.of("failed", attempt.reason()), Lists.nulls(COLUMNS.size() - 2));
    }
    Contrast contrast = attempt.value().get();
    TwoSampleT means = contrast.means;
    return Arrays.<@Nullable Object>asList(
        "ok",
        null,
        contrast.a.count(),
        contrast.b.count(),
        means.difference(),
        means.difference() / contrast.pooledSd(),
        contrast.variances.statistic(),
        contrast.variances.pValue(),
        contrast.pooled ? "pooled" : "welch",
        means.statistic(),
        means.degreesOfFreedom(),
        means.pValue());
  }
}
