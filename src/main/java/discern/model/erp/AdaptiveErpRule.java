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
 * the subject's noise. docs/baselines.md has the equations.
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
