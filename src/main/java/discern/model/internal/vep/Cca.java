package discern.model.internal.vep;

import com.google.auto.service.AutoService;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.linalg.Matrix;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import java.util.List;

/**
 * Canonical correlation analysis (Lin et al. 2006): a class's score is the largest correlation
 * between a mixture of the channels and a mixture of its harmonics.
 */
@AutoService(Plugin.class)
public final class Cca implements ClassifierPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "cca",
            "Canonical correlation with sines and cosines at each class's frequency. It needs no training.",
            Harmonics.KEY)
        .phrased(
            "canonical correlation analysis [2] with sines and cosines at up to {harmonics} harmonic(s)"
                + FlickerMethod.PHRASE,
            Works.CHEN_2015,
            Works.LIN_2006);
  }

  @Override
  public Classifier configure(Settings settings) {
    return of(settings);
  }

  static FlickerMethod of(Settings settings) {
    return FlickerMethod.untrained(
        settings,
        (stimuli, layout) -> {
          Harmonics harmonics =
              Harmonics.of(stimuli, layout, settings.get(Harmonics.KEY), settings);
          return training -> new Correlations(harmonics);
        });
  }

  record Correlations(Harmonics harmonics) implements Detector {
    @Override
    public Matrix scores(Signals epochs) {
      List<Matrix> references = harmonics.bases(epochs.layout());
      Matrix scores = Matrix.zeros(epochs.size(), references.size());
      for (int i = 0; i < epochs.size(); i++) {
        Matrix basis = Canonical.basis(epochs.epoch(i));
        for (int f = 0; f < references.size(); f++) {
          scores.set(i, f, Canonical.correlation(references.get(f).timesTransposed(basis)));
        }
      }
      return scores.selectColumns(harmonics.indices());
    }
  }
}
