package discern.spark.ml;

import discern.api.Supported;
import discern.model.FitException;
import discern.model.covariate.CovariateRegression;
import java.util.Arrays;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;

/**
 * {@link CovariateRegression} on a DataFrame: it learns x ≈ a·z + b without labels, and its model
 * adds a column of what remains. Followed by {@link LdaClassifier}, this is iLDA.
 */
@Supported
public final class CovariateResidualizer extends Estimator<CovariateResidualizerModel>
    implements HasCovariateColumns<CovariateResidualizer>,
        HasAggregationDepth<CovariateResidualizer>,
        DefaultParamsWritable {
  private final String uid;

  public CovariateResidualizer() {
    this(Uid.random("covariateResidualizer"));
  }

  public CovariateResidualizer(String uid) {
    this.uid = uid;
    setDefault(inputCol(), "features");
    setDefault(covariatesCol(), "covariates");
    setDefault(outputCol(), "residuals");
    setDefault(aggregationDepth(), 2);
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public CovariateResidualizerModel fit(Dataset<?> data) {
    transformSchema(data.schema());
    DataFrameSums sums =
        DataFrameSums.joint(data, getInputCol(), getCovariatesCol(), getAggregationDepth());
    CovariateRegression regression = CovariateRegression.fit(sums.training());
    if (!regression.slopes().isFinite()) {
      throw new FitException("the covariances of the features and covariates are not finite");
    }
    return copyValues(new CovariateResidualizerModel(uid, regression), ParamMap.empty())
        .setParent(this);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return withResiduals(schema, this);
  }

  static StructType withResiduals(StructType schema, HasCovariateColumns<?> columns) {
    DataType vector = SQLDataTypes.VectorType();
    DataType features = schema.apply(columns.getInputCol()).dataType();
    DataType covariates = schema.apply(columns.getCovariatesCol()).dataType();
    if (!features.equals(vector)) {
      throw new IllegalArgumentException(
          "'%s' must hold vectors, not %s."
              .formatted(columns.getInputCol(), features.simpleString()));
    }
    if (!covariates.equals(vector) && !(covariates instanceof NumericType)) {
      throw new IllegalArgumentException(
          "'%s' must hold vectors or numbers, not %s."
              .formatted(columns.getCovariatesCol(), covariates.simpleString()));
    }
    // Spark would replace a column whose name differs in case alone.
    if (Arrays.stream(schema.fieldNames()).anyMatch(columns.getOutputCol()::equalsIgnoreCase)) {
      throw new IllegalArgumentException(
          "The output column '" + columns.getOutputCol() + "' exists already.");
    }
    return schema.add(columns.getOutputCol(), vector);
  }

  @Override
  public CovariateResidualizer copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  public static MLReader<CovariateResidualizer> read() {
    return new DefaultParamsReader<>();
  }

  public static CovariateResidualizer load(String path) {
    return read().load(path);
  }
}
