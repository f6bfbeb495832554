package discern.model;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.study.Cell;
import discern.study.Study;
import discern.study.run.SubjectCache;
import discern.study.run.Trials;
import discern.testing.Fixtures;
import discern.testing.Reference;
import discern.testing.Studies;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The field's pipelines against pyRiemann, MNE, scikit-learn and NumPy; see baselines.py. */
class BaselinesTest {
  private static final Reference REFERENCE = Reference.load("baselines");

  @ParameterizedTest
  @ValueSource(strings = {"two classes", "three classes"})
  void equalTheirReferencesOnMadeEpochs(String name) {
    Reference made = REFERENCE.get(name);
    Matrix features = made.matrix("features");
    int channels = made.integer("channels");
    int[] labels = made.integers("labels");
    Layout layout = new Layout(Layout.numbered(channels), features.cols() / channels, 25, 0);
    List<String> classes = Layout.numbered(Arrays.stream(labels).max().orElseThrow() + 1);
    check(made, Epochs.of(features, layout, labels, classes));
  }

  @ParameterizedTest
  @ValueSource(strings = {"wadsworth", "gtec"})
  void equalTheirReferencesOnP300Recordings(String name) {
    Epochs epochs = firstSubject(name, "p300-" + name);
    check(REFERENCE.get(name), Fixtures.transform("{bin-means: 40}", epochs));
  }

  @Test
  void equalTheirReferencesOnMotorImagery() {
    check(REFERENCE.get("eegmmidb"), firstSubject("eegmmidb", "eegmmidb"));
  }

  @Test
  void toeplitzLdaHasItsKnownAucsOnTheWadsworthRecording() {
    Study study =
        Studies.job(
            "two-step-p300",
            Fixtures.recordings("p300-wadsworth"),
            "pipelines={Toeplitz: [{bin-means: 40}, toeplitz-lda]}");
    assertThat(Studies.evaluate(study).stream().mapToDouble(score -> score.get("auc")).toArray())
        .containsExactly(new double[] {.7592, .7415, .7894, .7750, .7707}, within(1e-4));
  }

  @Test
  void tangentVectorsEqualPyRiemanns() {
    Reference geometry = REFERENCE.get("geometry");
    Layout layout = new Layout(Layout.numbered(3), 10, 10, 0);
    Epochs epochs = Epochs.of(geometry.matrix("features"), layout, new int[8], List.of("a"));
    Epochs vectors =
        Fixtures.transform("tangent-space", Fixtures.transform("{covariances: sample}", epochs));
    assertClose(vectors.features(), geometry.matrix("vectors"), 1e-7);
  }

  private static Epochs firstSubject(String job, String folder) {
    Cell cell = Studies.job("rank-" + job, Fixtures.recordings(folder)).cell(0);
    try (Trials trials = Trials.open(cell, cell.subjects().get(0), new SubjectCache())) {
      return trials.data().epochs();
    }
  }

  private static void check(Reference reference, Epochs all) {
    int train = reference.integer("train");
    List<Reference> cases = reference.list("cases");
    Epochs plain = all.select(Vectors.range(0, train + cases.get(0).matrix("scores").rows()));
    Epochs referenced = Fixtures.averageReferenced(plain);
    for (Reference one : cases) {
      boolean isReferenced = one.get("referenced").json().asBoolean();
      Epochs epochs = isReferenced ? referenced : plain;
      Matrix scores =
          Fixtures.pipeline("[" + one.text("steps") + "]")
              .fit(Training.of(epochs.select(Vectors.range(0, train))))
              .scores(epochs.select(Vectors.range(train, epochs.size())));
      Matrix expected = one.matrix("scores");
      // MNE ends its joint diagonalization earlier than we do.
      double tolerance = one.text("steps").startsWith("csp") && scores.cols() > 2 ? 1e-3 : 1e-5;
      double error = againstFirstClass(scores).plus(-1, expected).squaredNorm();
      assertThat(Math.sqrt(error / expected.squaredNorm()))
          .as("%s, average reference: %s", one.text("steps"), isReferenced)
          .isLessThan(tolerance);
    }
  }

  /** Scores without the term that all classes share, which each library chooses in its own way. */
  private static Matrix againstFirstClass(Matrix scores) {
    return scores.cols() == 1
        ? scores
        : Matrix.of(
            scores.rows(), scores.cols() - 1, (i, k) -> scores.get(i, k + 1) - scores.get(i, 0));
  }
}
