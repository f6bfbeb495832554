package discern.model.erp;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Classifier;
import discern.model.FitException;
import discern.model.Rule;
import discern.model.Training;
import discern.model.TransferClassifier;
import discern.testing.Fixtures;
import discern.testing.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransferErpTest {
  static final Layout LAYOUT = new Layout(Layout.numbered(5), 12, 15, 0);
  static final List<Epochs> SOURCES =
      IntStream.range(0, 5).mapToObj(s -> subject(500, 6, s)).toList();
  static final List<Epochs> TARGETS =
      IntStream.range(10, 16).mapToObj(s -> subject(900, 6, s)).toList();
  private static final Epochs TARGET = TARGETS.get(0);
  private static final Epochs TEST = TARGET.select(Vectors.range(400, 900));
  private static final Classifier AUTO = Fixtures.pipeline("auto-erp");
  private static final Classifier TRANSFER = given(SOURCES);

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void equalsNumPy(int classes) {
    Reference reference = Reference.load("transfer-erp").get(String.valueOf(classes));
    List<Epochs> subjects = subjects(reference, classes);
    Map<String, Epochs> targets = variants(subjects.get(0));
    for (int count : new int[] {1, 3}) {
      Classifier classifier = given(subjects.subList(1, 1 + count));
      targets.forEach(
          (name, target) -> {
            for (int size : new int[] {0, 1, 2, 4, 25, 60}) {
              assertClose(
                  fit(classifier, target, size).scores(target.select(Vectors.range(65, 70))).data(),
                  reference.get("scores").vector(name + " " + count + " " + size),
                  1e-7);
            }
          });
    }
  }

  @Test
  void fiftyOwnEpochsDoWhatToeplitzLdaNeedsFourHundredFor() {
    assertThat(auc(TRANSFER, TARGETS, 50))
        .isGreaterThan(auc(Fixtures.pipeline("toeplitz-lda"), TARGETS, 400));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 5})
  void answersBeforeTheFirstTarget(int size) {
    assertThat(auc(TRANSFER, TARGETS, size)).isGreaterThan(0.8);
    assertThat(auc(given(SOURCES.subList(0, 1)), TARGETS, size)).isGreaterThan(0.7);
  }

  @Test
  void isAutoErpWithoutSourcesOrWithUselessOnes() {
    Matrix expected = fit(AUTO, TARGET, 50).scores(TEST);
    Random random = new Random(1);
    List<UnaryOperator<Epochs>> spoilers =
        List.of(
            source -> relabelled(source, label -> random.nextInt(6) == 0 ? 1 : 0),
            source ->
                source.withFeatures(
                    Fixtures.normal(source.size(), LAYOUT.features(), random.nextLong()), LAYOUT),
            source -> amplified(source, 0, 0, 0, 0, 0));
    for (UnaryOperator<Epochs> spoiler : spoilers) {
      assertThat(fit(given(SOURCES.stream().map(spoiler).toList()), TARGET, 50).scores(TEST).data())
          .isEqualTo(expected.data());
    }
    assertThat(fit(Fixtures.pipeline("transfer-erp"), TARGET, 50).scores(TEST).data())
        .isEqualTo(expected.data());
  }

  @Test
  void uselessSourcesAmongGoodOnesCostNothing() {
    List<Epochs> mixed = new ArrayList<>(SOURCES.subList(0, 2));
    Random random = new Random(2);
    SOURCES.forEach(
        source -> mixed.add(relabelled(source, label -> random.nextInt(6) == 0 ? 1 : 0)));
    assertThat(auc(given(mixed), TARGETS, 25))
        .isCloseTo(auc(given(SOURCES.subList(0, 2)), TARGETS, 25), within(0.01));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5})
  void theClassCountsUndoSwappedLabels(int swapped) {
    Classifier misled = given(swapFirst(SOURCES, swapped));
    assertClose(fit(misled, TARGET, 50).scores(TEST), fit(TRANSFER, TARGET, 50).scores(TEST), 1e-4);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5})
  void theResponseUndoesSwappedLabelsOfEqualFrequency(int swapped) {
    List<Epochs> targets = IntStream.range(10, 14).mapToObj(s -> subject(600, 2, s)).toList();
    Classifier misled =
        given(swapFirst(IntStream.range(0, 5).mapToObj(s -> subject(200, 2, s)).toList(), swapped));
    assertThat(auc(misled, targets, 20)).isGreaterThan(auc(AUTO, targets, 20) + 0.03);
    assertThat(auc(misled, targets, 400)).isGreaterThan(auc(AUTO, targets, 400) - 0.01);
  }

  @Test
  void ownEpochsOutweighAnotherResponse() {
    Classifier misled =
        given(SOURCES.stream().map(source -> amplified(source, 1, -1, 1, -1, 1)).toList());
    assertThat(auc(misled, TARGETS, 200)).isGreaterThan(auc(AUTO, TARGETS, 200) - 0.01);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 25, 400})
  void scoresAreRoughlyLogOdds(int size) {
    double expected =
        TARGETS.stream()
            .flatMapToDouble(
                target ->
                    Arrays.stream(
                        fit(TRANSFER, target, size)
                            .scores(target.select(Vectors.range(400, 900)))
                            .data()))
            .map(score -> 1 / (1 + Math.exp(-score)))
            .average()
            .orElseThrow();
    assertThat(expected).isCloseTo(1 / 6.0, within(0.04));
  }

  @Test
  void givenPriorsMoveOnlyTheThreshold() {
    Matrix even =
        fit(given("[{transfer-erp: {priors: [0.5, 0.5]}}]", SOURCES), TARGET, 0).scores(TEST);
    Matrix usual = fit(TRANSFER, TARGET, 0).scores(TEST);
    assertClose(
        even, Matrix.of(usual.rows(), 1, (i, j) -> usual.get(i, j) + Math.log(417 / 83.0)), 1e-9);
  }

  @Property(tries = 8, seed = "1")
  void noSubjectsUnitMatters(@ForAll long seed, @ForAll @IntRange(max = 60) int size) {
    Random random = new Random(seed);
    UnaryOperator<Epochs> convert =
        epochs ->
            epochs.withFeatures(
                epochs.features().times(Math.pow(10, 4 * random.nextGaussian())), LAYOUT);
    Epochs target = convert.apply(TARGET);
    assertClose(
        fit(given(SOURCES.stream().map(convert).toList()), target, size).scores(target),
        fit(TRANSFER, TARGET, size).scores(TARGET),
        1e-7);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 50})
  void noTestEpochChangesAnothersScore(int size) {
    Rule rule = fit(TRANSFER, TARGET, size);
    Matrix changed = TEST.features().copy();
    changed.setRow(0, Fixtures.normal(1, LAYOUT.features(), 1).times(1e6).data());
    changed.setRow(1, new double[LAYOUT.features()]);
    Matrix scores = rule.scores(TEST.withFeatures(changed, LAYOUT));
    assertThat(scores.isFinite()).isTrue();
    assertThat(scores.block(2, TEST.size(), 0, 1).data())
        .isEqualTo(rule.scores(TEST).block(2, TEST.size(), 0, 1).data());
  }

  @Test
  void artefactsCostLittleInTrainingAndInTest() {
    Random random = new Random(3);
    List<Epochs> blinking =
        TARGETS.stream()
            .map(
                target -> {
                  Matrix features = target.features().copy();
                  for (int row = 0; row < target.size(); row += 5) {
                    int channel = random.nextInt(5);
                    for (int point = 0; point < LAYOUT.length(); point++) {
                      features.set(row, point * 5 + channel, 30 * random.nextGaussian());
                    }
                  }
                  return target.withFeatures(features, LAYOUT);
                })
            .toList();
    assertThat(auc(TRANSFER, blinking, 100))
        .isGreaterThan(auc(TRANSFER, TARGETS, 100) - 0.05)
        .isGreaterThan(auc(AUTO, blinking, 100) + 0.05);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 50})
  void copesWithAnAverageReferenceAndFlatChannels(int size) {
    List<UnaryOperator<Epochs>> changes =
        List.of(Fixtures::averageReferenced, epochs -> amplified(epochs, 1, 1, 0, 1, 1));
    for (UnaryOperator<Epochs> change : changes) {
      List<Epochs> targets = TARGETS.stream().map(change).toList();
      assertThat(auc(given(SOURCES.stream().map(change).toList()), targets, size))
          .isGreaterThan(auc(AUTO, targets, 50));
    }
  }

  @Property(tries = 60, seed = "2")
  void anyShapeGivesFiniteScores(
      @ForAll @IntRange(min = 1, max = 14) int channels,
      @ForAll @IntRange(min = 2, max = 6) int points,
      @ForAll @IntRange(min = 2, max = 3) int classes,
      @ForAll @IntRange(max = 8) int size,
      @ForAll @IntRange(min = 4, max = 12) int sourceSize,
      @ForAll long seed) {
    Layout layout = new Layout(Layout.numbered(channels), points, 10, 0);
    List<Epochs> sources =
        List.of(
            Fixtures.blobs(sourceSize, layout, classes, 3, seed),
            Fixtures.blobs(20, layout, classes, 3, seed + 1));
    Epochs target = Fixtures.blobs(12, layout, classes, 3, seed + 2);
    assertThat(fit(given(sources), target, size).scores(target).isFinite()).isTrue();
  }

  @Test
  void saysWhyItCannotFit() {
    assertThatThrownBy(() -> fit(given(List.of()), TARGET, 3))
        .isInstanceOf(FitException.class)
        .hasMessageContaining("no epoch of class 'target', and there is no source");
    assertThatThrownBy(() -> fit(TRANSFER, amplified(TARGET, 0, 0, 0, 0, 0), 30))
        .isInstanceOf(FitException.class)
        .hasMessageContaining("no feature varies");
  }

  static List<Epochs> subjects(Reference reference, int classes) {
    Layout layout = new Layout(Layout.numbered(3), 8, 10, 0);
    return reference.list("subjects").stream()
        .map(
            s ->
                Epochs.of(
                    s.matrix("features"),
                    layout,
                    s.integers("labels"),
                    List.of("a", "b", "c").subList(0, classes)))
        .toList();
  }

  static Map<String, Epochs> variants(Epochs plain) {
    return Map.of(
        "plain",
        plain,
        "referenced",
        Fixtures.averageReferenced(plain),
        "flat",
        amplified(plain, 1, 0, 1));
  }

  private static Classifier given(List<Epochs> sources) {
    return given("transfer-erp", sources);
  }

  static Classifier given(String pipeline, List<Epochs> sources) {
    return given((TransferClassifier<?>) Fixtures.pipeline(pipeline).classifier(), sources);
  }

  private static <S> Classifier given(TransferClassifier<S> classifier, List<Epochs> sources) {
    return classifier.given(sources.stream().map(Training::of).map(classifier::summarize).toList());
  }

  static Rule fit(Classifier classifier, Epochs target, int size) {
    return classifier.fit(Training.of(target.select(Vectors.range(0, size))));
  }

  /** The mean over the targets, from their first epochs to those from 400 on. */
  static double auc(Classifier classifier, List<Epochs> targets, int size) {
    return targets.stream()
        .mapToDouble(
            target ->
                fit(classifier, target, size)
                    .score(target.select(Vectors.range(400, target.size())))
                    .performance()
                    .auc())
        .average()
        .orElseThrow();
  }

  private static List<Epochs> swapFirst(List<Epochs> sources, int count) {
    return IntStream.range(0, sources.size())
        .mapToObj(s -> s < count ? relabelled(sources.get(s), label -> 1 - label) : sources.get(s))
        .toList();
  }

  static Epochs relabelled(Epochs epochs, IntUnaryOperator change) {
    return Epochs.of(
        epochs.features(),
        LAYOUT,
        Arrays.stream(epochs.labels()).map(change).toArray(),
        epochs.classes());
  }

  static Epochs amplified(Epochs epochs, double... gains) {
    Matrix features = epochs.features();
    return epochs.withFeatures(
        Matrix.of(
            features.rows(),
            features.cols(),
            (i, j) -> gains[j % gains.length] * features.get(i, j)),
        epochs.layout());
  }

  /**
   * Correlated noise. The last of every few epochs has a bump, with the subject's latency and
   * pattern.
   */
  static Epochs subject(int size, int every, long seed) {
    Random random = new Random(1000003 * seed + 17);
    double peak = 5 + 0.4 * random.nextGaussian();
    double[] pattern =
        IntStream.range(0, 5).mapToDouble(c -> 0.35 * c + 0.2 * random.nextGaussian()).toArray();
    int[] labels = IntStream.range(0, size).map(i -> i % every == every - 1 ? 1 : 0).toArray();
    Matrix features = Matrix.zeros(size, LAYOUT.features());
    for (int i = 0; i < size; i++) {
      double[] noise = new double[5];
      for (int point = 0; point < LAYOUT.length(); point++) {
        double shared = 0.5 * random.nextGaussian();
        for (int c = 0; c < 5; c++) {
          noise[c] = 0.4 * noise[c] + shared + 0.8 * random.nextGaussian();
          features.set(
              i,
              point * 5 + c,
              noise[c] + labels[i] * pattern[c] * Math.exp(-Math.pow(point - peak, 2) / 4));
        }
      }
    }
    return Epochs.of(features, LAYOUT, labels, List.of("nontarget", "target"));
  }
}
