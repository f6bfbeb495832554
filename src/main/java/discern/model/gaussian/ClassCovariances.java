package discern.model.gaussian;

import discern.api.Internal;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.FitException;
import discern.model.PseudoInverse;
import discern.model.Training;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * How to estimate a covariance for each class: (1 − γ)Σₖ + γνₖI with νₖ = tr Σₖ / p, or its
 * diagonal. With a given γ it needs the classes' moments only.
 *
 * @param shrinkage γ; empty for Ledoit and Wolf's choice within each class
 * @param choices that choice for each class, if it is known; empty to make it from the rows
 */
@Internal
public record ClassCovariances(
    CovarianceForm form, OptionalDouble shrinkage, List<Double> choices) {
  private enum Choice {
    AUTO
  }

  static final Parameter<OptionalDouble> SHRINKAGE =
      Parameter.withDefault(
          "shrinkage",
          Type.fraction()
              .map(OptionalDouble::of)
              .or(Type.choice(Choice.class).map(choice -> OptionalDouble.empty())),
          "0",
          "Moves each class's covariance this far toward a multiple of the identity;"
              + " `auto` is Ledoit and Wolf's amount for that class.");

  /** For a phrase whose first source is Ledoit and Wolf. */
  static final String PHRASE =
      " with a {covariance} covariance per class{shrinkage|0:|auto: under Ledoit–Wolf shrinkage [1]| under a shrinkage of {shrinkage}}";

  /** One class's estimate. */
  record Fitted(Precision precision, double logDeterminant) {}

  static ClassCovariances from(Settings settings) {
    return new ClassCovariances(
        settings.get(CovarianceForm.PARAMETER), settings.get(SHRINKAGE), List.of());
  }

  /** An estimate per class, or a failed fit if one of them is singular. */
  List<Fitted> fit(Training training) {
    return IntStream.range(0, training.classes().size())
        .mapToObj(
            label ->
                training.shared(
                    this + " of class " + label, Fitted.class, () -> fit(training, label)))
        .toList();
  }

  private Fitted fit(Training training, int label) {
    Training own = SingleClassTraining.of(training, label);
    double gamma =
        shrinkage.orElseGet(
            () -> choices.isEmpty() ? Shrinkage.ledoitWolf(own) : choices.get(label));
    if (shrinkage.isEmpty()) {
      training.note("shrinkage of class " + training.classes().get(label), () -> gamma);
    }
    double[] scales = PseudoInverse.scales(own);
    double[] variances = own.variances();
    Arrays.setAll(variances, j -> scales[j] == 0 ? 0 : variances[j]);
    double ridge = gamma * Vectors.sum(variances) / variances.length;
    Arrays.setAll(variances, j -> (1 - gamma) * variances[j] + ridge);
    Optional<Fitted> fitted;
    if (!Arrays.stream(variances).allMatch(variance -> variance > 0)) {
      fitted = Optional.empty();
    } else if (form == CovarianceForm.DIAGONAL || gamma == 1) {
      fitted = Optional.of(diagonal(variances));
    } else if (own.isWide()) {
      fitted = gamma == 0 ? Optional.empty() : wide(own, gamma, ridge);
    } else {
      fitted = full(own, gamma, variances);
    }
    return fitted.orElseThrow(() -> singular(training.classes().get(label), own, variances));
  }

  private static FitException singular(String name, Training own, double[] variances) {
    String constant =
        IntStream.range(0, variances.length)
            .filter(j -> !(variances[j] > 0))
            .mapToObj(j -> "; feature " + (j + 1) + " is constant in it")
            .findFirst()
            .orElse("");
    return new FitException(
        ("the covariance of class '%s' is singular (epochs: %s, features: %s%s); 'shrinkage' helps"
                + " if any feature varies, and 'covariance: diagonal' if all do")
            .formatted(name, own.size(), own.features(), constant));
  }

  private static Fitted diagonal(double[] variances) {
    Matrix none = Matrix.zeros(0, variances.length);
    return new Fitted(
        new Precision(Arrays.stream(variances).map(v -> 1 / v).toArray(), none, none),
        Arrays.stream(variances).map(Math::log).sum());
  }

  /** Factors the correlation matrix, so that what counts as singular does not depend on units. */
  private static Optional<Fitted> full(Training own, double gamma, double[] variances) {
    int p = variances.length;
    double[] scales = Arrays.stream(variances).map(v -> 1 / Math.sqrt(v)).toArray();
    Matrix scatter = own.moments().scatter();
    double weight = (1 - gamma) / own.size();
    Matrix correlation =
        Matrix.of(p, p, (i, j) -> i == j ? 1 : scatter.get(i, j) * scales[i] * scales[j] * weight);
    if (gamma == 0 && Cholesky.ofShifted(correlation, PseudoInverse.TOLERANCE).isEmpty()) {
      return Optional.empty();
    }
    return Cholesky.of(correlation)
        .map(
            factor -> {
              Matrix whitener = factor.whiten(Matrix.identity(p)).transpose().scaleColumns(scales);
              return new Fitted(
                  new Precision(new double[p], whitener, Matrix.zeros(0, p)),
                  factor.logDeterminant() + diagonal(variances).logDeterminant());
            });
  }

  /** Woodbury: (RᵀR + sI)⁻¹ = (I − Rᵀ(RRᵀ + sI)⁻¹R) / s, which needs no p × p matrix. */
  private static Optional<Fitted> wide(Training own, double gamma, double ridge) {
    Matrix root = own.contrasts();
    int p = root.cols();
    double shift = ridge * own.size() / (1 - gamma);
    double[] diagonal = new double[p];
    Arrays.fill(diagonal, 1 / ridge);
    return Cholesky.ofShifted(Shrinkage.smallerScatter(own), -shift)
        .map(
            factor -> {
              Matrix removed =
                  factor.whiten(root.transpose()).transpose().times(1 / Math.sqrt(ridge));
              return new Fitted(
                  new Precision(diagonal, Matrix.zeros(0, p), removed),
                  p * Math.log(ridge) + factor.logDeterminant() - root.rows() * Math.log(shift));
            });
  }
}
