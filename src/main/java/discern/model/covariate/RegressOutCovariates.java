package discern.model.covariate;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.model.NeedsOnlyMoments;
import discern.model.Step;
import discern.model.StepPlugin;

/** Removes the covariates' linear influence from every feature. Followed by LDA, this is iLDA. */
@AutoService(Plugin.class)
@Internal
public final class RegressOutCovariates implements StepPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "regress-out-covariates",
            "Subtracts each feature's least-squares fit on the covariates; with `lda`, iLDA.")
        .phrased(
            "removal of the covariates' linear influence from each feature, by least squares on the training trials [1]",
            Works.TROCELLIER);
  }

  @Override
  public Step configure(Settings settings) {
    return (Step & NeedsOnlyMoments)
        training -> {
          AppendCovariates.requireCovariates(training, settings);
          return CovariateRegression.fit(training);
        };
  }
}
