package discern.spark.ml;

import discern.api.Supported;
import discern.linalg.Vectors;
import discern.model.Training;
import discern.model.gaussian.Priors;
import java.util.Arrays;
import org.apache.spark.ml.classification.ProbabilisticClassifier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.sql.Dataset;

/**
 * An estimator of Gaussian classes with priors, whose model gives probabilities.
 *
 * @param <E> the estimator
 * @param <M> its model
 */
@Supported
public abstract class BayesClassifier<E extends BayesClassifier<E, M>, M extends BayesModel<M>>
    extends ProbabilisticClassifier<Vector, E, M>
    implements HasAggregationDepth<E>, DefaultParamsWritable {
  private final Uid uid;

  BayesClassifier(Uid uid) {
    this.uid = uid;
    setDefault(aggregationDepth(), 2);
  }

  abstract M model(DataFrameSums sums, Training training, Priors priors);

  @Override
  public final String uid() {
    return Uid.text(uid);
  }

  public final DoubleArrayParam priors() {
    return new DoubleArrayParam(
        this,
        "priors",
        "a probability above 0 per class, adding up to 1; unset, the training frequencies",
        Validator.of(
            values ->
                Arrays.stream(values).allMatch(value -> value > 0)
                    && Math.abs(Vectors.sum(values) - 1) < 0.011));
  }

  public final double[] getPriors() {
    return getOrDefault(priors()).clone();
  }

  @SuppressWarnings("unchecked")
  public final E setPriors(double... probabilities) {
    return (E) set(priors(), probabilities.clone());
  }

  @Override
  public final M train(Dataset<?> data) {
    DataFrameSums sums =
        DataFrameSums.byClass(data, getLabelCol(), getFeaturesCol(), getAggregationDepth());
    Training training = sums.training();
    int classes = training.classes().size();
    requireOnePerClass(thresholds(), classes);
    requireOnePerClass(priors(), classes);
    if (!isDefined(priors())) {
      return model(sums, training, Priors.FREQUENCIES);
    }
    double sum = Vectors.sum(getPriors());
    double[] given = Arrays.stream(getPriors()).map(prior -> prior / sum).toArray();
    return model(sums, training, ignored -> given);
  }

  private void requireOnePerClass(DoubleArrayParam param, int classes) {
    if (isDefined(param) && getOrDefault(param).length != classes) {
      throw new IllegalArgumentException(
          "%d %s are given for %d classes."
              .formatted(getOrDefault(param).length, param.name(), classes));
    }
  }

  @Override
  public final E copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}
