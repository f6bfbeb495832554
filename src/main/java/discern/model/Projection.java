package discern.model;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A linear map of the features in which each output weighs its own few inputs. */
public final class Projection implements Affine {
  /** One output: a weighted sum of the features at {@code inputs}. */
  public record Output(int[] inputs, double[] weights) {}

  private final int inputs;
  private final List<Output> outputs;
  private final Layout layout;

  /** A projection of {@code inputs} features to epochs of the given layout. */
  public Projection(int inputs, List<Output> outputs, Layout layout) {
    this.inputs = inputs;
    this.outputs = outputs;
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

  @Override
  public Epochs apply(Epochs epochs) {
    return epochs.withFeatures(project(epochs.features()), layout);
  }

  @Override
  public Moments apply(Moments joint) {
    Matrix scatter = project(project(joint.scatter()).transpose());
    return new Moments(joint.counts(), project(joint.means()), scatter);
  }

  /** Projects each row. Columns past the inputs are covariates, and pass through. */
  private Matrix project(Matrix rows) {
    Matrix projected = Matrix.zeros(rows.rows(), outputs.size());
    double[] values = rows.data();
    for (int row = 0; row < rows.rows(); row++) {
      int at = row * rows.cols();
      for (int o = 0; o < outputs.size(); o++) {
        int[] from = outputs.get(o).inputs();
        double[] weights = outputs.get(o).weights();
        double sum = 0;
        for (int i = 0; i < from.length; i++) {
          sum += weights[i] * values[at + from[i]];
        }
        projected.set(row, o, sum);
      }
    }
    return projected.beside(rows.columns(inputs, rows.cols()));
  }

  @Override
  public LinearRule pullBack(LinearRule rule) {
    Matrix outer = rule.weights();
    Matrix weights = Matrix.zeros(outer.rows(), inputs);
    for (int row = 0; row < outer.rows(); row++) {
      for (int o = 0; o < outputs.size(); o++) {
        Output output = outputs.get(o);
        for (int i = 0; i < output.inputs().length; i++) {
          weights.data()[row * inputs + output.inputs()[i]] +=
              outer.get(row, o) * output.weights()[i];
        }
      }
    }
    return new LinearRule(
        weights.beside(outer.columns(outputs.size(), outer.cols())), rule.offsets());
  }

  @Override
  public boolean reusesMoments() {
    return false;
  }
}
