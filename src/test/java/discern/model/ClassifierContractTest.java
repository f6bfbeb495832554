package discern.model;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.Catalogue;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.testing.Fixtures;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.ArraySampler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every classifier in the catalogue must do. A new one joins by being declared. */
class ClassifierContractTest {
  private static final Layout LAYOUT = new Layout(Layout.numbered(3), 8, 10, 0);
  private static final Layout WIDE = new Layout(Layout.numbered(4), 16, 20, 0);
  private static final double TOLERANCE = 1e-6;

  /** Settings for classifiers that have a key without a default. */
  private static final Map<String, String> REQUIRED =
      Map.of(
          "multi-step-lda",
          "{multi-step-lda: [3, 4]}",
          "mdm",
          "[xdawn-covariances, mdm]",
          "mdwm",
          "[xdawn-covariances, mdwm]");

  /** Settings that take another way through the code than the defaults do. */
  private static final List<String> VARIANTS =
      List.of(
          "{lda: {covariance: diagonal}}",
          "{shrinkage-lda: cv}",
          "{two-step-lda: {group-by: channel}}",
          "{qda: {covariance: diagonal}}",
          "{qda: {shrinkage: auto}}",
          "{mdbc: {shrinkage: 0.2}}",
          "{knn: {k: 4}}",
          "{knn: {vote: similarity}}",
          "{knn: {k: {cv: [3, 7]}}}",
          "{nearest-mean: mahalanobis}",
          "[xdawn, shrinkage-lda]",
          "[xdawn-covariances, tangent-space, {logistic-regression: {standardize: false}}]",
          "[fisher-projection, nearest-mean]");

  /** Those that invert each class's covariance as it is, which takes more rows than features. */
  private static final Set<String> NEED_MANY_ROWS = Set.of("qda", "mdbc");

  private static final Epochs TRAIN = epochs(LAYOUT, 1, 90, 60);
  private static final Epochs TEST = epochs(LAYOUT, 2, 20, 20);

  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @MethodSource("classifiers")
  private @interface EveryClassifier {}

  /** Those for flicker need stimuli, and have a contract of their own in FlickerMethodsTest. */
  static Stream<String> classifiers() {
    return Stream.concat(
        Catalogue.load().all(ClassifierPlugin.class).stream()
            .filter(plugin -> isShipped(plugin.getClass()))
            .filter(plugin -> !plugin.getClass().getPackageName().endsWith(".vep"))
            .map(plugin -> plugin.declaration().name())
            .filter(name -> !Set.of("python", "moabb").contains(name))
            .map(name -> REQUIRED.getOrDefault(name, name)),
        VARIANTS.stream());
  }

  @EveryClassifier
  void scoresThePositiveClassAboveZero(String classifier) {
    assertThat(score(classifier, TRAIN, TEST).performance().confusion().accuracy())
        .isGreaterThan(0.85);
  }

  @EveryClassifier
  void voltsAndMicrovoltsScoreAlike(String classifier) {
    Matrix expected = score(classifier, TRAIN, TEST).scores();
    for (double unit : new double[] {1e-6, 1e6}) {
      UnaryOperator<Epochs> scale = e -> e.withFeatures(e.features().times(unit), e.layout());
      Matrix actual = score(classifier, scale.apply(TRAIN), scale.apply(TEST)).scores();
      // A score may carry the data's unit, as a Euclidean distance does.
      double factor = Math.sqrt(expected.squaredNorm() / actual.squaredNorm());
      assertClose(actual.times(factor), expected, TOLERANCE);
    }
  }

  @EveryClassifier
  void swappedLabelsNegateTheScores(String classifier) {
    assertClose(
        score(classifier, rotateLabels(TRAIN), rotateLabels(TEST)).scores(),
        score(classifier, TRAIN, TEST).scores().times(-1),
        TOLERANCE);
  }

  @EveryClassifier
  void threeClassesAreToldApartWhateverTheirOrder(String classifier) {
    Epochs train = epochs(LAYOUT, 3, 70, 50, 60);
    Epochs test = epochs(LAYOUT, 4, 15, 15, 15);
    Rule.Scored scored = score(classifier, train, test);
    assertThat(scored.performance().confusion().accuracy()).isGreaterThan(0.8);
    assertThat(score(classifier, rotateLabels(train), rotateLabels(test)).performance().predicted())
        .isEqualTo(Arrays.stream(scored.performance().predicted()).map(k -> (k + 1) % 3).toArray());
  }

