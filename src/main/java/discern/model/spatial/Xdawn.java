package discern.model.spatial;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Step;
import discern.model.StepPlugin;
import discern.model.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * xDAWN (Rivet et al. 2009) on epochs, as in pyRiemann: for each class, the filters that maximize
 * the variance of its mean response over the variance of the whole signal.
 */
@AutoService(Plugin.class)
@Internal
public final class Xdawn implements StepPlugin {
  static final Parameter<Integer> FILTERS =
      Parameter.withDefault(
          "filters",
          Type.integer(1),
          "4",
          "Spatial filters per class; fewer if there are fewer independent channels.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "xdawn", "Spatial filters that bring out each class's evoked response.", FILTERS)
        .phrased(
            "xDAWN spatial filtering [1]{if filter-bank| in each band} with up to {filters} filter(s) per class",
            Works.RIVET_2009);
  }

  @Override
  public Step configure(Settings settings) {
    return training ->
        ChannelSignals.filtered(training.layout(), Matrix.stack(filters(training, settings)));
  }

  /** For each class its filters, as rows of length 1 with the best first. */
  static List<Matrix> filters(Training training, Settings step) {
    ChannelSignals.require(training.layout(), step);
    Subspace signal =
        Subspace.of(
            CovarianceEstimator.SAMPLE.aboutMean(ChannelSignals.samples(training.epochs())));
    // A response of T points about its mean spans T − 1 directions; further filters are arbitrary.
    int count =
        Math.min(step.get(FILTERS), Math.min(signal.rank(), training.layout().length() - 1));
    List<Matrix> filters = new ArrayList<>();
    for (int label = 0; label < training.classes().size(); label++) {
      Matrix evoked = CovarianceEstimator.SAMPLE.aboutMean(response(training, label));
      Matrix ascending = signal.generalizedEigen(evoked).vectors();
      Matrix best = Matrix.zeros(count, ascending.cols());
      for (int i = 0; i < count; i++) {
        best.setRow(i, normalized(ascending.row(signal.rank() - 1 - i)));
      }
      filters.add(best);
    }
    return filters;
  }

  /** A class's mean epoch, with a row per time point. */
  static Matrix response(Training training, int label) {
    Layout layout = training.layout();
    return Matrix.of(layout.length(), layout.channels(), training.means().row(label));
  }

  /** Scales to length 1 with the largest weight positive, so that no BLAS decides the sign. */
  private static double[] normalized(double[] filter) {
    double largest = Arrays.stream(filter).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
    double length = Math.copySign(Math.sqrt(Vectors.dot(filter, filter)), largest);
    return Arrays.stream(filter).map(weight -> weight / length).toArray();
  }
}
