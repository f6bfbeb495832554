package discern.model.internal.patterns;

import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Projection;
import discern.model.Transform;
import discern.model.internal.BandWise;
import discern.model.internal.SpatialFilters;
import discern.model.internal.patterns.ActivationPattern.Kind;
import discern.model.internal.patterns.ActivationPattern.Point;
import discern.model.internal.patterns.FittedPipeline.FittedStep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The patterns of CSP's and xDAWN's components: the covariance of each channel with a component,
 * over all samples. As the components are uncorrelated, these are the columns of the filters'
 * inverse, but for their scale.
 */
final class Components {
  private static final Map<String, Kind> STEPS =
      Map.of("csp", Kind.CSP, "xdawn", Kind.XDAWN, "xdawn-covariances", Kind.XDAWN);

  private Components() {}

  /** A pattern for each component of each such step. They are numbered through, from 1. */
  static List<ActivationPattern> of(FittedPipeline fit, SubjectTrials trials) {
    int prepared = trials.preparation().size();
    List<ActivationPattern> patterns = new ArrayList<>();
    for (int index = 0; index < fit.steps().size(); index++) {
      FittedStep step = fit.steps().get(index);
      Kind kind = STEPS.get(step.name());
      if (kind != null) {
        SensorView view =
            new SensorView(trials.raw(), trials.passBand(), fit.steps().subList(0, index));
        Epochs input = fit.from(prepared).before(index - prepared, trials.training().epochs());
        // Of spectra, or after a step that makes other points, components have no place on the
        // scalp.
        if (view.isSignalLike(input)) {
          add(kind, BandWise.byBand(step.transform()), view, input, patterns);
        }
      }
    }
    return patterns;
  }

  private static void add(
      Kind kind,
      List<Transform> bands,
      SensorView view,
      Epochs input,
      List<ActivationPattern> patterns) {
    List<String> classes = input.classes();
    for (int band = 0; band < bands.size(); band++) {
      Matrix filters = filters(bands.get(band));
      Matrix channels = samples(view.seen(), band, bands.size());
      Matrix components = samples(input, band, bands.size()).timesTransposed(filters);
      if (kind == Kind.XDAWN) { // CSP takes its covariances about zero.
        components = components.minusRow(Scores.means(components));
      }
      Matrix products = components.transpose().times(channels);
      for (int c = 0; c < filters.rows(); c++) {
        double[] course = components.column(c);
        double[] values = products.row(c);
        double largest = Arrays.stream(values).reduce(0, (a, b) -> b * b > a * a ? b : a);
        double size = Math.sqrt(Vectors.dot(course, course) * course.length);
        String name = bands.size() > 1 ? view.bands().get(band) : null;
        patterns.add(
            new ActivationPattern(
                kind,
                kind == Kind.XDAWN ? classes.get(c * classes.size() / filters.rows()) : null,
                view.channels(),
                List.of(new Point(null, null, name, patterns.size() + 1)),
                Matrix.ofRows(values).times(1 / Math.copySign(size, largest))));
      }
    }
  }

  /** A row per component. Those of a projection are the same at every point. */
  private static Matrix filters(Transform transform) {
    return transform instanceof Projection projection
        ? Matrix.ofRows(
            projection.outputs().stream()
                .limit(projection.layout().channels())
                .map(Projection.Output::weights)
                .toArray(double[][]::new))
        : ((SpatialFilters) transform).filters();
  }

  /** One band of all epochs end to end: a row per sample and a column per channel. */
  private static Matrix samples(Epochs epochs, int band, int bands) {
    int all = epochs.layout().channels();
    Matrix samples =
        Matrix.of(epochs.size() * epochs.layout().length(), all, epochs.features().data());
    return bands == 1 ? samples : samples.columns(band * all / bands, (band + 1) * all / bands);
  }
}
