package discern.study.analysis;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.data.RandomKey;
import discern.io.parquet.Column;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Moments;
import discern.model.Projection;
import discern.model.Training;
import discern.model.features.Chain;
import discern.model.gaussian.Grouping;
import discern.model.theory.TwoGaussians;
import discern.simulate.GaussianPopulation;
import discern.study.protocol.SplitData;
import discern.study.protocol.SplitSeries;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Theorem 1 of Nguyen, Frenzel and Bandt (2012) beside its simulation: the groups' Fisher scores,
 * made with the population's own weights, differ by m between the classes and have the covariance
 * Θ.
 */
@AutoService(Plugin.class)
@Internal
public final class GroupScoreMoments implements AnalysisPlugin {
  private static final String TABLE = "group_scores";

  @Override
  public Declaration declaration() {
    return new Declaration(
            "group-scores",
            "The class difference m and covariance Θ of two-step LDA's group scores (Theorem 1), beside"
                + " their means over the simulated training sets.",
            Grouping.PARAMETERS)
        .phrased(
            "the theoretical class difference and covariance of the group scores of two-step linear discriminant analysis [1], for "
                + Grouping.PHRASE
                + ", beside their simulated values",
            Works.NGUYEN_2012);
  }

  @Override
  public Analysis configure(Settings settings) {
    return new OfGroups(Grouping.from(settings), settings);
  }

  /** Each matrix is m as a first row, and Θ below it. */
  private record Draw(Matrix theory, Matrix simulated) {
    Draw plus(Draw other) {
      return new Draw(theory.plus(1, other.theory), simulated.plus(1, other.simulated));
    }
  }

  private record OfGroups(Grouping grouping, Settings settings) implements SplitAnalysis {
    @Override
    public Map<String, List<Column>> tables() {
      return Map.of(
          TABLE,
          List.of(
              Column.integer("train_size"),
              Column.integer("count"),
              Column.text("quantity"),
              Column.integer("group_a"),
              Column.integer("group_b"),
              Column.real("theory"),
              Column.real("simulated")));
    }

    @Override
    public void probe(Training few) {
      grouping.of(few.layout());
    }

    @Override
    public void analyse(SplitSeries splits, RandomKey key, BiConsumer<String, List<?>> rows) {
      int count = splits.design().repetitions();
      for (int size : splits.design().sizes()) {
        Draw sum = draw(splits.at(size, 0));
        for (int repetition = 1; repetition < count; repetition++) {
          sum = sum.plus(draw(splits.at(size, repetition)));
        }
        for (int row = 0; row < sum.theory().rows(); row++) {
          for (int b = 0; b < sum.theory().cols(); b++) {
            List<?> entry =
                row == 0
                    ? Lists.joined(List.of("m", b + 1), Lists.nulls(1))
                    : List.of("theta", row, b + 1);
            List<?> values =
                List.of(sum.theory().get(row, b) / count, sum.simulated().get(row, b) / count);
            rows.accept(TABLE, Lists.joined(List.of(size, count), entry, values));
          }
        }
      }
    }

    private Draw draw(SplitData split) {
      TwoGaussians pair = known(split);
      Training training =
          ValueOrFailure.of(() -> FeatureSet.trainingOf(split, new Chain(List.of())))
              .value()
              .filter(rows -> rows.size() > 2)
              .orElseThrow(
                  () -> settings.refuse("group-scores needs 3 training epochs, of both classes."));
      TwoGaussians.GroupScores scores = pair.groupScores(grouping.of(training.layout()));
      Moments moments = training.map(Projection.of(scores.weights())).moments();
      double[] difference = Vectors.minus(moments.means().row(1), moments.means().row(0));
      Matrix unbiased = moments.scatter().times(1.0 / (double) (training.size() - 2));
      return new Draw(
          Matrix.stack(List.of(Matrix.ofRows(scores.m()), scores.theta())),
          Matrix.stack(List.of(Matrix.ofRows(difference), unbiased)));
    }

    private TwoGaussians known(SplitData split) {
      return split
          .population()
          .filter(GaussianPopulation.class::isInstance)
          .flatMap(population -> ((GaussianPopulation) population).twoGaussians())
          .orElseThrow(
              () ->
                  settings.refuse(
                      "group-scores needs monte-carlo on two Gaussian classes with one covariance."));
    }
  }
}
