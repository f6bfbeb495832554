package discern.model.internal.vep;

import com.google.auto.service.AutoService;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.linalg.Matrix;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import java.util.ArrayList;
import java.util.List;

/**
 * Ensemble task-related component analysis (Nakanishi et al. 2018). A class's filter w maximizes
 * the covariance between its trials, Σ wᵀXᵢᵀXⱼw over i ≠ j, at unit variance. Every class's mean is
 * then matched under the filters of all classes.
 */
@AutoService(Plugin.class)
public final class Trca implements ClassifierPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "trca",
            "Ensemble task-related component analysis, from two trials a class. The flicker must be locked in phase to the event.")
        .phrased(
            "ensemble task-related component analysis [2]" + FlickerMethod.PHRASE,
            Works.CHEN_2015,
            Works.NAKANISHI_2018);
  }

  @Override
  public Classifier configure(Settings settings) {
    return FlickerMethod.trained(settings, 2, (stimuli, layout) -> Trca::fit);
  }

  private static Detector fit(Signals training) {
    List<Matrix> means = new ArrayList<>();
    List<Matrix> filters = new ArrayList<>();
    for (int label = 0; label < training.classes(); label++) {
      List<Matrix> own = training.ofClass(label);
      Matrix mean = Signals.mean(own);
      // The pairs i = j add a constant at unit variance, so the mean's scatter has the same filter.
      filters.add(Canonical.filters(mean.scatter(), Signals.meanScatter(own), 1));
      means.add(mean);
    }
    Matrix ensemble = Matrix.stack(filters);
    return new Templates(ensemble, means.stream().map(m -> m.timesTransposed(ensemble)).toList());
  }
}
