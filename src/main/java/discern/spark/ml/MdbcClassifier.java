package discern.spark.ml;

import discern.api.Supported;
import discern.model.gaussian.Mdbc;
import discern.model.gaussian.QuadraticRule;
import org.apache.spark.ml.classification.Classifier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;

/** {@link Mdbc} on a DataFrame. */
@Supported
public final class MdbcClassifier extends Classifier<Vector, MdbcClassifier, MdbcModel>
    implements HasCovariance<MdbcClassifier>,
        HasShrinkage<MdbcClassifier>,
        HasAggregationDepth<MdbcClassifier>,
        DefaultParamsWritable {
  private final Uid uid;

  public MdbcClassifier() {
    this(Uid.random("mdbc"));
  }

  public MdbcClassifier(String uid) {
    this(Uid.announce(uid));
  }

  private MdbcClassifier(Uid uid) {
    this.uid = uid;
    setDefault(covariance(), "full");
    setDefault(shrinkage(), 0.0);
    setDefault(aggregationDepth(), 2);
  }

  @Override
  public String uid() {
    return Uid.text(uid);
  }

  @Override
  public MdbcModel train(Dataset<?> data) {
    DataFrameSums sums =
        DataFrameSums.byClass(data, getLabelCol(), getFeaturesCol(), getAggregationDepth());
    QuadraticRule rule = Mdbc.fit(sums.training(), Estimation.classCovariances(this, sums));
    return new MdbcModel(Uid.announce(uid()), rule);
  }

  @Override
  public MdbcClassifier copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  public static MLReader<MdbcClassifier> read() {
    return new DefaultParamsReader<>();
  }

  public static MdbcClassifier load(String path) {
    return read().load(path);
  }
}
