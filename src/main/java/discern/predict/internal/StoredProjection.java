package discern.predict.internal;

import discern.config.ForeignCode;
import discern.config.Place;
import discern.data.Layout;
import discern.model.Projection;
import discern.model.internal.StoredForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * A projection's many small arrays, end to end.
 *
 * @param counts how many of the features and weights each output has
 */
record StoredProjection(int inputs, int[] counts, int[] features, double[] weights, Layout layout)
    implements StoredForm {
  static StoredProjection of(Projection projection) {
    List<Projection.Output> outputs = projection.outputs();
    return new StoredProjection(
        projection.inputs(),
        outputs.stream().mapToInt(output -> output.inputs().length).toArray(),
        outputs.stream().flatMapToInt(output -> Arrays.stream(output.inputs())).toArray(),
        outputs.stream().flatMapToDouble(output -> Arrays.stream(output.weights())).toArray(),
        projection.layout());
  }

  @Override
  public Projection restore(Optional<ForeignCode> code, Place place) {
    List<Projection.Output> outputs = new ArrayList<>();
    int from = 0;
    for (int count : counts) {
      Objects.checkFromIndexSize(from, count, Math.min(features.length, weights.length));
      outputs.add(
          new Projection.Output(
              Arrays.copyOfRange(features, from, from + count),
              Arrays.copyOfRange(weights, from, from + count)));
      from += count;
    }
    return new Projection(inputs, outputs, layout);
  }
}
