package discern.model.riemann;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.model.Adaptation;
import discern.model.FitException;
import discern.model.Sources;
import discern.model.Step;
import discern.model.StepPlugin;
import discern.model.Training;
import discern.model.Transform;
import discern.model.spatial.Subspace;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Whitens each subject by its own mean covariance R, so that subjects can be learned from together.
 * An epoch X becomes R^(−1/2) X (Euclidean alignment, He and Wu 2020), and a covariance matrix C
 * becomes R^(−1/2) C R^(−1/2) (recentring, Zanini et al. 2018).
 */
@AutoService(Plugin.class)
@Internal
public final class Align implements StepPlugin {
  private enum Mean {
    AUTO,
    EUCLIDEAN,
    RIEMANNIAN
  }

  private static final Parameter<Mean> MEAN =
      Parameter.withDefault(
          "mean",
          Type.choice(Mean.class),
          "auto",
          "How a subject's covariances are averaged. `auto` is `riemannian` after `covariances`, and `euclidean` for epochs.");
  private static final Parameter<Boolean> TEST_ROWS =
      Parameter.withDefault(
          "test-rows",
          Type.flag(),
          "false",
          "Whether the test rows are aligned by their own mean, without their labels, and not by that of the training rows. The report then says so.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
        "align",
        "Whitens each subject's epochs or covariance matrices by their mean covariance. A subject without training rows gets the mean of the others'.",
        MEAN,
        TEST_ROWS);
  }

  @Override
  public Step configure(Settings settings) {
    return new Aligning(settings, settings.get(MEAN), settings.get(TEST_ROWS));
  }

  /**
   * A mean covariance.
   *
   * @param ofMatrices whether the rows are themselves covariance matrices
   */
  private record Reference(Matrix mean, boolean ofMatrices) {
    /** What aligns one row. Directions in which the mean does not vary are set to zero. */
    UnaryOperator<Matrix> whitening() {
      Subspace range = Subspace.of(mean);
      double[] scales = Arrays.stream(range.variances()).map(v -> 1 / Math.sqrt(v)).toArray();
      Matrix root = range.basis().transpose().scaleColumns(scales).times(range.basis());
      return ofMatrices ? matrix -> root.times(matrix).times(root) : epoch -> epoch.times(root);
    }
  }

  private record Aligning(Settings settings, Mean kind, boolean readsTestRows)
      implements Adaptation {
    @Override
    public Transform fit(Training training) {
      if (readsTestRows) {
        return epochs -> {
          Map<String, Reference> own = references(epochs);
          return aligned(epochs, subject -> Objects.requireNonNull(own.get(subject)).whitening());
        };
      }
      Map<String, Reference> known = references(training.epochs());
      Map<String, UnaryOperator<Matrix>> whitenings = new HashMap<>();
      known.forEach((subject, reference) -> whitenings.put(subject, reference.whitening()));
      List<Reference> others =
          known.isEmpty()
              ? Sources.of(training)
                  .summaries(settings.definition(), source -> reference(source.epochs()))
              : List.copyOf(known.values());
      if (others.isEmpty()) {
        throw new FitException("align has neither training epochs nor sources");
      }
      return epochs ->
          aligned(
              epochs,
              subject ->
                  whitenings.containsKey(subject)
                      ? whitenings.get(subject)
                      : between(others).whitening());
    }

    private static Epochs aligned(
        Epochs epochs, Function<String, UnaryOperator<Matrix>> whitening) {
      Map<String, UnaryOperator<Matrix>> bySubject = new HashMap<>();
      Matrix aligned = Matrix.zeros(epochs.size(), epochs.layout().features());
      for (int row = 0; row < epochs.size(); row++) {
        UnaryOperator<Matrix> own =
            bySubject.computeIfAbsent(epochs.origin(row).subject(), whitening);
        aligned.setRow(row, own.apply(epochs.epoch(row)).data());
      }
      return epochs.withFeatures(aligned, epochs.layout());
    }

    private Map<String, Reference> references(Epochs epochs) {
      Map<String, Reference> references = new TreeMap<>();
      IntStream.range(0, epochs.size())
          .boxed()
          .collect(Collectors.groupingBy(row -> epochs.origin(row).subject()))
          .forEach(
              (subject, rows) ->
                  references.put(
                      subject,
                      reference(epochs.select(rows.stream().mapToInt(row -> row).toArray()))));
      return references;
    }

    private Reference reference(Epochs epochs) {
      boolean ofMatrices =
          epochs.layout().length() > 1 && !epochs.layout().isTimed() && SpdManifold.holds(epochs);
      double share = 1.0 / epochs.layout().length();
      return mean(
          IntStream.range(0, epochs.size())
              .mapToObj(epochs::epoch)
              .map(row -> ofMatrices ? row : row.scatter().times(share)),
          epochs.size(),
          ofMatrices);
    }

    private Reference between(List<Reference> all) {
      return mean(all.stream().map(Reference::mean), all.size(), all.get(0).ofMatrices());
    }

    private Reference mean(Stream<Matrix> covariances, int count, boolean ofMatrices) {
      boolean riemannian = kind == Mean.RIEMANNIAN || (kind == Mean.AUTO && ofMatrices);
      return new Reference(
          riemannian
              ? Geodesics.mean(covariances.toList())
              : covariances.reduce((a, b) -> a.plus(1, b)).orElseThrow().times(1.0 / count),
          ofMatrices);
    }
  }
}
