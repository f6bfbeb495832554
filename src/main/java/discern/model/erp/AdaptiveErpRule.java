package discern.model.erp;

import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Rule;
import discern.model.Training;
import discern.model.internal.online.Adaptive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * What transfer-erp with {@code adapt} starts each {@link AdaptiveErpSession} from. The sources'
 * and the own trials' evidence stay apart, since the session weighs them anew as it gets to know
 * the subject's noise. These steps replace the third of {@link TransferErp}, and are taken anew
 * after each block of 10 to 40 test epochs:
 *
 * <ol>
 *   <li>The mean and the noise follow the last 600 or so epochs, of any class.
 *   <li>The rule gave epoch i the probability qᵢ, and Zᵢ = tᵢΔ̂ + Eᵢ with Eᵢ ⊥ Δ̂. Let gᵢ be the
 *       centred qᵢ, less ⅔ of its regression on tᵢ. Then Δ̂ + Σ gᵢEᵢ / Σ gᵢqᵢ is an observation of
 *       Δ with the precision Σ gᵢqᵢ. The sums fade over 1,000 epochs.
 *   <li>That updates two priors, N(M, A ⊗ B) and N(M/2, 3 A ⊗ B). Call the first one's mean Δ₀. The
 *       own trials' D, scaled down if they were louder, comes from either (0.4 each) or has no
 *       response (0.2), which gives the posterior mean Δ₁.
 *   <li>Δ̂ = Δ₀ + c (Δ₁ − Δ₀), but n own trials move it by n ‖Δ₀‖ / 50 at most. Up to 200 trials, c
 *       = 1 / (1 + exp(2 − 2z)), where z is D's size along Δ₀ in standard errors. With more, c = 1.
 * </ol>
 *
 * <p>Without sources, the own trials are the one source. {@code src/test/python/adaptive_erp.py}
 * has every constant, and agrees with this code to 10⁻⁶.
 *
 * @param responses one for each of the {@link ErpSource#contrasted} classes
 * @param noise that of the training epochs, if they vary
 * @param shares the classes' expected frequencies
 * @param priors the same, unless the study gives others
 */
record AdaptiveErpRule(
    SourcePool sources,
    List<ResponseBelief> responses,
    Optional<RunningNoise> noise,
    double[] shares,
    double[] priors)
    implements Rule, Adaptive<Rule> {

  /** Up to this many own trials cannot turn the sources' response round. */
  static final int FEW = 200;

  /** For the noise, a training epoch counts this much less than one seen during use. */
  private static final int STALENESS = 4;

  /**
   * @param own the training epochs, if they vary
   * @param usesLabels false if the sources are these same epochs
   */
  static AdaptiveErpRule fit(
      SourcePool sources,
      Training training,
      Optional<RobustEpochs> own,
      boolean usesLabels,
      Optional<double[]> priors) {
    int classes = training.classes().size();
    int[] labels = ErpSource.contrasted(classes);
    long size = training.size();
    Optional<RobustEpochs> labelled = own.filter(epochs -> usesLabels);
    List<ResponseBelief> responses = new ArrayList<>();
    double[] theirs = new double[classes];
    boolean countsAgree = true;
    for (int i = 0; i < labels.length; i++) {
      int label = labels[i];
      SourceConsensus consensus = sources.responses().get(i);
      long members = training.count(label);
      boolean commonByCounts = consensus.swapped(members, size - members) > 0.5;
      boolean common = size > FEW ? commonByCounts : consensus.flipped();
      countsAgree &= common == commonByCounts;
      theirs[label] = common ? 1 - consensus.share() : consensus.share();
      responses.add(
          new ResponseBelief(
              consensus.mean().times(common ? -1 : 1),
              consensus.spread(),
              labelled
                  .filter(epochs -> members > 0 && members < size)
                  .map(epochs -> ResponseBelief.Labelled.of(epochs, label))));
    }
    if (classes == 2) {
      theirs[0] = 1 - theirs[1];
    }
    double counted = countsAgree ? 1 : 0;
    double[] shares = new double[classes];
    Arrays.setAll(
        shares,
        k ->
            (counted * training.count(k) + FEW * theirs[k] / Vectors.sum(theirs))
                / (counted * size + FEW));
    return new AdaptiveErpRule(
        sources,
        List.copyOf(responses),
        own.flatMap(epochs -> noiseOf(training.epochs().features(), epochs.shape(), sources)),
        shares,
        priors.orElse(shares));
  }

  private static Optional<RunningNoise> noiseOf(
      Matrix epochs, EpochShape shape, SourcePool sources) {
    return RunningNoise.of(
        CosineBasis.of(epochs, shape),
        epochs.rows() / STALENESS + 1L,
        ChannelWhitening.of(sources.covariance()));
  }

  @Override
  public Matrix scores(Epochs epochs) {
    return start().scores(epochs);
  }

  @Override
  public Rule start() {
    return new AdaptiveErpSession(this);
  }
}
