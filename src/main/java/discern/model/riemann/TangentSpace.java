package discern.model.riemann;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.Step;
import discern.model.StepPlugin;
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
        "Turns covariance matrices into vectors at the training set's Riemannian mean.");
  }

  @Override
  public Step configure(Settings settings) {
    return training -> {
      Epochs own = training.epochs();
      SpdManifold manifold = SpdManifold.of(own, settings);
      KarcherMean mean = KarcherMean.of(manifold.points(own));
      TangentChart chart = mean.chart();
      int size = manifold.basis().rows();
      Layout layout = Layout.flat(size * (size + 1) / 2);
      Matrix ownVectors = vectors(mean.logarithms(), layout);
      return epochs ->
          epochs.withFeatures(
              epochs.features() == own.features()
                  ? ownVectors
                  : vectors(manifold.points(epochs).stream().map(chart::logarithm), layout),
              layout);
    };
  }

  private static Matrix vectors(Stream<Matrix> logarithms, Layout layout) {
    double[][] rows = logarithms.map(TangentSpace::upperTriangle).toArray(double[][]::new);
    return rows.length == 0 ? Matrix.zeros(0, layout.features()) : Matrix.ofRows(rows);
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
