package discern.study.metric;

import discern.config.Declaration;
import discern.config.Settings;
import java.util.function.ToDoubleFunction;

/** A metric without settings, whose column is its name with underscores. */
abstract class PlainMetric implements MetricPlugin {
  private final Declaration declaration;
  private final Metric metric;

  PlainMetric(Declaration declaration, Measure.Goal goal, ToDoubleFunction<Evaluation> value) {
    this(declaration, goal, Scale.unknown(declaration.name().replace('-', '_')), value);
  }

  PlainMetric(
      Declaration declaration, Measure.Goal goal, Scale scale, ToDoubleFunction<Evaluation> value) {
    this.declaration = declaration;
    this.metric = Metric.of(declaration.name().replace('-', '_'), goal, scale, value);
  }

  @Override
  public final Declaration declaration() {
    return declaration;
  }

  @Override
  public final Metric configure(Settings settings) {
    return metric;
  }
}
