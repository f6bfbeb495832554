package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Affine;
import discern.model.LinearRule;
import discern.model.Moments;
import discern.model.NeedsOnlyMoments;
import discern.model.Step;
import discern.model.StepPlugin;
import discern.model.Training;

/** (x − mean) / SD for each feature, both taken over all training rows, whatever their class. */
@AutoService(Plugin.class)
@Internal
public final class Standardize implements StepPlugin {
  /** An SD this small next to the mean is rounding error. */
  private static final double CONSTANT = 1e-13;

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "standardize",
            "Gives each feature mean 0 and SD 1 on the training rows; a constant one becomes 0.")
        .phrased(
            "standardization of each feature by its mean and standard deviation in the training trials");
  }

  @Override
  public Step configure(Settings settings) {
    return (Step & NeedsOnlyMoments) Standardize::fit;
  }

  private static Scaling fit(Training training) {
    double[] shares = training.frequencies();
    Matrix classMeans = training.means();
    double[] within = training.variances();
    double[] means = new double[training.features()];
    double[] factors = new double[means.length];
    for (int j = 0; j < means.length; j++) {
      double[] ofClass = classMeans.column(j);
      means[j] = Vectors.dot(shares, ofClass);
      double variance = within[j];
      for (int k = 0; k < shares.length; k++) {
        variance += shares[k] * (ofClass[k] - means[j]) * (ofClass[k] - means[j]);
      }
      double sd = Math.sqrt(variance);
      factors[j] = sd > CONSTANT * Math.abs(means[j]) ? 1 / sd : 0;
    }
    return new Scaling(means, factors);
  }

  /** Columns past the features are covariates, and stay as they are. */
  private record Scaling(double[] means, double[] factors) implements Affine {
    @Override
    public Epochs apply(Epochs epochs) {
      return epochs.withFeatures(scale(epochs.features()), epochs.layout());
    }

    @Override
    public Moments apply(Moments joint) {
      Matrix scatter = joint.scatter();
      return new Moments(
          joint.counts(),
          scale(joint.means()),
          Matrix.of(
              scatter.rows(),
              scatter.cols(),
              (i, j) -> scatter.get(i, j) * (factor(i) * factor(j))));
    }

    @Override
    public LinearRule pullBack(LinearRule rule) {
      Matrix outer = rule.weights();
      Matrix weights = Matrix.of(outer.rows(), outer.cols(), (k, j) -> outer.get(k, j) * factor(j));
      double[] shifts = weights.columns(0, means.length).times(means);
      return new LinearRule(weights, Vectors.minus(rule.offsets(), shifts));
    }

    private Matrix scale(Matrix rows) {
      return Matrix.of(
          rows.rows(),
          rows.cols(),
          (i, j) -> j < means.length ? (rows.get(i, j) - means[j]) * factors[j] : rows.get(i, j));
    }

    private double factor(int column) {
      return column < factors.length ? factors[column] : 1;
    }
  }
}
