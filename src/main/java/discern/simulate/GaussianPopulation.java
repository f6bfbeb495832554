package discern.simulate;

import discern.api.Supported;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.LinearRule;
import discern.model.theory.TwoGaussians;
import discern.stats.Confusion;
import discern.stats.Normal;
import discern.stats.Performance;
import java.util.Optional;

/** A population in which features and covariates, in that order, are Gaussian within each class. */
@Supported
public interface GaussianPopulation extends Population {
  double[] priors();

  /** A row per class. */
  Matrix means();

  /** Σv, where Σ is a class's covariance. */
  double[] covarianceTimes(int label, double[] v);

  /** The lowest error that any rule can have on features and covariates; NaN if not known. */
  default double bayesError() {
    return Double.NaN;
  }

  /** The performance of a two-class linear rule, whose score is Gaussian within each class. */
  default Performance.Exact performanceOf(LinearRule rule) {
    double[] w = rule.weights(means().cols()).data();
    double[] centres = means().times(w);
    double[] variances = new double[2];
    Matrix confusion = Matrix.zeros(2, 2);
    for (int label = 0; label < 2; label++) {
      variances[label] = Vectors.dot(w, covarianceTimes(label, w));
      double centre = centres[label] + rule.offsets()[0];
      // A constant score of 0 predicts the first class.
      double z =
          variances[label] > 0
              ? centre / Math.sqrt(variances[label])
              : centre > 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
      double tail = Normal.cdf(-Math.abs(z));
      confusion.set(label, 0, priors()[label] * (z > 0 ? tail : 1 - tail));
      confusion.set(label, 1, priors()[label] * (z > 0 ? 1 - tail : tail));
    }
    double gap = centres[1] - centres[0];
    double auc = gap == 0 ? 0.5 : Normal.cdf(gap / Math.sqrt(variances[0] + variances[1]));
    return new Performance.Exact(new Confusion(confusion), auc);
  }

  /** The features' distribution, if they are two classes with one covariance, as theory assumes. */
  default Optional<TwoGaussians> twoGaussians() {
    return Optional.empty();
  }
}
