package discern.model.riemann;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.Rule;
import discern.model.Training;
import discern.model.TransferClassifier;
import discern.model.spatial.Subspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Minimum distance to weighted means (Kalunga et al. 2018): each class's mean lies on the geodesic
 * from the subject's own to the sources'. A class without own trials has the sources' mean.
 */
@AutoService(Plugin.class)
@Internal
public final class Mdwm implements ClassifierPlugin {
  private enum Unit {
    EPOCHS,
    SUBJECTS
  }

  private static final Parameter<Double> WEIGHT =
      Parameter.withDefault(
          "source-weight",
          Type.fraction(),
          "0.5",
          "How far each class's mean lies from the subject's own (0) toward the sources' (1). pyRiemann's `domain_tradeoff` is 1 less this.");
  private static final Parameter<Unit> MEAN_OF =
      Parameter.withDefault(
          "mean-of",
          Type.choice(Unit.class),
          "epochs",
          "The sources' mean is that of all their `epochs`, as in pyRiemann, or that of the `subjects`' means, which is far quicker for many.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "mdwm",
            "As mdm, with each class's mean drawn toward that of `protocol.sources`.",
            WEIGHT,
            MEAN_OF)
        .phrased(
            "classification by the minimum distance to weighted Riemannian class means [1]{if sources|, with the weight {source-weight} on the mean of the sources' {mean-of|epochs:epochs|own means}|, here without sources}{if filter-bank|, with the bands' squared distances summed}",
            Works.KALUNGA_2018);
  }

  @Override
  public Classifier configure(Settings settings) {
    return new Weighted(settings, settings.get(WEIGHT), settings.get(MEAN_OF));
  }

  /** A source's summary has, for each class, the matrices that stand for it. */
  private record Weighted(Settings settings, double weight, Unit unit)
      implements TransferClassifier<List<List<Matrix>>> {
    @Override
    public List<List<Matrix>> summarize(Training source) {
      return byClass(source.epochs()).stream()
          .map(own -> unit == Unit.EPOCHS ? own : List.of(Geodesics.mean(own)))
          .toList();
    }

    @Override
    public Classifier given(List<List<List<Matrix>>> sources) {
      List<Matrix> theirs =
          IntStream.range(0, sources.isEmpty() ? 0 : sources.get(0).size())
              .mapToObj(
                  label -> sources.stream().flatMap(source -> source.get(label).stream()).toList())
              .map(Geodesics::mean)
              .toList();
      return theirs.isEmpty() ? this::alone : own -> together(theirs, own);
    }

    private Rule alone(Training own) {
      own.requireEveryClass();
      return new Mdm().configure(settings).fit(own);
    }

    private Rule together(List<Matrix> theirs, Training own) {
      Matrix basis = Subspace.of(theirs.get(0)).basis();
      UnaryOperator<Matrix> within = matrix -> basis.times(matrix).timesTransposed(basis);
      List<List<Matrix>> ours = byClass(own.epochs());
      List<TangentChart> means = new ArrayList<>();
      for (int label = 0; label < theirs.size(); label++) {
        Matrix mean = within.apply(theirs.get(label));
        if (!ours.get(label).isEmpty()) {
          mean = Geodesics.along(mean, within.apply(Geodesics.mean(ours.get(label))), 1 - weight);
        }
        means.add(TangentChart.at(mean));
      }
      return new NearestMeanRule(new SpdManifold(basis), means);
    }

    private List<List<Matrix>> byClass(Epochs epochs) {
      if (epochs.size() > 0) {
        SpdManifold.of(epochs, settings);
      }
      return IntStream.range(0, epochs.classes().size())
          .mapToObj(
              label ->
                  Arrays.stream(epochs.rowsWhere(row -> epochs.labels()[row] == label))
                      .mapToObj(epochs::epoch)
                      .toList())
          .toList();
    }
  }
}
