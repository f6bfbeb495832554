package discern.model.spatial;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.Step;
import discern.model.StepPlugin;
import discern.model.Transform;
import discern.model.internal.SpatialFilters;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The covariance of each class's filtered mean response together with the filtered epoch, as in
 * pyRiemann. Its off-diagonal blocks hold the waveform, which a plain covariance loses.
 */
@AutoService(Plugin.class)
@Internal
public final class XdawnCovariances implements StepPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "xdawn-covariances",
            "Covariance matrices of the xDAWN-filtered class means and epoch, for tangent-space or mdm.",
            Xdawn.FILTERS,
            CovarianceEstimator.PARAMETER)
        .phrased(
            "xDAWN covariance matrices [3, 4]{if filter-bank| in each band} from up to {filters} spatial filter(s) per class,"
                + CovarianceEstimator.PHRASE,
            Works.LEDOIT_2004,
            Works.CHEN_2010,
            Works.RIVET_2009,
            Works.BARACHANT_2014);
  }

  @Override
  public Step configure(Settings settings) {
    CovarianceEstimator estimator = settings.get(CovarianceEstimator.PARAMETER);
    return training -> {
      List<Matrix> perClass = Xdawn.filters(training, settings);
      Matrix prototypes =
          IntStream.range(0, perClass.size())
              .mapToObj(k -> Xdawn.response(training, k).timesTransposed(perClass.get(k)))
              .reduce(Matrix::beside)
              .orElseThrow();
      return new Estimates(Matrix.stack(perClass), prototypes, estimator);
    };
  }

  /** The filters are rows, and the filtered mean responses are columns. */
  private record Estimates(
      @Override Matrix filters, Matrix prototypes, CovarianceEstimator estimator)
      implements Transform, SpatialFilters {
    @Override
    public Epochs apply(Epochs epochs) {
      return ChannelSignals.toMatrices(
          epochs,
          Layout.numbered(2 * filters.rows()),
          epoch -> estimator.aboutMean(prototypes.beside(epoch.timesTransposed(filters))));
    }
  }
}
