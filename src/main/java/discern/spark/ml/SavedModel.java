package discern.spark.ml;

import discern.linalg.Matrix;
import discern.model.gaussian.Precision;
import discern.model.gaussian.QuadraticRule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/**
 * A model on storage: Spark's usual {@code metadata/}, and in {@code data/} a Parquet table of
 * named matrices. Nothing is kept by Java serialization, so other versions of Spark can load it.
 */
record SavedModel(String path, Map<String, Matrix> matrices) {
  private static final StructType SCHEMA =
      new StructType().add("name", DataTypes.StringType).add("value", SQLDataTypes.MatrixType());

  Matrix matrix(String name) {
    Matrix matrix = matrices.get(name);
    if (matrix == null) {
      throw new IllegalArgumentException(path + ": the saved model lacks '" + name + "'.");
    }
    return matrix;
  }

  static MLWriter writer(Params model, Map<String, Matrix> matrices) {
    return new MLWriter() {
      @Override
      public void saveImpl(String path) {
        new DefaultParamsWriter(model).session(sparkSession()).saveImpl(path);
        List<Row> rows = new ArrayList<>();
        matrices.forEach((name, value) -> rows.add(RowFactory.create(name, toSpark(value))));
        sparkSession().createDataFrame(rows, SCHEMA).coalesce(1).write().parquet(path + "/data");
      }
    };
  }

  /** A reader that makes the model from its uid and matrices, and then sets its parameters. */
  static <M extends Params> MLReader<M> reader(
      Class<M> type, BiFunction<String, SavedModel, M> make) {
    return new MLReader<>() {
      @Override
      @SuppressWarnings("deprecation") // Spark 3.5 lacks the form that takes a session.
      public M load(String path) {
        DefaultParamsReader.Metadata metadata =
            DefaultParamsReader.loadMetadata(path, sc(), type.getName());
        Map<String, Matrix> matrices = new HashMap<>();
        for (Row row :
            sparkSession().read().schema(SCHEMA).parquet(path + "/data").collectAsList()) {
          DenseMatrix value = row.<DenseMatrix>getAs(1).toDenseRowMajor();
          matrices.put(
              row.getString(0), Matrix.of(value.numRows(), value.numCols(), value.values()));
        }
        M model = make.apply(metadata.uid(), new SavedModel(path, matrices));
        metadata.getAndSetParams(model, Option.empty());
        return model;
      }
    };
  }

  static DenseMatrix toSpark(Matrix matrix) {
    return new DenseMatrix(matrix.rows(), matrix.cols(), matrix.data().clone(), true);
  }

  static Map<String, Matrix> matricesOf(QuadraticRule rule) {
    Map<String, Matrix> matrices = new LinkedHashMap<>();
    matrices.put("means", rule.means());
    matrices.put("offsets", Matrix.ofRows(rule.offsets()));
    for (int k = 0; k < rule.precisions().size(); k++) {
      Precision precision = rule.precisions().get(k);
      matrices.put("diagonal " + k, Matrix.ofRows(precision.diagonal()));
      matrices.put("added " + k, precision.added());
      matrices.put("removed " + k, precision.removed());
    }
    return matrices;
  }

  QuadraticRule quadraticRule(boolean squared) {
    List<Precision> precisions = new ArrayList<>();
    for (int k = 0; k < matrix("means").rows(); k++) {
      precisions.add(
          new Precision(
              matrix("diagonal " + k).data(), matrix("added " + k), matrix("removed " + k)));
    }
    return new QuadraticRule(matrix("means"), precisions, matrix("offsets").data(), squared);
  }
}
