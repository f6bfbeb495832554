package discern.testing;

import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Origin;
import discern.data.RandomKey;
import discern.data.internal.Memo;
import discern.data.internal.Stimuli;
import discern.linalg.Matrix;
import discern.model.Rule;
import discern.model.Sources;
import discern.model.Training;
import discern.model.internal.SourceSubjects;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Pipelines that together use every built-in step and classifier, and epochs that suit them all.
 */
public final class BuiltInPipelines {
  public static final Layout LAYOUT = new Layout(List.of("C3", "Cz", "C4"), 48, 64, 0);

  private static final String RCCA = "[{rcca: 0.1}]";
  private static final String AUTO_VEP_ON_CODES = "[{crop: [0, 0.7]}, auto-vep]";

  /** It is trained on rest alone, which leaves its response to the codes unlearned. */
  private static final String AUTO_VEP_ON_REST = "[{pick-channels: [Cz, C4]}, auto-vep]";

  private BuiltInPipelines() {}

  public static List<String> all() {
    return List.of(
        "[{bin-means: 4}, lda]",
        "[{crop: [0.1, 0.2]}, standardize, shrinkage-lda]",
        "[{bin-means: 4}, {shrinkage-lda: cv}]",
        "[{pick-channels: [C4, C3]}, {bin-means: 4}, total-covariance-lda]",
        "[{channel-difference: [C4, C3]}, {bin-means: 6}, standardize, toeplitz-lda]",
        "[{bin-means: 4}, regress-out-covariates, two-step-lda]",
        "[{bin-means: 4}, append-covariates, fisher-projection, nearest-mean]",
        "[{bin-means: 4}, {multi-step-lda: [3, 2]}]",
        "[{bin-means: 4}, kronecker-lda]",
        "[{bin-means: 4}, auto-erp]",
        "[{bin-means: 4}, transfer-erp]",
        "[{bin-means: 4}, align, pool-subjects, logistic-regression]",
        "[{bin-means: 4}, regress-out-covariates, standardize, {knn: {k: {cv: [3, 5]}}}]",
        "[{band-pass: [8, 20]}, csp, qda]",
        "[log-variance, append-covariates, {mdbc: {shrinkage: 0.2}}]",
        "[{band-power: [[8, 12], [14, 20]]}, log, lda]",
        "[{welch-psd: {segment: 16}}, shrinkage-lda]",
        "[{band-amplitudes: {window: hann, bands: [[8, 12]]}}, lda]",
        "[{wavelet: {level: 2}}, shrinkage-lda]",
        "[{packets: 24}, log-variance, lda]",
        "[{concatenate: [log-variance, [{band-pass: [8, 20]}, log-variance]]}, lda]",
        "[{concatenate: [csp, [covariances, tangent-space]]}, shrinkage-lda]",
        "[xdawn, {bin-means: 4}, {knn: {vote: similarity}}]",
        "[{xdawn-covariances: {filters: 1}}, tangent-space, logistic-regression]",
        "[covariances, align, mdm]",
        "[{crop: [0, 0.5]}, {bin-means: 4}, {transfer-erp: {adapt: true}}]",
        "[{bin-means: 4}, {align: {test-rows: past}}, pool-subjects, toeplitz-lda]",
        "[covariances, {align: {test-rows: past}}, tangent-space, lda]",
        "[covariances, {align: {test-rows: true}}, mdwm]",
        "[{filter-bank: [[6, 12], [12, 20]]}, covariances, mdm]",
        "[{filter-bank: [[6, 12], [12, 20]]}, csp, shrinkage-lda]",
        "[cca]",
        "[fbcca]",
        "[ecca]",
        "[{filter-bank: [[6, 28], [14, 28]]}, trca]",
        "[tdca]",
        "[auto-vep]",
        RCCA,
        AUTO_VEP_ON_CODES,
        AUTO_VEP_ON_REST);
  }

  /** Epochs with one covariate. */
  public static Epochs epochs(int size, int classes, long seed) {
    return Fixtures.blobs(size, LAYOUT, classes, 0.3, seed)
        .withCovariates(new Covariates(List.of("z"), Fixtures.normal(size, 1, seed + 1000)));
  }

  /** Fits a pipeline that is offered two other subjects as sources. */
  public static Rule fit(String pipeline, int classes) {
    return Fixtures.pipeline(pipeline).fit(training(pipeline, classes));
  }

  /** auto-vep gets so few trials that it also scores as it does without any. */
  public static Training training(String pipeline, int classes) {
    Epochs rows = shown(pipeline, epochs(pipeline.equals("[auto-vep]") ? 6 : 60, classes, 1));
    return sources(classes).offerTo(Training.of(rows));
  }

  /** Epochs with the stimuli that a pipeline needs. */
  public static Epochs shown(String pipeline, Epochs rows) {
    int classes = rows.classes().size();
    boolean restOnly = pipeline.equals(AUTO_VEP_ON_REST);
    Stimuli stimuli =
        restOnly || pipeline.equals(RCCA) || pipeline.equals(AUTO_VEP_ON_CODES)
            ? new Stimuli.Codes(
                Matrix.of(
                    classes, 11, (k, i) -> restOnly && k == 0 ? 0 : (i + k) * (i + k) % 11 % 2),
                32)
            : new Stimuli.Frequencies(
                Arrays.copyOf(new double[] {7, 9, 11}, classes), new double[classes]);
    return new Epochs(
        rows.features(),
        rows.layout(),
        restOnly ? new int[rows.size()] : rows.labels(),
        stimuli.attachedTo(rows.classes()),
        rows.covariates(),
        rows.origins());
  }

  public static Sources sources(int classes) {
    List<SourceSubjects.Subject> others =
        IntStream.of(2, 3)
            .mapToObj(
                s ->
                    new SourceSubjects.Subject(
                        "" + s,
                        () ->
                            epochs(90, classes, s)
                                .withOrigins(
                                    row -> new Origin(100 * s + row, 0, "" + s, "", null, false))))
            .toList();
    return new Sources(
        new SourceSubjects(others, RandomKey.of(0)),
        BitSet.valueOf(new long[] {3}),
        1000,
        new Memo<>());
  }
}
