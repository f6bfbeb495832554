package discern.model.spatial;

import discern.config.Settings;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Projection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Epochs seen as signals of several channels. */
final class ChannelSignals {
  private ChannelSignals() {}

  /** Refuses a step whose input has a single value per channel. */
  static void require(Layout layout, Settings step) {
    if (layout.length() < 2) {
      throw step.refuse(
          step.definition()
              + " needs epochs of channels × time, but its input has no time points.");
    }
  }

  /** All epochs end to end: a row per sample and a column per channel. */
  static Matrix samples(Epochs epochs) {
    Layout layout = epochs.layout();
    return Matrix.of(epochs.size() * layout.length(), layout.channels(), epochs.features().data());
  }

  /** The projection onto a new channel for each row of weights. */
  static Projection filtered(Layout layout, Matrix filters) {
    List<double[]> rows = IntStream.range(0, filters.rows()).mapToObj(filters::row).toList();
    List<Projection.Output> outputs = new ArrayList<>();
    for (int point = 0; point < layout.length(); point++) {
      int[] inputs = Vectors.range(layout.index(0, point), layout.index(0, point + 1));
      rows.forEach(weights -> outputs.add(new Projection.Output(inputs, weights)));
    }
    return new Projection(
        layout.features(), outputs, layout.withChannels(Layout.numbered(filters.rows())));
  }

  /** Replaces each epoch by a square matrix made from it, with a row for each name. */
  static Epochs toMatrices(Epochs epochs, List<String> names, UnaryOperator<Matrix> function) {
    Layout square = new Layout(names, names.size(), 0, 0);
    Matrix matrices = Matrix.zeros(epochs.size(), square.features());
    for (int row = 0; row < epochs.size(); row++) {
      matrices.setRow(row, function.apply(epochs.epoch(row)).data());
    }
    return epochs.withFeatures(matrices, square);
  }
}
