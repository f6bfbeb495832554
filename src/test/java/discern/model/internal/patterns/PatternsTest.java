package discern.model.internal.patterns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Classifier;
import discern.model.FitException;
import discern.model.LinearRule;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Training;
import discern.model.features.Chain;
import discern.model.internal.patterns.ActivationPattern.Kind;
import discern.model.internal.patterns.ActivationPattern.Point;
import discern.testing.BuiltInPipelines;
import discern.testing.Fixtures;
import discern.testing.Flickers;
import discern.testing.Heads;
import discern.testing.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PatternsTest {
  private static final Epochs EVOKED =
      Heads.disturbed(Heads.evoked(Heads.noise(600, 1), Heads.PARIETAL, 2), Heads.DISTRACTOR, 2, 2);
  private static final Epochs INDUCED =
      Heads.induced(Heads.noise(120, 3), Heads.LEFT_MOTOR, 1.2, 10);

  static Patterns of(String pipeline, Epochs raw) {
    return of(Fixtures.pipeline(pipeline), raw);
  }

  private static Patterns of(Pipeline pipeline, Epochs raw) {
    Training prepared = new Chain(pipeline.fixedStages()).fitted(Training.of(raw)).output();
    return Patterns.of(
        pipeline.learningPart(),
        new SubjectTrials(
            raw, Optional.empty(), pipeline.fixedStages(), prepared, RandomKey.of(1)));
  }

  /** A pipeline whose steps cannot be seen, as those of a Python estimator cannot. */
  private static Pipeline opaque(String pipeline) {
    Classifier hidden =
        training -> {
          Rule rule = Fixtures.pipeline(pipeline).fit(training);
          return rule::scores;
        };
    return new Pipeline(List.of(), hidden, "opaque");
  }

  private static double cosine(double[] a, double[] b) {
    return Vectors.dot(a, b) / Math.sqrt(Vectors.dot(a, a) * Vectors.dot(b, b));
  }

  private static List<ActivationPattern> only(Kind kind, Patterns found) {
    return found.patterns().stream().filter(pattern -> pattern.kind() == kind).toList();
  }

  /** The channel and band of the largest value. */
  private static String peak(ActivationPattern pattern) {
    double[] values = pattern.values().data();
    int at =
        IntStream.range(0, values.length)
            .reduce((a, b) -> values[b] > values[a] ? b : a)
            .orElseThrow();
    int channels = pattern.channels().size();
    return pattern.channels().get(at % channels) + " " + pattern.points().get(at / channels).band();
  }

  @Test
  void patternsAreThoseOfMneButForTheirScale() {
    for (Reference known : Reference.load("patterns").list("cases")) {
      int[] labels = known.integers("y");
      int classes = Arrays.stream(labels).max().orElseThrow() + 1;
      Epochs epochs =
          Epochs.of(
              known.matrix("x"),
              new Layout(Layout.numbered(4), 8, 8, 0),
              labels,
              Layout.numbered(classes));
      assertParallel(only(Kind.SIGNAL, of("[lda]", epochs)), known.matrix("lda"), true, 1e-10);
      // With three classes, the filters diagonalize the covariances only roughly.
      double tolerance = classes == 2 ? 1e-10 : 2e-3;
      assertParallel(
          only(Kind.CSP, of("[{csp: 3}, lda]", epochs)), known.matrix("csp"), false, tolerance);
      for (String pipeline : List.of("[{xdawn: 2}, lda]", "[{xdawn-covariances: 2}, mdm]")) {
        List<ActivationPattern> found = only(Kind.XDAWN, of(pipeline, epochs));
        assertParallel(found, known.matrix("xdawn"), false, 1e-7);
      }
      if (classes == 2) {
        Patterns logistic = of("[standardize, logistic-regression]", epochs);
        assertParallel(logistic.patterns(), known.matrix("logistic"), true, 1e-8);
      }
    }
  }

  private static void assertParallel(
      List<ActivationPattern> found, Matrix expected, boolean signed, double tolerance) {
    assertThat(found).hasSize(expected.rows());
    for (int k = 0; k < expected.rows(); k++) {
      double cosine = cosine(found.get(k).values().data(), expected.row(k));
      assertThat(signed ? cosine : Math.abs(cosine)).isGreaterThan(1 - tolerance);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[{bin-means: 8}, lda]",
        "[standardize, {bin-means: 8}, fisher-projection, nearest-mean]",
        "[{bin-means: 8}, align, xdawn, lda]",
        "[{bin-means: 16}, {xdawn-covariances: 2}, tangent-space, lda]",
        "[{bin-means: {cv: [4, 8]}}, {qda: {shrinkage: 0.1}}]"
      })
  void thePatternIsTheSourceAndNotTheDistractor(String pipeline) {
    ActivationPattern pattern = of(pipeline, EVOKED).patterns().get(0);

    assertThat(pattern.channels()).isEqualTo(Heads.LAYOUT.channelNames());
    assertThat(pattern.points()).hasSize(64).contains(new Point(36, 0.3125, null, null));
    Matrix source = Matrix.of(64, 8, (t, c) -> Heads.bump(t) * Heads.PARIETAL[c]);
    assertThat(cosine(pattern.values().data(), source.data())).isGreaterThan(0.9);
    assertThat(Math.abs(pattern.values().get(36, 3))).as("Fz").isLessThan(0.2);
  }

  @Test
  void theWeightsOfThatRuleLieOnTheDistractorAndThePatternIsInTheDatasUnit() {
    String pipeline = "[{bin-means: 8}, lda]";
    LinearRule rule = (LinearRule) Fixtures.pipeline(pipeline).fit(Training.of(EVOKED));
    double[] weights = rule.weights().row(0);
    assertThat(weights[Heads.LAYOUT.index(3, 36)])
        .isLessThan(-0.4 * weights[Heads.LAYOUT.index(7, 36)]);

    // The classes lie 2 apart at Pz, and their scores nearly two standard deviations.
    assertThat(of(pipeline, EVOKED).patterns().get(0).values().get(36, 7)).isBetween(0.85, 1.2);
  }

  @Test
  void onlyTheChannelsAndTimesThatAPipelineKeepsHaveAPattern() {
    for (String steps :
        List.of(
            "{pick-channels: [pz, Fz]}, {crop: [0.25, 0.5]}, {bin-means: 2}",
            "standardize, {bin-means: 8}, {crop: [0.25, 0.5]}, {channel-difference: [Pz, Fz]}")) {
      Epochs epochs = Heads.evoked(Heads.noise(200, 1), Heads.PARIETAL, 2);
      ActivationPattern pattern = of("[" + steps + ", lda]", epochs).patterns().get(0);

      assertThat(pattern.channels()).containsExactly("Fz", "Pz");
      assertThat(pattern.points()).hasSize(16).startsWith(new Point(32, 0.25, null, null));
      assertThat(pattern.values().get(4, 1)).isGreaterThan(0.7);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [covariances, mdm] | LOG_POWER | C3 all
          [{band-pass: [8, 12]}, csp, lda] | LOG_POWER | C3 8-12 Hz
          [{filter-bank: [[18, 24], [8, 12]]}, {pick-channels: [Cz, C3]}, csp, lda] | LOG_POWER | C3 8-12 Hz
          [{band-power: {bands: {beta: [18, 24], mu: [8, 12]}}}, lda] | POWER | C3 mu
          [{packets: 32}, {band-amplitudes: {bands: [[4, 6], [9, 11]]}}, log, knn] | LOG_POWER | C3 9-11 Hz
          [{welch-psd: {segment: 32}}, standardize, shrinkage-lda] | POWER | C3 10 Hz
          [{concatenate: [log-variance, csp]}, shrinkage-lda] | LOG_POWER | C3 8-13 Hz
          """)
  void aRuleThatSeesPowerHasAPatternOfPower(String pipeline, Kind kind, String peak) {
    ActivationPattern pattern = of(pipeline, INDUCED).patterns().get(0);

    assertThat(pattern.kind()).isEqualTo(kind);
    assertThat(peak(pattern)).isEqualTo(peak);
  }

  @Test
  void componentsAreAtTheRecordingsChannelsBandByBand() {
    String pipeline = "[{filter-bank: [[18, 24], [8, 12]]}, align, {csp: 2}, lda]";

    List<ActivationPattern> components = only(Kind.CSP, of(pipeline, INDUCED));

    assertThat(components).hasSize(4);
    assertThat(components.get(2).points()).containsExactly(new Point(null, null, "8-12 Hz", 3));
    assertThat(cosine(components.get(2).values().data(), Heads.LEFT_MOTOR)).isGreaterThan(0.98);
  }

  @Test
  void whatAHiddenRuleSeesIsFoundOut() {
    for (String pipeline : List.of("[{band-pass: [8, 12]}, csp, lda]", "[standardize, csp, lda]")) {
      assertThat(peak(of(opaque(pipeline), INDUCED).patterns().get(0))).isEqualTo("C3 8-13 Hz");
    }
    for (String pipeline : List.of("[{xdawn-covariances: 2}, mdm]", "[{bin-means: 4}, knn]")) {
      assertThat(of(opaque(pipeline), EVOKED).patterns().get(0).kind()).isEqualTo(Kind.SIGNAL);
    }
    // With more features than trials it separates them perfectly, and is linear all the same.
    Epochs few = EVOKED.select(Vectors.range(0, 30));
    Fixtures.assertClose(
        of(opaque("[shrinkage-lda]"), few).patterns().get(0).values(),
        of("[shrinkage-lda]", few).patterns().get(0).values(),
        1e-9);
  }

  @Test
  void nearestNeighboursThatGoByARhythmHaveAPatternOfPower() {
    Epochs loud = Heads.induced(Heads.noise(120, 3), Heads.LEFT_MOTOR, 3, 10);

    Patterns found = of("[{knn: {k: 1}}]", loud);

    assertThat(peak(found.patterns().get(0))).isEqualTo("C3 8-13 Hz");
  }

  @Test
  void aRuleThatRecallsItsTrainingTrialsIsJudgedOnOthers() {
    // The classes differ in the second feature, which the first one's size hides from the rule.
    Epochs noise = Fixtures.blobs(400, Layout.flat(List.of("loud", "quiet")), 2, 0, 1);
    Matrix features =
        Matrix.of(
            400, 2, (i, j) -> noise.features().get(i, j) * (j == 0 ? 1e6 : 1) + 4 * j * (i % 2));

    Patterns found = of("[{knn: {k: 1}}]", noise.withFeatures(features, noise.layout()));

    assertThat(found.heldOut()).isTrue();
    assertThat(found.patterns().get(0).points()).containsExactly(new Point(null, null, null, null));
    // Its scores on the training rows, which are the labels, would give 2.
    assertThat(Math.abs(found.patterns().get(0).values().get(0, 1))).isLessThan(0.4);
  }

  @Test
  void aRuleWithoutVaryingScoresHasNoPatternAndSaysWhy() {
    assertThatThrownBy(() -> of("[{knn: {k: 41}}]", Heads.noise(41, 1)))
        .isInstanceOf(FitException.class)
        .hasMessageContaining("the same score");
  }

  @Test
  void aFlatChannelHasAPatternOfZero() {
    Matrix withoutFirst = Matrix.identity(8);
    withoutFirst.set(0, 0, 0);

    Matrix values =
        of("[csp, lda]", Fixtures.mixed(INDUCED, withoutFirst)).patterns().get(0).values();

    assertThat(values.get(0, 0)).isZero();
    assertThat(values.get(0, 4)).isGreaterThan(0.1);
  }

  @Test
  void eachClassOfFlickerHasItsPowerAtItsOwnFrequency() {
    Epochs epochs = Flickers.draw("frequencies: [9, 11, 13]", 45, 1, 1);

    List<ActivationPattern> patterns = of("[cca]", epochs).patterns();

    assertThat(patterns).map(ActivationPattern::label).isEqualTo(epochs.classes());
    assertThat(patterns)
        .flatMap(ActivationPattern::points)
        .map(Point::band)
        .containsExactly("9 Hz", "11 Hz", "13 Hz");
    assertThat(patterns).allMatch(own -> Vectors.sum(own.values().data()) > 0);
  }

  @Test
  void everyBuiltInMethodHasAPattern() {
    for (String pipeline : BuiltInPipelines.all()) {
      Epochs epochs = BuiltInPipelines.shown(pipeline, BuiltInPipelines.epochs(36, 3, 1));
      if (epochs.classCounts()[1] > 0 && !pipeline.contains("mdwm")) {
        assertThat(of(pipeline, epochs).patterns())
            .as(pipeline)
            .hasSizeGreaterThanOrEqualTo(3)
            .allMatch(own -> own.values().isFinite() && own.values().squaredNorm() > 0)
            .allMatch(own -> BuiltInPipelines.LAYOUT.channelNames().containsAll(own.channels()));
      }
    }
  }

  @Property(tries = 10, seed = "1")
  void aPatternFollowsTheDatasUnitAndIgnoresItsOffset(
      @ForAll @IntRange(min = -6, max = 3) int exponent, @ForAll @IntRange(max = 1000) int seed) {
    Epochs epochs = Fixtures.blobs(30, new Layout(List.of("a", "b"), 4, 4, 0), 2, 1, seed);
    double unit = Math.pow(10, exponent);
    Matrix other = Matrix.of(30, 8, (i, j) -> unit * (epochs.features().get(i, j) + 1000));
    for (String pipeline : List.of("[lda]", "[knn]")) {
      Fixtures.assertClose(
          of(pipeline, epochs.withFeatures(other, epochs.layout())).patterns().get(0).values(),
          of(pipeline, epochs).patterns().get(0).values().times(unit),
          1e-7);
    }
  }

  @Test
  void aPatternAtTheEyesOrTemplesIsToldFromOneThatOnlyHasBlinksInIt() {
    String lda = "[{bin-means: 8}, shrinkage-lda]";
    int alarms = 0;
    for (int seed = 0; seed < 20; seed++) {
      Epochs blinking = Heads.disturbed(Heads.noise(40, seed), Heads.EYES, 30, seed + 100);
      alarms += of(lda, blinking).artefact().orElseThrow().isMost() ? 1 : 0;
      Epochs telling = Heads.evoked(blinking, Heads.EYES, 60);
      ArtefactShare found = of(lda, telling).artefact().orElseThrow();
      assertThat(found.isMost()).isTrue();
      assertThat(found.channels()).containsExactlyInAnyOrder("Fp1", "Fp2");
    }
    assertThat(alarms).isLessThanOrEqualTo(1);

    Epochs clenching = Heads.induced(Heads.noise(60, 1), Heads.JAW, 2, 25);
    assertThat(of("[csp, lda]", clenching).artefact().orElseThrow().isMost()).isTrue();
    assertThat(of("[csp, lda]", INDUCED).artefact().orElseThrow().isMost()).isFalse();
    assertThat(of("[{pick-channels: [Cz, C4]}, csp, lda]", clenching).artefact()).isEmpty();
  }
}