  @EveryClassifier
  void theOrderOfTrainingRowsDoesNotMatter(String classifier) {
    int[] order = ArraySampler.shuffle(RandomKey.of(5).stream(), Vectors.range(0, TRAIN.size()));
    Epochs shuffled = TRAIN.select(order);
    Epochs renumbered = Epochs.of(shuffled.features(), LAYOUT, shuffled.labels(), TRAIN.classes());
    assertClose(
        score(classifier, renumbered, TEST).scores(),
        score(classifier, TRAIN, TEST).scores(),
        TOLERANCE);
  }

  @EveryClassifier
  void aScoreDependsNeitherOnItsLabelNorOnOtherTestRows(String classifier) {
    Rule rule = Fixtures.pipeline(classifier).fit(Training.of(TRAIN));
    int[] some = {31, 2};
    assertClose(
        rule.scores(rotateLabels(TEST.select(some))), rule.scores(TEST).selectRows(some), 1e-9);
  }

  @EveryClassifier
  void leavesItsInputAsItWas(String classifier) {
    Epochs train = epochs(LAYOUT, 1, 90, 60);
    Epochs test = epochs(LAYOUT, 2, 20, 20);
    score(classifier, train, test);
    assertThat(train.joint().data()).isEqualTo(epochs(LAYOUT, 1, 90, 60).joint().data());
    assertThat(test.joint().data()).isEqualTo(epochs(LAYOUT, 2, 20, 20).joint().data());
  }

  @EveryClassifier
  void learnsFromFewerRowsThanFeaturesOrSaysHowItCould(String classifier) {
    Epochs train = epochs(WIDE, 6, 16, 14);
    Epochs test = epochs(WIDE, 7, 30, 30);
    if (NEED_MANY_ROWS.contains(classifier)) {
      assertThatThrownBy(() -> score(classifier, train, test))
          .isInstanceOf(FitException.class)
          .hasMessageContainingAll("shrinkage", "covariance: diagonal");
    } else {
      assertThat(score(classifier, train, test).performance().auc()).isGreaterThan(0.8);
    }
  }

  @EveryClassifier
  void aClassOfOneGivesFiniteScoresOrAReason(String classifier) {
    Rule rule;
    try {
      rule = Fixtures.pipeline(classifier).fit(Training.of(epochs(LAYOUT, 8, 60, 1)));
    } catch (FitException e) {
      assertThat(e).message().containsPattern("class|trials|epoch");
      return;
    }
    assertThat(rule.scores(TEST).isFinite()).isTrue();
  }

  @EveryClassifier
  void anAbsentClassIsAFailedFit(String classifier) {
    assertThatThrownBy(() -> score(classifier, epochs(LAYOUT, 9, 40, 0), TEST))
        .isInstanceOf(FitException.class)
        .hasMessageContaining("no epoch of class '2'");
  }

  private static boolean isShipped(Class<?> plugin) {
    return plugin
        .getProtectionDomain()
        .getCodeSource()
        .equals(Pipeline.class.getProtectionDomain().getCodeSource());
  }

  private static Rule.Scored score(String classifier, Epochs train, Epochs test) {
    return Fixtures.pipeline(classifier).fit(Training.of(train)).score(test);
  }

  private static Epochs rotateLabels(Epochs epochs) {
    int[] labels =
        Arrays.stream(epochs.labels()).map(k -> (k + 1) % epochs.classes().size()).toArray();
    return Epochs.of(epochs.features(), epochs.layout(), labels, epochs.classes());
  }

  /** White noise, plus a slow wave for each class that has its own shape on each channel. */
  private static Epochs epochs(Layout layout, long seed, int... counts) {
    int[] labels =
        IntStream.range(0, counts.length)
            .flatMap(k -> IntStream.range(0, counts[k]).map(i -> k))
            .toArray();
    ArraySampler.shuffle(RandomKey.of(seed).and("labels").stream(), labels);
    Matrix waves =
        Matrix.of(
            labels.length,
            layout.features(),
            (row, j) -> {
              int point = j / layout.channels();
              double time = (point + 0.5) / layout.length();
              double channel = j % layout.channels();
              return Math.sin(Math.PI * time * (labels[row] + 1) + channel * labels[row]);
            });
    Matrix features = Fixtures.normal(labels.length, layout.features(), seed).plus(1.2, waves);
    return Epochs.of(features, layout, labels, Layout.numbered(counts.length));
  }
}
