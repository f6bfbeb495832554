package discern.spark.ml;

import discern.api.Supported;
import discern.model.Training;
import discern.model.gaussian.Grouping;
import discern.model.gaussian.Priors;
import discern.model.gaussian.TwoStepLda;
import java.util.List;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;

/** {@link TwoStepLda} on a DataFrame. A vector has no time points, so the group size is needed. */
@Supported
public final class TwoStepLdaClassifier extends BayesClassifier<TwoStepLdaClassifier, LdaModel> {
  public TwoStepLdaClassifier() {
    this(Uid.random("twoStepLda"));
  }

  public TwoStepLdaClassifier(String uid) {
    super(Uid.announce(uid));
  }

  public IntParam groupSize() {
    return new IntParam(
        uid(),
        "groupSize",
        "consecutive features per group, at least 1; for ERPs, the number of channels",
        Validator.of(size -> (Integer) size >= 1));
  }

  public int getGroupSize() {
    return (Integer) getOrDefault(groupSize());
  }

  public TwoStepLdaClassifier setGroupSize(int size) {
    set(groupSize(), size);
    return this;
  }

  @Override
  public LdaModel fit(Dataset<?> data) {
    // Not in transformSchema: CrossValidator calls that before it sets the values of its grid.
    if (!isDefined(groupSize())) {
      throw new IllegalArgumentException("Two-step LDA needs groupSize; call setGroupSize.");
    }
    return super.fit(data);
  }

  @Override
  LdaModel model(DataFrameSums sums, Training training, Priors priors) {
    List<int[]> groups = Grouping.consecutive(training.features(), getGroupSize());
    return new LdaModel(uid(), TwoStepLda.fit(training, groups, priors));
  }

  public static MLReader<TwoStepLdaClassifier> read() {
    return new DefaultParamsReader<>();
  }

  public static TwoStepLdaClassifier load(String path) {
    return read().load(path);
  }
}
