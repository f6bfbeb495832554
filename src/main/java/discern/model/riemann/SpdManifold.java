package discern.model.riemann;

import discern.config.Settings;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.model.Centred;
import discern.model.spatial.Subspace;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The positive definite matrices in which a training set's covariances lie. If all of them are
 * singular in the same directions, as after an average reference, it is that of the other
 * directions; the metric does not depend on the basis chosen for them.
 *
 * @param basis a row for each direction
 */
record SpdManifold(Matrix basis) {
  private static final double ASYMMETRY = 1e-20;

  /** The manifold of a method's input, or a refusal if that is not covariance matrices. */
  static SpdManifold of(Epochs training, Settings method) {
    int size = training.layout().channels();
    if (!holds(training)) {
      throw method.refuse(
          method.definition()
              + " needs covariance matrices. Put covariances or xdawn-covariances before it.");
    }
    Matrix mean = Centred.of(training.features(), new int[training.size()], 1).means();
    Subspace range = Subspace.of(Matrix.of(size, size, mean.data()));
    return new SpdManifold(range.rank() == size ? Matrix.identity(size) : range.basis());
  }

  /** Whether the rows are symmetric matrices. */
  static boolean holds(Epochs epochs) {
    return epochs.layout().length() == epochs.layout().channels()
        && IntStream.range(0, epochs.size()).allMatch(row -> isSymmetric(epochs.epoch(row)));
  }

  private static boolean isSymmetric(Matrix matrix) {
    double squares = 0;
    for (int i = 0; i < matrix.rows(); i++) {
      for (int j = 0; j < i; j++) {
        double difference = matrix.get(i, j) - matrix.get(j, i);
        squares += 2 * difference * difference;
      }
    }
    return !(squares > ASYMMETRY * matrix.squaredNorm());
  }

  /** Each epoch's matrix within this manifold. */
  List<Matrix> points(Epochs epochs) {
    Stream<Matrix> matrices = IntStream.range(0, epochs.size()).mapToObj(epochs::epoch);
    return Arrays.equals(basis.data(), Matrix.identity(basis.cols()).data())
        ? matrices.toList()
        : matrices.map(matrix -> basis.times(matrix).timesTransposed(basis)).toList();
  }
}
