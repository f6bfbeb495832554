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
import discern.model.Adaptation;
import discern.model.FitException;
import discern.model.Sources;
import discern.model.Step;
import discern.model.StepPlugin;
import discern.model.Training;
import discern.model.Transform;
import discern.model.internal.FitTransformStep;
import discern.model.internal.online.Adapting;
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

  /** Whose mean aligns the test rows. */
  private enum TestRows {
    TRAINING,
    ALL,
    PAST
  }

  private static final Parameter<Mean> MEAN =
      Parameter.withDefault(
          "mean",
          Type.choice(Mean.class),
          "auto",
          "How a subject's covariances are averaged. `auto` is `riemannian` after `covariances`, and `euclidean` for epochs.");
  private static final Parameter<TestRows> TEST_ROWS =
      Parameter.withDefault(
          "test-rows",
          Type.flag()
              .map(all -> all ? TestRows.ALL : TestRows.TRAINING)
              .or(
                  Type.of(
                      "past",
                      node ->
                          Optional.of(TestRows.PAST).filter(past -> node.text().equals("past"))))
              .described("false, past or true"),
          "false",
          "`false` aligns the test rows by the training rows' mean. `past` follows the test rows so far, as in live use. `true` takes the mean of all test rows, and the report then says so. No label is used.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "align",
            "Whitens each subject's epochs or covariance matrices by their mean covariance. A subject without training rows gets the mean of the others'.",
            MEAN,
            TEST_ROWS)
        .phrased(
            "{if covariances xdawn-covariances|recentring of each subject's covariance matrices [2] at their {mean|euclidean:arithmetic|Riemannian} mean|alignment of each subject's epochs [1] by their {mean|riemannian:Riemannian|Euclidean} mean covariance}{if filter-bank| in each band} (for test trials, {test-rows|true:the mean of all test trials|past:a mean that followed the test trials so far|a mean of training trials})",
            Works.HE_2020,
            Works.ZANINI_2018);
  }

  @Override
  public Step configure(Settings settings) {
    TestRows testRows = settings.get(TEST_ROWS);
    Aligning aligning = new Aligning(settings, settings.get(MEAN), testRows == TestRows.ALL);
    return testRows == TestRows.PAST ? new Following(aligning) : aligning;
  }

  /**
   * A mean covariance.
   *
   * @param ofMatrices whether the rows are themselves covariance matrices
   */
  private record Reference(Matrix mean, boolean ofMatrices) {}

  /** R^(−1/2). Directions in which the mean does not vary are set to zero. */
  static Matrix inverseRoot(Matrix mean) {
    Subspace range = Subspace.of(mean);
    double[] scales = Arrays.stream(range.variances()).map(v -> 1 / Math.sqrt(v)).toArray();
    return range.basis().transpose().scaleColumns(scales).times(range.basis());
  }

  static Matrix covariance(Matrix row, boolean ofMatrices) {
    return ofMatrices ? row : row.scatter().times(1.0 / row.rows());
  }

  static double[] aligned(Matrix row, Matrix inverseRoot, boolean ofMatrices) {
    return (ofMatrices ? inverseRoot.times(row) : row).times(inverseRoot).data();
  }

  static Matrix forSubject(Map<String, Matrix> known, Optional<Matrix> unknown, String subject) {
    return Optional.ofNullable(known.get(subject))
        .or(() -> unknown)
        .orElseThrow(
            () ->
                new FitException(
                    "align has no mean for a new subject, as some covariances are singular"));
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
      known.forEach((subject, reference) -> roots.put(subject, inverseRoot(reference.mean)));
      return new Alignment(roots, unknown, ofMatrices);
    }

    @Override
    public Epochs apply(Epochs epochs) {
      Matrix aligned = Matrix.zeros(epochs.size(), epochs.layout().features());
      for (int row = 0; row < epochs.size(); row++) {
        Matrix root = forSubject(bySubject, unknown, epochs.origin(row).subject());
        aligned.setRow(row, aligned(epochs.epoch(row), root, ofMatrices));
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
      return readsTestRows ? new OwnAlignment(kind) : means(training).fixed();
    }

    Means means(Training training) {
      Map<String, Reference> known = references(training.epochs(), kind);
      List<Reference> others =
          known.isEmpty()
              ? Sources.of(training)
                  .summaries(settings.definition(), source -> reference(source.epochs(), kind))
              : List.copyOf(known.values());
      if (others.isEmpty()) {
        throw new FitException("align has neither training epochs nor sources");
      }
      return new Means(known, between(others), others.get(0).ofMatrices());
    }

    private Optional<Matrix> between(List<Reference> all) {
      try {
        Matrix mean =
            mean(all.stream().map(Reference::mean), all.size(), all.get(0).ofMatrices(), kind).mean;
        return Optional.of(mean);
      } catch (FitException singular) {
        // The known subjects can still be aligned.
        return Optional.empty();
      }
    }
  }

  /** The mean of each subject of a training set, and that for any other. */
  private record Means(Map<String, Reference> known, Optional<Matrix> unknown, boolean ofMatrices) {
    Alignment fixed() {
      return Alignment.of(known, unknown.map(Align::inverseRoot), ofMatrices);
    }

    RunningAlignment running(Mean kind) {
      Map<String, Matrix> starts = new TreeMap<>();
      known.forEach((subject, reference) -> starts.put(subject, reference.mean));
      return new RunningAlignment(starts, unknown, ofMatrices, isRiemannian(kind, ofMatrices));
    }
  }

  /** Aligns the training rows by their mean, and the test rows by a running one. */
  private record Following(Aligning aligning) implements Adaptation, FitTransformStep, Adapting {
    @Override
    public Result fitTransform(Training training) {
      Means means = aligning.means(training);
      return new Result(means.running(aligning.kind), () -> means.fixed().apply(training.epochs()));
    }

    @Override
    public boolean readsTestRows() {
      return false;
    }
  }

  private static boolean isRiemannian(Mean kind, boolean ofMatrices) {
    return kind == Mean.RIEMANNIAN || (kind == Mean.AUTO && ofMatrices);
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

    return mean(
        IntStream.range(0, epochs.size())
            .mapToObj(epochs::epoch)
            .map(row -> covariance(row, ofMatrices)),
        epochs.size(),
        ofMatrices,
        kind);
  }

  private static Reference mean(
      Stream<Matrix> covariances, int count, boolean ofMatrices, Mean kind) {
    return new Reference(
        isRiemannian(kind, ofMatrices)
            ? Geodesics.mean(covariances.toList())
            : covariances.reduce((a, b) -> a.plus(1, b)).orElseThrow().times(1.0 / count),
        ofMatrices);
  }
}
