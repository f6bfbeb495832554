package discern.model.erp;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.LinearRule;
import discern.model.PseudoInverse;
import discern.model.Training;
import discern.model.gaussian.Lda;
import discern.model.gaussian.Priors;
import java.util.Arrays;
import java.util.List;

/**
 * LDA that denoises the class means as well as the covariance. With few epochs, most of LDA's error
 * is noise in the means, which a better covariance only amplifies. Here each mean is replaced by
 * its posterior mean under a prior learnt from the training rows. No channel's gain or offset
 * matters. Let X be an epoch of T times × C channels.
 *
 * <ol>
 *   <li>An epoch whose whitened residual has the power p gets the weight min(1, median p / p),
 *       until no weight moves by 2 %. The classes' weights sum to n₀ and n₁, and σ² = 1/n₀ + 1/n₁.
 *   <li>Z = U X V is white. U comes from the tapered autocorrelation and V from the channels'
 *       correlations, each with 0.01 added to its diagonal.
 *   <li>The whitened class difference is D = Δ + noise of variance σ², and the prior is Δ ~ N(0, A
 *       ⊗ B). So Δ̂ = (A ⊗ B)(A ⊗ B + σ²I)⁻¹ D. At first A is the noise's temporal spectrum and B
 *       the fourth root of its spatial one, scaled to E‖Δ‖² = 3. Five rounds of
 *       expectation–maximization fit both. The start counts as five observations, and the change in
 *       A is tapered over 15 % of the epoch.
 *   <li>Row t of Z has the covariance Sₜ. With s = n / (n + 30 C), the filter is wₜ = (s Sₜ + (1 −
 *       s) I)⁻¹ Δ̂ₜ. LDA on its output makes the score a log odds.
 * </ol>
 *
 * <p>The constants were chosen on the simulator, Wadsworth, g.tec 1 and 3, and PhysioNet's cue
 * responses. {@code src/test/python/auto_erp.py} agrees with this code to 10⁻⁶.
 */
@AutoService(Plugin.class)
@Internal
public final class AutoErp implements ClassifierPlugin {
  /**
   * The squared Mahalanobis distance between classes that the prior starts from: an AUC of 0.89.
   */
  static final double EXPECTED_SEPARATION = 3;

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "auto-erp",
            "A linear ERP classifier for few epochs, with nothing to tune: it down-weights artefacts"
                + " and denoises the class means.",
            EpochShape.CHANNELS,
            Priors.PARAMETER)
        .phrased(
            "discern's auto-erp, a linear discriminant that down-weights outlying epochs and denoises the class means under a prior learned from the training trials"
                + EpochShape.PHRASE
                + Priors.PHRASE);
  }

  @Override
  public Classifier configure(Settings settings) {
    Priors priors = Priors.from(settings);
    return training ->
        fit(training, EpochShape.of(training.layout(), settings), priors.of(training));
  }

  private static LinearRule fit(Training training, EpochShape shape, double[] priors) {
    Lda.requireSpread(training);
    WeightedClasses classes = WeightedClasses.of(training, shape);
    training.note("weight of each class", classes::sizes);
    KroneckerNoise noise = KroneckerNoise.of(classes.residuals(), shape);

    // Times the root of its class's size, a mean has the noise of a single epoch.
    double[] centre = classes.grandMean();
    double[] roots = Arrays.stream(classes.sizes()).map(Math::sqrt).toArray();
    Matrix deviations =
        Matrix.of(
            roots.length,
            centre.length,
            (k, j) -> roots[k] * (classes.means().get(k, j) - centre[j]));
    List<Matrix> observed = shape.split(shape.map(deviations, noise::whiten));
    ResponsePrior prior = ResponsePrior.learn(observed, noise, expectedPower(classes.sizes()));
    List<Matrix> responses = observed.stream().map(prior::denoise).toList();

    // The responses are linearly dependent, so the filters of all classes but one span them all.
    List<Matrix> filters = noise.matchedFilters(responses.subList(1, responses.size()));
    Matrix weights = shape.join(filters.stream().map(noise::pullBack).toList());

    // LDA on the filters' outputs sets the scale and the thresholds. It takes the denoised means,
    // because the training epochs' own lie too far apart along filters made from them.
    Matrix offsets = shape.join(responses).timesTransposed(shape.join(filters));
    double[] middle = weights.times(centre);
    Matrix means =
        Matrix.of(roots.length, middle.length, (k, f) -> middle[f] + offsets.get(k, f) / roots[k]);
    Matrix covariance =
        classes
            .residuals()
            .timesTransposed(weights)
            .scatter()
            .times(1 / Vectors.sum(classes.sizes()));
    LinearRule onOutputs = LinearRule.gaussian(means, priors, PseudoInverse.of(covariance));
    return new LinearRule(onOutputs.weights().times(weights), onOutputs.offsets());
  }

  /** Σ nₖ‖μₖ − μ‖² per degree of freedom, if all classes are the expected distance apart. */
  private static double expectedPower(double[] sizes) {
    double total = Vectors.sum(sizes);
    double pairs = (total * total - Vectors.dot(sizes, sizes)) / 2;
    return EXPECTED_SEPARATION * pairs / total / (sizes.length - 1);
  }
}
