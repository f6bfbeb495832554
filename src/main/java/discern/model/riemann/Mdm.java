package discern.model.riemann;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.data.Epochs;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Minimum distance to mean (Barachant et al. 2012). A class's discriminant is minus the squared
 * distance to its Riemannian mean, so two classes have the score d₀² − d₁².
 */
@AutoService(Plugin.class)
@Internal
public final class Mdm implements ClassifierPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "mdm", "Gives a covariance matrix the class whose Riemannian mean is nearest.")
        .phrased(
            "classification by the minimum distance to the Riemannian class means [1]{if filter-bank|, with the bands' squared distances summed}",
            Works.BARACHANT_2012);
  }

  @Override
  public Classifier configure(Settings settings) {
    return training -> {
      Epochs all = training.epochs();
      SpdManifold manifold = SpdManifold.of(all, settings);
      List<TangentChart> means =
          IntStream.range(0, all.classes().size())
              .mapToObj(label -> all.select(all.rowsWhere(row -> all.labels()[row] == label)))
              .map(own -> TangentChart.atMean(manifold.points(own)))
              .toList();
      return new NearestMeanRule(manifold, means);
    };
  }
}
