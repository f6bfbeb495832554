package discern.model.erp;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** All of a target's sources together. The parts are those of an {@link ErpSource}. */
record SourcePool(
    Matrix covariance, BackgroundNoise background, Matrix centre, List<SourceConsensus> responses) {
  static SourcePool of(List<ErpSource> sources) {
    ErpSource first = sources.get(0);
    double[] equal = sources.stream().mapToDouble(source -> 1.0 / sources.size()).toArray();
    long epochs = sources.stream().mapToLong(ErpSource::epochs).sum();
    double[] bySize =
        sources.stream().mapToDouble(source -> (double) source.epochs() / epochs).toArray();
    Matrix covariance = sum(sources, equal, ErpSource::covariance);
    double[] spectrum = new double[first.centre().rows()];
    Arrays.setAll(
        spectrum,
        f ->
            Math.exp(
                sources.stream()
                    .mapToDouble(source -> Math.log(source.background().spectrum()[f]))
                    .average()
                    .orElseThrow()));
    List<Matrix> departures =
        IntStream.range(0, spectrum.length)
            .mapToObj(f -> sum(sources, bySize, source -> source.background().departures().get(f)))
            .toList();
    Matrix patterns = ChannelWhitening.of(covariance).patterns();
    return new SourcePool(
        covariance,
        new BackgroundNoise(spectrum, departures).shrunk(epochs),
        sum(sources, equal, ErpSource::centre),
        IntStream.range(0, first.responses().size())
            .mapToObj(k -> sources.stream().map(source -> source.responses().get(k)).toList())
            .map(responses -> SourceConsensus.of(responses, spectrum, patterns))
            .toList());
  }

  /** Whether the sources more likely than not have no response at all. */
  boolean isUseless() {
    return responses.stream().allMatch(response -> response.useful() < 0.5);
  }

  /** The weighted sum of a matrix per item. */
  static <T> Matrix sum(List<T> items, double[] weights, Function<T, Matrix> part) {
    Matrix first = part.apply(items.get(0));
    Matrix sum = Matrix.zeros(first.rows(), first.cols());
    for (int i = 0; i < weights.length; i++) {
      Vectors.addScaled(weights[i], part.apply(items.get(i)).data(), sum.data());
    }
    return sum;
  }
}
