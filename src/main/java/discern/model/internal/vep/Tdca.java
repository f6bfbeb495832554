package discern.model.internal.vep;

import com.google.auto.service.AutoService;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Task-discriminant component analysis (Liu et al. 2021). An epoch gets delayed copies as further
 * channels, and its projection onto a class's harmonics as further samples. Fisher's criterion then
 * gives one set of filters for all classes, under which the epoch is matched with each class's
 * mean.
 *
 * <p>The paper pads a test epoch's copies with zeros. Here they end early instead: in a band well
 * below half the sample rate the filters take high differences, which a step to zero would swamp.
 */
@AutoService(Plugin.class)
public final class Tdca implements ClassifierPlugin {
  private static final Parameter<Integer> COMPONENTS =
      Parameter.withDefault("components", Type.integer(1), "8", "The number of filters.");
  private static final Parameter<Integer> DELAYS =
      Parameter.withDefault(
          "delays", Type.integer(0, 100), "5", "The copies of each channel, one sample apart.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "tdca",
            "Task-discriminant component analysis, from two trials a class. The flicker must be locked in phase to the event.",
            Harmonics.KEY,
            COMPONENTS,
            DELAYS)
        .phrased(
            "task-discriminant component analysis [2] with up to {components} component(s), {delays} delay(s) and up to {harmonics} harmonic(s)"
                + FlickerMethod.PHRASE,
            Works.CHEN_2015,
            Works.LIU_2021);
  }

  @Override
  public Classifier configure(Settings settings) {
    Delays delays = new Delays(settings.get(DELAYS));
    return FlickerMethod.trained(
        settings,
        2,
        (stimuli, layout) -> {
          Harmonics harmonics =
              Harmonics.of(stimuli, layout, settings.get(Harmonics.KEY), settings);
          return training -> fit(training, harmonics, delays, settings.get(COMPONENTS));
        });
  }

  /**
   * With Q a class's harmonics as orthonormal rows, an augmented epoch is X̃ above QᵀQX̃. Its
   * scatter is that of X̃ plus that of the few coordinates QX̃, so it is never formed.
   */
  private static Detector fit(
      Signals training, Harmonics harmonics, Delays delays, int components) {
    Layout layout = delays.layout(training.layout());
    List<Matrix> references = harmonics.bases(layout);
    List<UnaryOperator<Matrix>> coordinates =
        references.stream().map(delays::coordinatesIn).toList();
    int[] frequency = harmonics.indices();
    int classes = training.classes();
    Delays.Scatter within = delays.new Scatter(layout.channels());
    List<Matrix> withinReference = new ArrayList<>();
    List<Matrix> means = new ArrayList<>();
    for (int label = 0; label < classes; label++) {
      List<Matrix> own = training.ofClass(label);
      means.add(Signals.mean(own));
      for (Matrix residual : contrasts(own)) {
        within.add(residual);
        withinReference.add(coordinates.get(frequency[label]).apply(residual));
      }
    }
    Delays.Scatter between = delays.new Scatter(layout.channels());
    contrasts(means).forEach(between::add);
    List<Matrix> ofMeans =
        IntStream.range(0, classes)
            .mapToObj(k -> coordinates.get(frequency[k]).apply(means.get(k)))
            .toList();
    Matrix allOfMeans = Matrix.stack(ofMeans);
    Matrix summedProjections =
        Matrix.stack(Arrays.stream(frequency).mapToObj(references::get).toList())
            .transpose()
            .times(allOfMeans);
    Matrix filters =
        Canonical.filters(
            between
                .sum()
                .plus(1, allOfMeans.scatter())
                .plus(-1.0 / classes, summedProjections.scatter()),
            within.sum().plus(1, Matrix.stack(withinReference).scatter()),
            components);
    return new Discriminants(
        harmonics,
        delays,
        filters,
        means.stream().map(mean -> delays.filtered(mean, filters)).toList());
  }

  /**
   * Helmert's contrasts: one fewer than the signals, with the scatter of those about their mean.
   */
  private static List<Matrix> contrasts(List<Matrix> signals) {
    List<Matrix> contrasts = new ArrayList<>();
    Matrix sum = signals.get(0).copy();
    for (int n = 1; n < signals.size(); n++) {
      double scale = 1 / Math.sqrt(n * (n + 1.0));
      Matrix contrast = sum.times(scale);
      Vectors.addScaled(-n * scale, signals.get(n).data(), contrast.data());
      Vectors.addScaled(1, signals.get(n).data(), sum.data());
      contrasts.add(contrast);
    }
    return contrasts;
  }

  /**
   * With P a class's projection, it correlates the filtered epoch [Z, PZ] with the template [T,
   * PT]. Their product is that of Z with T + PT.
   */
  private record Discriminants(
      Harmonics harmonics, Delays delays, Matrix filters, List<Matrix> templates)
      implements Detector {
    @Override
    public Matrix scores(Signals epochs) {
      Layout layout = delays.layout(epochs.layout());
      int length = layout.length();
      List<Matrix> references = harmonics.bases(layout);
      Matrix allReferences = Matrix.stack(references);
      int[] frequency = harmonics.indices();
      Matrix expected = Matrix.zeros(templates.size(), length * filters.rows());
      double[] squares = new double[templates.size()];
      for (int k = 0; k < squares.length; k++) {
        Matrix template = Signals.first(templates.get(k), length);
        Matrix both =
            template.plus(1, Canonical.projection(references.get(frequency[k]), template));
        expected.setRow(k, both.data());
        squares[k] = Vectors.dot(template.data(), both.data());
      }
      return epochs.inBatches(
          squares.length,
          batch -> {
            Matrix filtered = Matrix.zeros(batch.length, expected.cols());
            double[][] own = new double[batch.length][];
            for (int i = 0; i < batch.length; i++) {
              Matrix z = Signals.centre(delays.filtered(epochs.epoch(batch[i]), filters));
              filtered.setRow(i, z.data());
              own[i] = squaresWithEach(z, allReferences.times(z), references);
            }
            Matrix products = filtered.timesTransposed(expected);
            return Matrix.of(
                batch.length,
                squares.length,
                (i, k) -> Canonical.cosine(products.get(i, k), own[i][frequency[k]], squares[k]));
          });
    }

    /** ‖Z‖² + ‖PZ‖² for each reference, from Z's coordinates in all of them. */
    private static double[] squaresWithEach(Matrix z, Matrix coordinates, List<Matrix> references) {
      double[] squares = new double[references.size()];
      double[] values = coordinates.data();
      double whole = z.squaredNorm();
      for (int f = 0, at = 0; f < squares.length; f++) {
        int count = references.get(f).rows() * z.cols();
        squares[f] = whole + Vectors.dot(values, at, values, at, count);
        at += count;
      }
      return squares;
    }
  }
}
