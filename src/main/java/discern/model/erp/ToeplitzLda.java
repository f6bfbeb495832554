package discern.model.erp;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.linalg.Matrix;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.FourthPowers;
import discern.model.LinearRule;
import discern.model.NeedsOnlyMoments;
import discern.model.Training;
import discern.model.gaussian.Lda;
import discern.model.gaussian.Priors;
import discern.model.gaussian.Shrinkage;
import discern.model.spatial.CovarianceEstimator;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * LDA for stationary noise, after Sosulski and Tangermann (2022). The covariance is Ledoit and
 * Wolf's of the standardized pooled residuals, scaled back, then averaged and tapered over each
 * lag.
 */
@AutoService(Plugin.class)
@Internal
public final class ToeplitzLda implements ClassifierPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "toeplitz-lda",
            "LDA with a shrunk, tapered block-Toeplitz covariance: the noise is taken as stationary.",
            EpochShape.CHANNELS,
            Priors.PARAMETER)
        .phrased(
            "linear discriminant analysis with a shrunk and tapered block-Toeplitz covariance [1]"
                + EpochShape.PHRASE
                + Priors.PHRASE,
            Works.SOSULSKI_2022);
  }

  @Override
  public Classifier configure(Settings settings) {
    Priors priors = Priors.from(settings);
    return (Classifier & NeedsOnlyMoments)
        training -> fit(training, EpochShape.of(training.layout(), settings), priors.of(training));
  }

  private static LinearRule fit(Training training, EpochShape shape, double[] priors) {
    double[] scales = Lda.requireSpread(training);
    int[] varying = IntStream.range(0, scales.length).filter(j -> scales[j] > 0).toArray();
    double gamma =
        training.isSummed()
            ? Shrinkage.ledoitWolf(
                scatter(training, scales),
                training.size(),
                varying.length,
                FourthPowers.scaled(training, scales))
            : CovarianceEstimator.ledoitWolfShrinkage(
                training.residuals().scaleColumns(scales).selectColumns(varying));
    training.note("shrinkage", () -> gamma);

    // A constant channel gets a variance of 1 and no class difference, and so no weight.
    double[] spread = shape.channelMeans(scales);
    double[] variances = shape.channelMeans(training.variances());
    double[] noise = new double[shape.channels()];
    Arrays.setAll(noise, c -> spread[c] > 0 ? gamma * variances[c] : 1);
    double[] used = new double[scales.length];
    Arrays.setAll(used, j -> Math.signum(spread[j % shape.channels()]));

    BlockToeplitz tapered =
        training.isSummed()
            ? BlockToeplitz.ofCovariance(
                scatter(training, used).times(1.0 / training.size()), shape)
            : BlockToeplitz.tapered(training.residuals().scaleColumns(used), shape);
    BlockToeplitz covariance = tapered.blend(1 - gamma, noise);
    return LinearRule.gaussian(
        training.means(), priors, rows -> covariance.solve(rows.scaleColumns(used)));
  }

  /** The pooled scatter of the features, each times a scale. */
  private static Matrix scatter(Training training, double[] scales) {
    return training.moments().scatter().scaleColumns(scales).transpose().scaleColumns(scales);
  }
}
