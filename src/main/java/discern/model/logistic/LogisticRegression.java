package discern.model.logistic;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.FitException;
import discern.model.LinearRule;
import discern.model.PseudoInverse;
import discern.model.Training;
import java.util.List;

/**
 * Minimizes C · (negative log-likelihood) + ½‖w‖² with a free intercept, as scikit-learn does. More
 * than two classes get the multinomial model.
 */
@AutoService(Plugin.class)
@Internal
public final class LogisticRegression implements ClassifierPlugin {
  private static final Parameter<Double> C =
      Parameter.withDefault(
          "c", Type.positive(), "1", "The inverse of the L2 penalty's strength; scikit-learn's C.");
  private static final Parameter<Boolean> STANDARDIZE =
      Parameter.withDefault(
          "standardize",
          Type.flag(),
          "true",
          "Whether the penalty is on the weights of standardized features, so that units do not"
              + " matter. `false` is scikit-learn's model, and the usual one after tangent-space.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "logistic-regression", "Logistic regression with an L2 penalty.", C, STANDARDIZE)
        .phrased(
            "{if multiclass|multinomial }logistic regression with an L2 penalty (C = {c}){standardize|true: on standardized features}");
  }

  @Override
  public Classifier configure(Settings settings) {
    double c = settings.get(C);
    boolean standardize = settings.get(STANDARDIZE);
    return training -> fit(training.epochs(), c, standardize);
  }

  private static LinearRule fit(Epochs epochs, double c, boolean standardize) {
    Training pooled =
        Training.of(
            Epochs.of(epochs.features(), epochs.layout(), new int[epochs.size()], List.of("all")));
    double[] varies = PseudoInverse.scales(pooled);
    double[] variances = pooled.variances();
    // In these units the penalty is ½‖w‖².
    double[] units = new double[variances.length];
    for (int j = 0; j < units.length; j++) {
      units[j] = varies[j] > 0 ? Math.sqrt(c / (standardize ? variances[j] : 1)) : 0;
    }
    Matrix rows = pooled.residuals().scaleColumns(units);
    if (!Double.isFinite(rows.squaredNorm())) {
      throw new FitException("c is too large for features of this size; lower c");
    }
    LinearRule rule =
        RowSpace.of(rows)
            .map(space -> space.pullBack(fit(space.coordinates(), epochs)))
            .orElseGet(() -> fit(rows, epochs));
    Matrix weights = rule.weights().scaleColumns(units);
    return new LinearRule(
        weights, Vectors.minus(rule.offsets(), weights.times(pooled.means().row(0))));
  }

  /** The rule for centred rows with the labels of some epochs, under the penalty ½‖w‖². */
  private static LinearRule fit(Matrix rows, Epochs labelled) {
    int size = rows.rows();
    int width = rows.cols();
    // The search runs on columns scaled to a like curvature, which leaves the minimum where it is.
    double[] scales = new double[width];
    double[] penalties = new double[width + 1];
    for (int j = 0; j < width; j++) {
      double[] column = rows.column(j);
      penalties[j] = size / (Vectors.dot(column, column) + 4);
      scales[j] = Math.sqrt(penalties[j]);
    }
    Matrix design = rows.scaleColumns(scales).beside(Matrix.of(size, 1, (i, j) -> 1));
    Matrix solution =
        new LogisticLoss(design, labelled.labels(), labelled.classes().size(), penalties)
            .minimize();
    return new LinearRule(solution.columns(0, width).scaleColumns(scales), solution.column(width));
  }
}
