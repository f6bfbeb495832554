package discern.model.internal.vep;

import discern.linalg.Matrix;
import java.util.List;

/**
 * The correlation of an epoch with each class's template, over all spatial filters together.
 *
 * @param filters a row of the channels' weights for each
 * @param templates a row per sample, and a column per filter
 */
record Templates(Matrix filters, List<Matrix> templates) implements Detector {
  @Override
  public Matrix scores(Signals epochs) {
    int length = epochs.layout().length();
    Matrix expected = Matrix.zeros(templates.size(), length * filters.rows());
    double[] squares = new double[templates.size()];
    for (int k = 0; k < squares.length; k++) {
      Matrix template = Signals.first(templates.get(k), length);
      expected.setRow(k, template.data());
      squares[k] = template.squaredNorm();
    }
    return epochs.inBatches(
        templates.size(),
        batch -> {
          Matrix filtered = Matrix.zeros(batch.length, expected.cols());
          double[] own = new double[batch.length];
          for (int i = 0; i < batch.length; i++) {
            Matrix epoch = epochs.epoch(batch[i]).timesTransposed(filters);
            filtered.setRow(i, epoch.data());
            own[i] = epoch.squaredNorm();
          }
          Matrix products = filtered.timesTransposed(expected);
          return Matrix.of(
              batch.length,
              squares.length,
              (i, k) -> Canonical.cosine(products.get(i, k), own[i], squares[k]));
        });
  }
}
