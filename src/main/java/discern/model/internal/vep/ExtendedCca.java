package discern.model.internal.vep;

import com.google.auto.service.AutoService;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Extended CCA (Nakanishi et al. 2014). A class's score is Σ sign(r) r² of four correlations: that
 * of {@link Cca}, and those of the epoch with the class's mean under three spatial filters. The
 * filters come from the CCA of epoch and mean, of epoch and harmonics, and of mean and harmonics.
 */
@AutoService(Plugin.class)
public final class ExtendedCca implements ClassifierPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "ecca",
            "Extended CCA: correlations with each class's harmonics and its mean epoch. The flicker must be locked in phase to the event.",
            Harmonics.KEY)
        .phrased(
            "extended canonical correlation analysis [2] with the class means and up to {harmonics} harmonic(s)"
                + FlickerMethod.PHRASE,
            Works.CHEN_2015,
            Works.NAKANISHI_2014);
  }

  @Override
  public Classifier configure(Settings settings) {
    return FlickerMethod.trained(
        settings,
        1,
        (stimuli, layout) -> {
          Harmonics harmonics =
              Harmonics.of(stimuli, layout, settings.get(Harmonics.KEY), settings);
          return training ->
              new Means(
                  harmonics,
                  IntStream.range(0, training.classes())
                      .mapToObj(label -> Signals.mean(training.ofClass(label)))
                      .toList());
        });
  }

  /** A signal with a row per channel, and its whitened form. */
  private record Whitened(Matrix channels, Matrix scatter, Matrix whitener, Matrix basis) {
    static Whitened of(Matrix signal) {
      Matrix scatter = signal.scatter();
      Matrix whitener = Canonical.whitener(scatter);
      return new Whitened(signal.transpose(), scatter, whitener, whitener.timesTransposed(signal));
    }

    /** The channels' weights, from the products of another basis (rows) with this one. */
    double[] filter(Matrix products) {
      return Matrix.ofRows(Canonical.direction(products)).times(whitener).data();
    }
  }

  private record Means(Harmonics harmonics, List<Matrix> means) implements Detector {
    @Override
    public Matrix scores(Signals epochs) {
      int length = epochs.layout().length();
      List<Matrix> references = harmonics.bases(epochs.layout());
      int[] frequency = harmonics.indices();
      List<Whitened> templates =
          means.stream().map(mean -> Whitened.of(Signals.first(mean, length))).toList();
      double[][] ofTemplate = new double[means.size()][];
      Arrays.setAll(
          ofTemplate,
          k ->
              templates
                  .get(k)
                  .filter(references.get(frequency[k]).timesTransposed(templates.get(k).basis)));
      Matrix scores = Matrix.zeros(epochs.size(), means.size());
      for (int i = 0; i < epochs.size(); i++) {
        Whitened epoch = Whitened.of(epochs.epoch(i));
        List<Matrix> products =
            references.stream().map(y -> y.timesTransposed(epoch.basis)).toList();
        double[] plain = products.stream().mapToDouble(Canonical::correlation).toArray();
        List<double[]> ofEpoch = products.stream().map(epoch::filter).toList();
        for (int k = 0; k < means.size(); k++) {
          Whitened template = templates.get(k);
          Matrix cross = template.channels.timesTransposed(epoch.channels);
          double[] ofBoth =
              epoch.filter(template.whitener.times(cross).timesTransposed(epoch.whitener));
          double score = Canonical.signedSquare(plain[frequency[k]]);
          for (double[] w : List.of(ofBoth, ofEpoch.get(frequency[k]), ofTemplate[k])) {
            score +=
                Canonical.signedSquare(
                    Canonical.cosine(
                        form(cross, w), form(epoch.scatter, w), form(template.scatter, w)));
          }
          scores.set(i, k, score);
        }
      }
      return scores;
    }

    private static double form(Matrix matrix, double[] w) {
      return Vectors.dot(w, matrix.times(w));
    }
  }
}
