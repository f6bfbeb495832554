package discern.spark.ml;

import discern.api.Supported;
import discern.model.Training;
import discern.model.gaussian.Priors;
import discern.model.gaussian.ShrinkageLda;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.MLReader;

/** {@link ShrinkageLda} on a DataFrame, by default with Ledoit and Wolf's shrinkage. */
@Supported
public final class ShrinkageLdaClassifier extends BayesClassifier<ShrinkageLdaClassifier, LdaModel>
    implements HasShrinkage<ShrinkageLdaClassifier> {
  public ShrinkageLdaClassifier() {
    this(Uid.random("shrinkageLda"));
  }

  public ShrinkageLdaClassifier(String uid) {
    super(Uid.announce(uid));
    setDefault(shrinkage(), AUTO);
  }

  @Override
  LdaModel model(DataFrameSums sums, Training training, Priors priors) {
    double gamma = getShrinkage() == AUTO ? sums.ledoitWolf(training) : getShrinkage();
    return new LdaModel(uid(), ShrinkageLda.fit(training, gamma, priors));
  }

  public static MLReader<ShrinkageLdaClassifier> read() {
    return new DefaultParamsReader<>();
  }

  public static ShrinkageLdaClassifier load(String path) {
    return read().load(path);
  }
}
