package discern.spark.ml;

import discern.api.Supported;
import discern.model.Training;
import discern.model.gaussian.Lda;
import discern.model.gaussian.Priors;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.MLReader;

/** {@link Lda} on a DataFrame. Spark's own class LDA is a topic model, and unrelated. */
@Supported
public final class LdaClassifier extends BayesClassifier<LdaClassifier, LdaModel>
    implements HasCovariance<LdaClassifier> {
  public LdaClassifier() {
    this(Uid.random("lda"));
  }

  public LdaClassifier(String uid) {
    super(Uid.announce(uid));
    setDefault(covariance(), "full");
  }

  @Override
  LdaModel model(DataFrameSums sums, Training training, Priors priors) {
    return new LdaModel(uid(), Lda.fit(training, Estimation.form(this), priors));
  }

  public static MLReader<LdaClassifier> read() {
    return new DefaultParamsReader<>();
  }

  public static LdaClassifier load(String path) {
    return read().load(path);
  }
}
