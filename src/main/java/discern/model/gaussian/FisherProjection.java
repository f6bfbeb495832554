package discern.model.gaussian;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.model.ClassMeans;
import discern.model.NeedsOnlyMoments;
import discern.model.Projection;
import discern.model.PseudoInverse;
import discern.model.Step;
import discern.model.StepPlugin;
import discern.model.Training;
import java.util.Arrays;
import java.util.Optional;

/**
 * Projects on the leading eigenvectors of S_w⁺S_b, the within-class and between-class covariances
 * weighted by class frequency (Martínez Pérez and Barrientos Cruz).
 */
@AutoService(Plugin.class)
@Internal
public final class FisherProjection implements StepPlugin {
  private static final Parameter<Optional<Integer>> COMPONENTS =
      Parameter.optional(
          "components",
          Type.integer(1),
          "Coordinates to keep. Default: all, which is one less than the classes.");

  /** An eigenvalue this small next to the largest is rounding error: the means lie in a plane. */
  private static final double NEGLIGIBLE = 1e-12;

  /**
   * Fisher's axes, the best first.
   *
   * @param eigenvalues each coordinate's variance between the classes over that within them
   * @param weights a row per axis, scaled to unit variance within the classes. Its sign makes the
   *     largest weight on the standardized features positive. An axis whose eigenvalue is 0 is
   *     zero.
   */
  public record Axes(double[] eigenvalues, Matrix weights) {}

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "fisher-projection",
            "Projects on the directions that best separate the class means.",
            COMPONENTS)
        .phrased(
            "projection on {components|unset:all|the first {components}} of Fisher's discriminant axes [1]",
            Works.FISHER_1936);
  }

  @Override
  public Step configure(Settings settings) {
    Optional<Integer> components = settings.get(COMPONENTS);
    return (Step & NeedsOnlyMoments)
        training -> {
          int most = mostAxes(training);
          int count = components.orElse(most);
          if (count > most) {
            throw settings.refuse(
                COMPONENTS,
                "'components' can be at most %s with %s classes and %s features, but is %s."
                    .formatted(most, training.classes().size(), training.features(), count));
          }
          Axes axes = axes(training);
          training.note(
              "Fisher eigenvalues", () -> Arrays.stream(axes.eigenvalues()).boxed().toList());
          return Projection.of(axes.weights().block(0, count, 0, training.features()));
        };
  }

  /** One axis less than there are classes, or one per feature if those are fewer. */
  public static Axes axes(Training training) {
    double[] scales = Lda.requireSpread(training);
    // With S_b = BᵀB, the small matrix B S_w⁺ Bᵀ has the same eigenvalues, and v = S_w⁺ Bᵀ u.
    Matrix between = ClassMeans.of(training).weighted();
    Matrix solved = PseudoInverse.ofPooled(training).apply(between);
    Eigen small = Eigen.of(solved.timesTransposed(between));
    Matrix directions = small.vectors().times(solved);
    int last = small.values().length - 1;
    double[] eigenvalues = new double[mostAxes(training)];
    Matrix weights = Matrix.zeros(eigenvalues.length, training.features());
    for (int axis = 0; axis < eigenvalues.length; axis++) {
      double value = small.values()[last - axis];
      if (value > NEGLIGIBLE * small.values()[last]) {
        double[] direction = directions.row(last - axis);
        double factor = signOfLargest(direction, scales) / Math.sqrt(value);
        eigenvalues[axis] = value;
        weights.setRow(axis, Arrays.stream(direction).map(w -> w * factor).toArray());
      }
    }
    return new Axes(eigenvalues, weights);
  }

  private static int mostAxes(Training training) {
    return Math.min(training.classes().size() - 1, training.features());
  }

  private static double signOfLargest(double[] weights, double[] scales) {
    double largest = 0;
    for (int j = 0; j < weights.length; j++) {
      if (scales[j] > 0 && Math.abs(weights[j] / scales[j]) > Math.abs(largest)) {
        largest = weights[j] / scales[j];
      }
    }
    return Math.signum(largest);
  }
}
