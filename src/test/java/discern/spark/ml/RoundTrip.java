package discern.spark.ml;

import discern.linalg.Matrix;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A user's program that tunes, saves and loads every stage, beside one of MLlib's classifiers. It
 * runs within a test, and under the spark-submit of each version of Spark.
 */
public final class RoundTrip {
  private RoundTrip() {}

  /** Saves into the first folder, and expects the same scores from the models in all of them. */
  public static void main(String[] folders) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    run(folders);
    spark.stop();
  }

  static void run(String... folders) throws IOException {
    Dataset<Row> data = data().cache();
    Dataset<Row> clean = tune(data, folders);
    List<Estimator<?>> estimators =
        List.of(
            new LdaClassifier().setCovariance("diagonal").setPriors(0.4, 0.6),
            new TwoStepLdaClassifier().setGroupSize(2),
            new QdaClassifier().setShrinkage(HasShrinkage.AUTO),
            new MdbcClassifier().setCovariance("diagonal"),
            new LogisticRegression().setMaxIter(3));
    PipelineStage[] stages = new PipelineStage[estimators.size()];
    for (int i = 0; i < stages.length; i++) {
      Estimator<?> stage = estimators.get(i);
      for (String column : List.of("rawPrediction", "probability", "prediction")) {
        if (stage.hasParam(column + "Col")) {
          stage.set(column + "Col", column + i);
        }
      }
      stage.set("featuresCol", "residuals");
      stages[i] = stage;
    }
    Frames.pipeline(stages).save(folders[0] + "/unfitted");
    PipelineModel loaded = Pipeline.load(folders[0] + "/unfitted").fit(clean);
    loaded.save(folders[0] + "/fitted");
    Dataset<Row> expected = Frames.pipeline(stages).fit(clean).transform(clean);
    for (String folder : folders) {
      Dataset<Row> actual = PipelineModel.load(folder + "/fitted").transform(clean);
      for (int i = 0; i < stages.length - 1; i++) {
        requireSame(actual, expected, "rawPrediction" + i);
      }
      requireSame(actual, expected, "probability0");
    }
  }

  private static Dataset<Row> tune(Dataset<Row> data, String... folders) throws IOException {
    ShrinkageLdaClassifier lda = new ShrinkageLdaClassifier().setFeaturesCol("residuals");
    CrossValidatorModel tuned =
        new CrossValidator()
            .setEstimator(Frames.pipeline(new CovariateResidualizer(), lda))
            .setEstimatorParamMaps(
                new ParamGridBuilder()
                    .addGrid(lda.shrinkage(), new double[] {1, HasShrinkage.AUTO})
                    .build())
            .setEvaluator(new BinaryClassificationEvaluator())
            .setNumFolds(2)
            .setParallelism(2)
            .setSeed(1)
            .fit(data);
    double[] auc = tuned.avgMetrics();
    if (!(auc[1] > 0.9 && auc[1] > auc[0] + 0.1)) {
      throw new AssertionError("The grid's values had no effect: " + Arrays.toString(auc));
    }
    tuned.save(folders[0] + "/tuned");
    for (String folder : folders) {
      CrossValidatorModel loaded = CrossValidatorModel.load(folder + "/tuned");
      requireSame(loaded.transform(data), tuned.transform(data), "probability");
    }
    return tuned.transform(data).select("label", "residuals");
  }

  /** The classes differ in one feature, under noise that all features share. */
  static Dataset<Row> data() {
    Random random = new Random(1);
    int[] labels = IntStream.range(0, 400).map(i -> i % 2).toArray();
    Matrix z = Matrix.of(400, 1, (i, j) -> random.nextGaussian());
    Matrix common = Matrix.of(400, 1, (i, j) -> 5 * random.nextGaussian());
    Matrix x =
        Matrix.of(
            400,
            4,
            (i, j) ->
                (j == 0 ? 3 * labels[i] : 0)
                    + 3 * (4 - j) * z.get(i, 0)
                    + common.get(i, 0)
                    + random.nextGaussian());
    return Frames.of(labels, x, z, 2);
  }

  private static void requireSame(Dataset<Row> actual, Dataset<Row> expected, String column) {
    double distance =
        Frames.column(actual, column).plus(-1, Frames.column(expected, column)).squaredNorm();
    if (!(distance < 1e-18)) {
      throw new AssertionError(column + " differs after loading, by " + Math.sqrt(distance));
    }
  }
}
