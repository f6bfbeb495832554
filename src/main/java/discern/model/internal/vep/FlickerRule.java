package discern.model.internal.vep;

import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Rule;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Scores each flickering class by a detector. Over the bands m = 1, 2, ... of a filter bank, it
 * sums the signed squares with the weights m^−1.25 + 0.25 of Chen et al. (2015).
 */
record FlickerRule(List<Detector> bands, Optional<RestThreshold> rest) implements Rule {
  @Override
  public Matrix scores(Epochs epochs) {
    Matrix matches = matches(epochs);
    return Rule.fromDiscriminants(
        rest.map(threshold -> threshold.beside(matches, epochs.layout().length())).orElse(matches));
  }

  /** A column for each class that flickers. */
  Matrix matches(Epochs epochs) {
    if (bands.size() == 1) {
      return matches(epochs, 0);
    }
    return IntStream.range(0, bands.size())
        .mapToObj(
            band -> {
              Matrix own = matches(epochs, band);
              double weight = Math.pow(band + 1, -1.25) + 0.25;
              return Matrix.of(
                  own.rows(), own.cols(), (i, k) -> weight * Canonical.signedSquare(own.get(i, k)));
            })
        .reduce((sum, own) -> sum.plus(1, own))
        .orElseThrow();
  }

  private Matrix matches(Epochs epochs, int band) {
    int[] rows = Vectors.range(0, epochs.size());
    return bands.get(band).scores(new Signals(epochs, band, rows, new int[rows.length], 1));
  }
}
