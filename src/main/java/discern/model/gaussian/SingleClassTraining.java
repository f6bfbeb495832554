package discern.model.gaussian;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.ClassMeans;
import discern.model.Moments;
import discern.model.Training;
import java.util.List;

/** Training sets of a single class, whose pooled covariance is then the one that is wanted. */
final class SingleClassTraining {
  private static final List<String> NAME = List.of("all");

  private SingleClassTraining() {}

  /** The features of one class's rows. */
  static Training of(Training training, int label) {
    return training.shared(
        "features of class " + label,
        Training.class,
        () -> {
          if (training.hasRows()) {
            Epochs epochs = training.epochs();
            int[] own = epochs.rowsWhere(row -> epochs.labels()[row] == label);
            return ofRows(epochs.features().selectRows(own));
          }
          long count = training.count(label);
          Matrix scatter = training.classCovariance(label).times((double) count);
          return ofMoments(count, training.means().row(label), scatter);
        });
  }

  /** The features of all rows, whatever their class. */
  static Training merged(Training training) {
    if (training.isWide()) {
      return ofRows(training.epochs().features());
    }
    ClassMeans means = ClassMeans.of(training);
    Matrix scatter =
        training.moments().scatter().plus((double) training.size(), means.weighted().scatter());
    return ofMoments(training.size(), means.total(), scatter);
  }

  private static Training ofRows(Matrix rows) {
    return Training.of(Epochs.of(rows, Layout.flat(rows.cols()), new int[rows.rows()], NAME));
  }

  private static Training ofMoments(long count, double[] mean, Matrix scatter) {
    Epochs header =
        Epochs.of(Matrix.zeros(0, mean.length), Layout.flat(mean.length), new int[0], NAME);
    return Training.ofMoments(
        header, List.of(new Moments(new long[] {count}, Matrix.ofRows(mean), scatter)));
  }
}
