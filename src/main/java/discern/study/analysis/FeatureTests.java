package discern.study.analysis;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.io.parquet.Column;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Training;
import discern.model.features.Chain;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * A t test of each feature set, with its type II error, after Bhattacharyya et al.'s Table II. They
 * do not say how a set becomes one value per trial. Here it is diagonal LDA's weighted sum, wⱼ =
 * (μ_aⱼ − μ_bⱼ) / σⱼ², fitted on the training rows and tested on the test trials.
 */
@AutoService(Plugin.class)
@Internal
public final class FeatureTests implements AnalysisPlugin {
  private static final String TABLE = "feature_tests";
  private static final Parameter<Node.Mapping> SETS =
      Parameter.required(
          "sets",
          Type.mapping("").where("{name: [steps]}", sets -> !sets.entries().isEmpty()),
          "The steps that make each feature set; `[]` is the data as it is.");
  private static final Parameter<Optional<Double>> EFFECT_SIZE =
      Parameter.optional(
          "effect-size",
          Type.positive(),
          "The true Cohen's d that the type II error is stated for. Default: the observed one.");

  /** An SD this small next to the mean is rounding error. */
  private static final double CONSTANT = 1e-13;

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "feature-tests",
            "Tests whether each feature set tells the classes apart on the test trials, and gives the type II error.",
            SETS,
            Contrast.SIGNIFICANCE,
            EFFECT_SIZE,
            Contrast.FREEDOM)
        .phrased(
            "tests of whether a feature set separates the classes [1], for {sets:sets}; each set was reduced to the score of a diagonal linear discriminant fitted on the training trials, and compared on the test trials by "
                + Contrast.PHRASE
                + ", with the type II error for {effect-size|unset:the observed effect|Cohen's d = {effect-size}}",
            Works.BHATTACHARYYA_2010);
  }

  @Override
  public Analysis configure(Settings settings) {
    Map<String, Chain> sets = new LinkedHashMap<>();
    for (Node.Entry entry : settings.get(SETS).entries()) {
      sets.put(entry.key(), Chain.read(entry.value(), settings.catalogue()));
    }
    return new OfSets(sets, settings);
  }

  private record OfSets(Map<String, Chain> sets, Settings settings) implements Replicated {
    @Override
    public Map<String, List<Column>> tables() {
      return Map.of(
          TABLE,
          Lists.joined(
              List.of(
                  Column.integer("train_size"),
                  Column.integer("repetition"),
                  Column.text("features")),
              ClassPair.COLUMNS,
              List.of(Column.integer("feature_count")),
              Contrast.COLUMNS,
              List.of(Column.real("type_i_error"), Column.real("type_ii_error"))));
    }

    @Override
    public void probe(Training few) {
      sets.values().forEach(chain -> ValueOrFailure.of(() -> chain.fit(few)));
    }

    @Override
    public void replicate(Replication replication, BiConsumer<String, List<?>> rows) {
      List<String> classes = replication.data().classes();
      sets.forEach(
          (name, steps) -> {
            ValueOrFailure<FeatureSet> set =
                ValueOrFailure.of(() -> FeatureSet.of(replication.split(), steps));
            List<?> key = List.of(replication.size(), replication.repetition(), name);
            for (ClassPair pair : ClassPair.among(classes.size())) {
              rows.accept(TABLE, Lists.joined(key, pair.names(classes), test(set, pair)));
            }
          });
    }

    private List<?> test(ValueOrFailure<FeatureSet> set, ClassPair pair) {
      ValueOrFailure<Contrast> contrast =
          set.map(made -> Contrast.of(discriminant(made, pair), pair, settings));
      return Lists.joined(
          set.value()
              .<List<?>>map(made -> List.of(made.training().features()))
              .orElse(Lists.nulls(1)),
          Contrast.cells(contrast),
          contrast.value().<List<?>>map(this::errors).orElse(Lists.nulls(2)));
    }

    private List<Double> errors(Contrast contrast) {
      double significance = settings.get(Contrast.SIGNIFICANCE);
      double difference =
          settings
              .get(EFFECT_SIZE)
              .map(d -> d * contrast.pooledSd())
              .orElse(contrast.means().difference());
      return List.of(significance, contrast.means().typeTwoError(significance, difference));
    }
  }

  private static ClassValues discriminant(FeatureSet set, ClassPair pair) {
    Matrix means = set.training().means();
    double[] variances = set.training().variances();
    double[] weights = new double[variances.length];
    for (int j = 0; j < weights.length; j++) {
      double mean = means.get(pair.a(), j);
      boolean varies = Math.sqrt(variances[j]) > CONSTANT * Math.abs(mean);
      weights[j] = varies ? (mean - means.get(pair.b(), j)) / variances[j] : 0;
    }
    return set.heldOut(Vectors.range(0, weights.length), weights);
  }
}
