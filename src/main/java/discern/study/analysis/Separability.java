package discern.study.analysis;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Limits;
import discern.data.RandomKey;
import discern.data.Splits;
import discern.io.parquet.Column;
import discern.linalg.Matrix;
import discern.model.Training;
import discern.model.features.Chain;
import discern.model.theory.Covariance;
import discern.model.theory.ErrorRates;
import discern.model.theory.SeparableFit;
import discern.simulate.SeparableNull;
import discern.study.protocol.SplitSeries;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;

/**
 * Whether the pooled covariance of each training set is temporal ⊗ spatial, as Theorem 3 of Nguyen,
 * Frenzel and Bandt (2012) assumes.
 */
@AutoService(Plugin.class)
@Internal
public final class Separability implements AnalysisPlugin {
  private static final String TESTS = "separability";
  private static final String FACTORS = "separability_factors";

  private static final Parameter<Optional<Node>> STEPS =
      Parameter.optional(
          "steps",
          Type.node("a list of steps"),
          "What is done to the epochs first, such as bin-means. The test needs more epochs than"
              + " features.");
  private static final Parameter<Integer> NULL_DRAWS =
      Parameter.withDefault(
          "null-draws",
          Type.integer(0, 1_000_000),
          "999",
          "Simulated data sets behind `p_value`, each of which costs as much as the test itself."
              + " With 0 there is `p_asymptotic` only.");

