package discern.predict.internal;

import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.model.FitException;
import discern.model.Rule;
import java.util.Optional;

/**
 * The contents of {@code rule.json}.
 *
 * @param rule the whole pipeline, from prepared epochs to scores
 * @param check an epoch with the scores that it had when the model was fitted
 */
public record FittedValues(Rule rule, Optional<Check> check) {
  /** Well above what another processor or BLAS changes. */
  private static final double TOLERANCE = 1e-4;

  /** The mean of the training epochs and of their covariates, which gives away no one trial. */
  public record Check(Matrix features, Matrix covariates, Matrix scores) {}

  static FittedValues of(Rule rule, Epochs training, ModelDescription about) {
    Matrix shares = Matrix.of(1, training.size(), (i, j) -> 1.0 / training.size());
    Matrix features = shares.times(training.features());
    Matrix covariates = shares.times(training.covariates().values());
    try {
      return new FittedValues(
          rule,
          Optional.of(new Check(features, covariates, scores(rule, features, covariates, about))));
    } catch (FitException theMeanIsFlatOrSingular) {
      return new FittedValues(rule, Optional.empty());
    }
  }

  /** Whether the rule still gives the stored scores, which other code behind it would change. */
  boolean scoresAsBefore(ModelDescription about) {
    return check.stream()
        .allMatch(
            before ->
                scores(rule, before.features, before.covariates, about)
                        .plus(-1, before.scores)
                        .squaredNorm()
                    <= TOLERANCE * TOLERANCE * Math.max(1, before.scores.squaredNorm()));
  }

  private static Matrix scores(
      Rule rule, Matrix features, Matrix covariates, ModelDescription about) {
    return rule.score(FittedModel.epochs(about, features, covariates)).scores();
  }
}
