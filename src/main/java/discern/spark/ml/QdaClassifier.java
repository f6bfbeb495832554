package discern.spark.ml;

import discern.api.Supported;
import discern.model.Training;
import discern.model.gaussian.Priors;
import discern.model.gaussian.Qda;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.MLReader;

/** {@link Qda} on a DataFrame. */
@Supported
public final class QdaClassifier extends BayesClassifier<QdaClassifier, QdaModel>
    implements HasCovariance<QdaClassifier>, HasShrinkage<QdaClassifier> {
  public QdaClassifier() {
    this(Uid.random("qda"));
  }

  public QdaClassifier(String uid) {
    super(Uid.announce(uid));
    setDefault(covariance(), "full");
    setDefault(shrinkage(), 0.0);
  }

  @Override
  QdaModel model(DataFrameSums sums, Training training, Priors priors) {
    return new QdaModel(uid(), Qda.fit(training, Estimation.classCovariances(this, sums), priors));
  }

  public static MLReader<QdaClassifier> read() {
    return new DefaultParamsReader<>();
  }

  public static QdaClassifier load(String path) {
    return read().load(path);
  }
}
