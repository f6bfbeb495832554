package discern.model;

import discern.api.Supported;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** A linear map of the features in which each output weighs its own few inputs. */
@Supported
public final class Projection implements Affine {
  /** One output: a weighted sum of the features at {@code inputs}. */
  public record Output(int[] inputs, double[] weights) {}

  private final int inputs;
  private final Output[] outputs;
  private final boolean[] consecutive;
  private final Layout layout;

  /** A projection of {@code inputs} features to epochs of the given layout. */
  public Projection(int inputs, List<Output> outputs, Layout layout) {
    this.inputs = inputs;
    this.outputs = outputs.toArray(Output[]::new);
    this.consecutive = new boolean[this.outputs.length];
    for (int o = 0; o < consecutive.length; o++) {
      consecutive[o] = Vectors.isRange(this.outputs[o].inputs());
    }
    this.layout = layout;
  }

  /** An output for each row of weights. */
  public static Projection of(Matrix weights) {
    return blockwise(weights.cols(), List.of(Vectors.range(0, weights.cols())), all -> weights);
  }

  /** For each group of features in turn, an output for each row of that group's weights. */
  public static Projection blockwise(
      int inputs, List<int[]> groups, Function<int[], Matrix> weightsOf) {
    List<Output> outputs = new ArrayList<>();
    for (int[] group : groups) {
      Matrix weights = weightsOf.apply(group);
      for (int row = 0; row < weights.rows(); row++) {
        outputs.add(new Output(group, weights.row(row)));
      }
    }
    return new Projection(inputs, outputs, Layout.flat(outputs.size()));
  }

  /** The number of features that it takes. */
  public int inputs() {
    return inputs;
  }

  public List<Output> outputs() {
    return List.of(outputs);
  }

  /** That of the epochs which it gives. */
  public Layout layout() {
    return layout;
  }

  /** Of signals that end early, it gives the points that need no later sample. */
  @Override
  public Epochs apply(Epochs epochs) {
    int given = epochs.features().cols();
    return given < inputs
        ? within(given).apply(epochs)
        : epochs.withFeatures(project(epochs.features()), layout);
  }

  private Projection within(int given) {
    int known = 0;
    while (known < outputs.length
        && Arrays.stream(outputs[known].inputs()).allMatch(input -> input < given)) {
      known++;
    }
    int points = known / layout.channels();
    if (points == 0 || (points < layout.length() && !layout.isTimed())) {
      throw new IllegalArgumentException("a step needs samples that come later.");
    }
    Layout shorter = new Layout(layout.channelNames(), points, layout.sampleRate(), layout.start());
    return new Projection(given, outputs().subList(0, shorter.features()), shorter);
  }

  @Override
  public Moments apply(Moments joint) {
    Matrix scatter = project(project(joint.scatter()).transpose());
    return new Moments(joint.counts(), project(joint.means()), scatter);
  }

  Centred apply(Centred joint) {
    return new Centred(joint.counts(), project(joint.means()), project(joint.contrasts()));
  }

  /** Projects each row. Columns past the inputs are covariates, and pass through. */
  private Matrix project(Matrix rows) {
    Matrix projected = Matrix.zeros(rows.rows(), outputs.length);
    double[] values = rows.data();
    for (int row = 0; row < rows.rows(); row++) {
      int at = row * rows.cols();
      for (int o = 0; o < outputs.length; o++) {
        int[] from = outputs[o].inputs();
        double[] weights = outputs[o].weights();
        projected.set(
            row,
            o,
            consecutive[o]
                ? Vectors.dot(weights, 0, values, at + from[0], from.length)
                : gather(outputs[o], values, at));
      }
    }
    return projected.beside(rows.columns(inputs, rows.cols()));
  }

  private static double gather(Output output, double[] values, int at) {
    double sum = 0;
    for (int i = 0; i < output.inputs().length; i++) {
      sum += output.weights()[i] * values[at + output.inputs()[i]];
    }
    return sum;
  }

  @Override
  public LinearRule pullBack(LinearRule rule) {
    Matrix outer = rule.weights();
    Matrix weights = Matrix.zeros(outer.rows(), inputs);
    for (int row = 0; row < outer.rows(); row++) {
      for (int o = 0; o < outputs.length; o++) {
        Output output = outputs[o];
        for (int i = 0; i < output.inputs().length; i++) {
          weights.data()[row * inputs + output.inputs()[i]] +=
              outer.get(row, o) * output.weights()[i];
        }
      }
    }
    return new LinearRule(
        weights.beside(outer.columns(outputs.length, outer.cols())), rule.offsets());
  }

  @Override
  public boolean reusesMoments() {
    return false;
  }
}