  private static final List<Column> ESTIMATE =
      List.of(
          Column.integer("channels"),
          Column.integer("times"),
          Column.real("temporal_condition"),
          Column.real("spatial_condition"),
          Column.real("misfit"));
  private static final List<Column> TEST =
      List.of(
          new Column("independent", Column.Kind.FLAG),
          Column.real("statistic"),
          Column.real("degrees_of_freedom"),
          Column.real("p_asymptotic"));
  private static final List<Column> SIMULATED =
      List.of(Column.real("null_mean"), Column.real("p_value"));

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "separability",
            "Fits temporal ⊗ spatial to the pooled covariance, and tests that form by its likelihood ratio.",
            STEPS,
            NULL_DRAWS)
        .phrased(
            "a likelihood-ratio test of whether the pooled covariance{steps| after {steps:steps}} is the Kronecker product of a temporal and a spatial one, with {null-draws|0:asymptotic p-values|p-values from {null-draws} simulated data set(s)}");
  }

  @Override
  public Analysis configure(Settings settings) {
    Chain steps =
        settings
            .get(STEPS)
            .map(node -> Chain.read(node, settings.catalogue()))
            .orElse(new Chain(List.of()));
    return new AfterSteps(steps, settings);
  }

  private record AfterSteps(Chain steps, Settings settings) implements SplitAnalysis {
    @Override
    public Map<String, List<Column>> tables() {
      List<Column> key = List.of(Column.integer("train_size"), Column.integer("repetition"));
      List<Column> outcome = List.of(Column.text("status"), Column.text("message"));
      List<Column> entry =
          List.of(
              Column.text("factor"),
              Column.integer("index_a"),
              Column.integer("index_b"),
              Column.real("covariance"),
              Column.real("correlation"));
      return Map.of(
          TESTS, Lists.joined(key, outcome, ESTIMATE, TEST, SIMULATED),
          FACTORS, Lists.joined(key, entry));
    }

    @Override
    public void probe(Training few) {
      ValueOrFailure.of(() -> steps.fitted(few).output().layout())
          .value()
          .ifPresent(this::requireSuited);
    }

    private void requireSuited(Layout layout) {
      if (layout.channels() < 2 || layout.length() < 2) {
        throw settings.refuse(
            "separability needs at least 2 channels and 2 time points, but there are %s and %s."
                .formatted(layout.channels(), layout.length()));
      }
      // The covariance, its factor and the fitted one are held at once.
      if (Limits.tooLarge(3L * layout.features(), layout.features()).isPresent()) {
        throw settings.refuse(
            "the covariance of %s features does not fit in memory; give 'steps', such as bin-means."
                .formatted(layout.features()));
      }
    }

    @Override
    public void analyse(SplitSeries splits, RandomKey key, BiConsumer<String, List<?>> rows) {
      Tester tester =
          new Tester(settings.get(NULL_DRAWS), key.and("separable null"), new HashMap<>());
      for (int size : splits.design().sizes()) {
        for (int repetition = 0; repetition < splits.design().repetitions(); repetition++) {
          List<Integer> name = List.of(size, repetition);
          ValueOrFailure<Fitted> fitted =
              ValueOrFailure.of(() -> FeatureSet.trainingOf(splits.at(size, name.get(1)), steps))
                  .map(this::fit);
          ValueOrFailure<List<?>> cells = fitted.map(tester::cells);
          List<?> failed =
              Lists.joined(
                  List.of("failed", cells.reason()),
                  Lists.nulls(ESTIMATE.size() + TEST.size() + SIMULATED.size()));
          rows.accept(TESTS, Lists.joined(name, cells.value().orElse(failed)));
          if (repetition == 0 && fitted.value().isPresent()) {
            Covariance.Separable estimate = fitted.value().get().fit().estimate();
            store(Lists.joined(name, List.of("temporal")), estimate.temporal(), rows);
            store(Lists.joined(name, List.of("spatial")), estimate.spatial(), rows);
          }
        }
      }
    }

    private Fitted fit(Training training) {
      requireSuited(training.layout());
      return new Fitted(
          training, SeparableFit.of(training.moments().covariance(), training.layout().channels()));
    }

    private static void store(List<?> name, Matrix factor, BiConsumer<String, List<?>> rows) {
      for (int a = 0; a < factor.rows(); a++) {
        for (int b = 0; b < factor.rows(); b++) {
          double value = factor.get(a, b);
          double correlation = value / Math.sqrt(factor.get(a, a) * factor.get(b, b));
          rows.accept(FACTORS, Lists.joined(name, List.of(a + 1, b + 1, value, correlation)));
        }
      }
    }
  }

  private record Fitted(Training training, SeparableFit fit) {}

  /** Training sets of one size share a simulated null. */
  private record Tester(int draws, RandomKey key, Map<List<Integer>, SeparableNull> nulls) {
    List<?> cells(Fitted fitted) {
      Training training = fitted.training();
      SeparableFit fit = fitted.fit();
      List<?> estimate =
          List.of(
              training.layout().channels(),
              training.layout().length(),
              ErrorRates.condition(fit.estimate().temporal()),
              ErrorRates.condition(fit.estimate().spatial()),
              fit.misfit());
      OptionalDouble statistic =
          training.isWide() ? OptionalDouble.empty() : fit.statistic(training.size());
      if (statistic.isEmpty()) {
        String why =
            "the test needs a regular covariance: %s epochs or more, and no redundant feature"
                .formatted(training.features() + training.classes().size());
        return Lists.joined(
            List.of("untested", why), estimate, Lists.nulls(TEST.size() + SIMULATED.size()));
      }
      double value = statistic.getAsDouble();
      Epochs epochs = training.epochs();
      boolean independent =
          !Splits.needOrder(epochs) && Splits.groups(epochs).size() == epochs.size();
      return Lists.joined(
          List.of("ok"),
          independent
              ? Lists.nulls(1)
              : List.of("the rows share samples or trials, so the p-values may be too small"),
          estimate,
          List.of(independent, value, (double) fit.degreesOfFreedom(), fit.asymptoticP(value)),
          draws == 0 ? Lists.nulls(SIMULATED.size()) : simulated(training, value));
    }

    private List<?> simulated(Training training, double statistic) {
      Layout layout = training.layout();
      int rows = (int) training.size();
      SeparableNull drawn =
          nulls.computeIfAbsent(
              List.of(rows, layout.channels(), layout.length()),
              shape ->
                  SeparableNull.simulate(
                      layout, rows, training.classes().size(), draws, key.and(rows).stream()));
      return List.of(drawn.mean(), drawn.p(statistic));
    }
  }
}
