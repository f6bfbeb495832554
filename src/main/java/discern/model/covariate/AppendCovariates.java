package discern.model.covariate;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.Centred;
import discern.model.LinearRule;
import discern.model.Moments;
import discern.model.NeedsOnlyMoments;
import discern.model.Shear;
import discern.model.Step;
import discern.model.StepPlugin;
import discern.model.Training;

/** Covariates become features. Followed by LDA, this is covLDA. */
@AutoService(Plugin.class)
@Internal
public final class AppendCovariates implements StepPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of("append-covariates", "Covariates become features; with `lda`, covLDA.")
        .phrased("addition of the covariates to the features");
  }

  @Override
  public Step configure(Settings settings) {
    return (Step & NeedsOnlyMoments)
        training -> {
          requireCovariates(training, settings);
          return new Appending(
              Matrix.zeros(0, training.features() + training.covariateNames().size()));
        };
  }

  static void requireCovariates(Training training, Settings settings) {
    if (training.covariateNames().isEmpty()) {
      throw settings.refuse(
          settings.definition()
              + " needs covariates, but there are none. Name them in data.covariates.");
    }
  }

  /** Moments and rules already put the covariates after the features, so neither changes. */
  private record Appending(Matrix slopes) implements Shear {
    @Override
    public Centred apply(Centred joint) {
      return joint;
    }

    @Override
    public Matrix meansAfter(Matrix joint) {
      return joint;
    }

    @Override
    public double[] sumsOfSquares(double[] joint, Matrix covariateRows) {
      return joint;
    }

    @Override
    public Epochs apply(Epochs epochs) {
      Matrix joint = epochs.joint();
      return epochs
          .withFeatures(joint, Layout.flat(joint.cols()))
          .withCovariates(Covariates.none(epochs.size()));
    }

    @Override
    public Moments apply(Moments joint) {
      return joint;
    }

    @Override
    public LinearRule pullBack(LinearRule rule) {
      return rule;
    }
  }
}
