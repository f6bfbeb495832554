package discern.model.internal;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.FitException;
import java.util.List;

/** Takes the bands of a filter bank apart, and puts them together again. */
public final class Bands {
  private Bands() {}

  /** One band of one epoch as a new matrix, with a row per point and a column per channel. */
  public static Matrix of(Epochs epochs, int row, int band) {
    Layout layout = epochs.layout();
    int all = layout.channels();
    int own = all / layout.bands();
    Matrix points = Matrix.zeros(layout.length(), own);
    int from = row * layout.features() + band * own;
    for (int t = 0; t < layout.length(); t++) {
      System.arraycopy(epochs.features().data(), from + t * all, points.data(), t * own, own);
    }
    return points;
  }

  /** The reverse of {@link #of(Epochs, int, int)}, into rows of a layout. */
  static void put(Matrix points, Matrix rows, Layout layout, int row, int band) {
    int all = layout.channels();
    int own = points.cols();
    int from = row * rows.cols() + band * own;
    for (int t = 0; t < points.rows(); t++) {
      System.arraycopy(points.data(), t * own, rows.data(), from + t * all, own);
    }
  }

  /** One band of all epochs. */
  static Epochs of(Epochs epochs, int band) {
    Layout layout = epochs.layout().withBands(1);
    Matrix rows = Matrix.zeros(epochs.size(), layout.features());
    for (int row = 0; row < epochs.size(); row++) {
      rows.setRow(row, of(epochs, row, band).data());
    }
    return epochs.withFeatures(rows, layout);
  }

  /** The same rows in each band as one set. Features that differ in number stand side by side. */
  static Epochs join(List<Epochs> bands) {
    Epochs first = bands.get(0);
    if (bands.stream().allMatch(band -> band.layout().equals(first.layout()))) {
      Layout layout = first.layout().withBands(bands.size());
      Matrix rows = Matrix.zeros(first.size(), layout.features());
      for (int band = 0; band < bands.size(); band++) {
        for (int row = 0; row < rows.rows(); row++) {
          put(bands.get(band).epoch(row), rows, layout, row, band);
        }
      }
      return first.withFeatures(rows, layout);
    }
    if (bands.stream().anyMatch(band -> band.layout().length() > 1)) {
      throw new FitException("the bands differ in their number of independent channels");
    }
    Matrix rows = bands.stream().map(Epochs::features).reduce(Matrix::beside).orElseThrow();
    return first.withFeatures(rows, Layout.flat(rows.cols()));
  }
}
