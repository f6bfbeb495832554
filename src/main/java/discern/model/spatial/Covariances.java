package discern.model.spatial;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.data.Epochs;
import discern.model.FixedStep;
import discern.model.StepPlugin;
import discern.model.Transform;

/** Each epoch's covariance between channels, about its own mean. */
@AutoService(Plugin.class)
@Internal
public final class Covariances implements StepPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "covariances",
            "Replaces each epoch by the covariance matrix of its channels, for tangent-space or mdm.",
            CovarianceEstimator.PARAMETER)
        .phrased(
            "each epoch's spatial covariance matrix{if filter-bank| in each band}"
                + CovarianceEstimator.PHRASE,
            Works.LEDOIT_2004,
            Works.CHEN_2010);
  }

  @Override
  public FixedStep configure(Settings settings) {
    CovarianceEstimator estimator = settings.get(CovarianceEstimator.PARAMETER);
    return layout -> {
      ChannelSignals.require(layout, settings);
      return new Estimates(estimator);
    };
  }

  private record Estimates(CovarianceEstimator estimator) implements Transform {
    @Override
    public Epochs apply(Epochs epochs) {
      return ChannelSignals.toMatrices(
          epochs, epochs.layout().channelNames(), estimator::aboutMean);
    }
  }
}
