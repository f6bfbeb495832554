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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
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
    /** R^(−1/2). Directions in which the mean does not vary are set to zero. */
    Matrix inverseRoot() {
      Subspace range = Subspace.of(mean);
      double[] scales = Arrays.stream(range.variances()).map(v -> 1 / Math.sqrt(v)).toArray();
      return range.basis().transpose().scaleColumns(scales).times(range.basis());
    }
  }

  /**
   * Aligns each row by its subject's R^(−1/2).
   *
   * @param unknown that for any other subject; empty if the known ones have no mean
   */
  private record Alignment(
      Map<String, Matrix> bySubject, Optional<Matrix> unknown, boolean ofMatrices)
      implements Transform {
    static Alignment of(
        Map<String, Reference> known, Optional<Matrix> unknown, boolean ofMatrices) {
      Map<String, Matrix> roots = new TreeMap<>();
      known.forEach((subject, reference) -> roots.put(subject, reference.inverseRoot()));
      return new Alignment(roots, unknown, ofMatrices);
    }

    @Override
    public Epochs apply(Epochs epochs) {
      Matrix aligned = Matrix.zeros(epochs.size(), epochs.layout().features());
      for (int row = 0; row < epochs.size(); row++) {
        Matrix root =
            Optional.ofNullable(bySubject.get(epochs.origin(row).subject()))
                .or(() -> unknown)
                .orElseThrow(
                    () ->
                        new FitException(
                            "align has no mean for a new subject, as some covariances are singular"));
        Matrix own = epochs.epoch(row);
        aligned.setRow(row, (ofMatrices ? root.times(own) : own).times(root).data());
      }
      return epochs.withFeatures(aligned, epochs.layout());
    }
  }

  /** Aligns the rows that it is given by their own mean. */
  private record OwnAlignment(Mean mean) implements Transform {
    @Override
    public Epochs apply(Epochs epochs) {
      Map<String, Reference> own = references(epochs, mean);
      return Alignment.of(
              own, Optional.empty(), own.values().stream().allMatch(Reference::ofMatrices))
          .apply(epochs);
    }
  }

  private record Aligning(Settings settings, Mean kind, boolean readsTestRows)
      implements Adaptation {
    @Override
    public Transform fit(Training training) {
      if (readsTestRows) {
        return new OwnAlignment(kind);
      }
      Map<String, Reference> known = references(training.epochs(), kind);
      List<Reference> others =
          known.isEmpty()
              ? Sources.of(training)
                  .summaries(settings.definition(), source -> reference(source.epochs(), kind))
              : List.copyOf(known.values());
      if (others.isEmpty()) {
        throw new FitException("align has neither training epochs nor sources");
      }
      return Alignment.of(known, between(others), others.get(0).ofMatrices());
    }

    private Optional<Matrix> between(List<Reference> all) {
      try {
        return Optional.of(
            mean(all.stream().map(Reference::mean), all.size(), all.get(0).ofMatrices(), kind)
                .inverseRoot());
      } catch (FitException singular) {
        // The known subjects can still be aligned.
        return Optional.empty();
      }
    }
  }

  private static Map<String, Reference> references(Epochs epochs, Mean kind) {
    Map<String, Reference> references = new TreeMap<>();
    IntStream.range(0, epochs.size())
        .boxed()
        .collect(Collectors.groupingBy(row -> epochs.origin(row).subject()))
        .forEach(
            (subject, rows) ->
                references.put(
                    subject,
                    reference(epochs.select(rows.stream().mapToInt(row -> row).toArray()), kind)));
    return references;
  }

  private static Reference reference(Epochs epochs, Mean kind) {
    boolean ofMatrices =
        epochs.layout().length() > 1 && !epochs.layout().isTimed() && SpdManifold.holds(epochs);
    double share = 1.0 / epochs.layout().length();
    return mean(
        IntStream.range(0, epochs.size())
            .mapToObj(epochs::epoch)
            .map(row -> ofMatrices ? row : row.scatter().times(share)),
        epochs.size(),
        ofMatrices,
        kind);
  }

  private static Reference mean(
      Stream<Matrix> covariances, int count, boolean ofMatrices, Mean kind) {
    boolean riemannian = kind == Mean.RIEMANNIAN || (kind == Mean.AUTO && ofMatrices);
    return new Reference(
        riemannian
            ? Geodesics.mean(covariances.toList())
            : covariances.reduce((a, b) -> a.plus(1, b)).orElseThrow().times(1.0 / count),
        ofMatrices);
  }
}
