package discern.model.riemann;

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
import discern.model.internal.FitTransformStep;
import java.util.stream.Stream;

/**
 * The upper triangle of log(M^(−1/2) C M^(−1/2)), where M is the Riemannian mean of the training
 * matrices (Barachant et al. 2012). Elements off the diagonal are multiplied by √2, so that a
 * vector's length is the distance from M to C.
 */
@AutoService(Plugin.class)
@Internal
public final class TangentSpace implements StepPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "tangent-space",
            "Turns covariance matrices into vectors at the training set's Riemannian mean.")
        .phrased(
            "projection{if filter-bank| in each band} on the tangent space at the Riemannian mean of the training trials [1]",
            Works.BARACHANT_2012);
  }

  @Override
  public Step configure(Settings settings) {
    return (FitTransformStep)
        training -> {
          Epochs own = training.epochs();
          SpdManifold manifold = SpdManifold.of(own, settings);
          KarcherMean mean = KarcherMean.of(manifold.points(own));
          TangentMap map = new TangentMap(manifold, mean.chart());
          return new FitTransformStep.Result(
              map, () -> map.vectors(own, mean.logarithms().map(TangentSpace::upperTriangle)));
        };
  }

  private record TangentMap(SpdManifold manifold, TangentChart mean) implements Transform {
    @Override
    public Epochs apply(Epochs epochs) {
      return vectors(
          epochs,
          mean
              .ofSpectra(
                  manifold.points(epochs),
                  spectrum -> upperTriangle(TangentChart.logarithm(spectrum)))
              .stream());
    }

    Epochs vectors(Epochs epochs, Stream<double[]> vectors) {
      int size = manifold.basis().rows();
      Layout layout = Layout.flat(size * (size + 1) / 2);
      double[][] rows = vectors.toArray(double[][]::new);
      return epochs.withFeatures(
          rows.length == 0 ? Matrix.zeros(0, layout.features()) : Matrix.ofRows(rows), layout);
    }
  }

  private static double[] upperTriangle(Matrix symmetric) {
    int size = symmetric.rows();
    double[] vector = new double[size * (size + 1) / 2];
    int at = 0;
    for (int i = 0; i < size; i++) {
      for (int j = i; j < size; j++) {
        vector[at++] = symmetric.get(i, j) * (i == j ? 1 : Math.sqrt(2));
      }
    }
    return vector;
  }
}
