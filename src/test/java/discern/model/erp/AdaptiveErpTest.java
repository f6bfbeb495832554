package discern.model.erp;

import static discern.model.erp.TransferErpTest.LAYOUT;
import static discern.model.erp.TransferErpTest.SOURCES;
import static discern.model.erp.TransferErpTest.amplified;
import static discern.model.erp.TransferErpTest.auc;
import static discern.model.erp.TransferErpTest.fit;
import static discern.model.erp.TransferErpTest.given;
import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Classifier;
import discern.model.Rule;
import discern.model.internal.online.Adaptive;
import discern.testing.Fixtures;
import discern.testing.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveErpTest {
  private static final String ADAPT = "{transfer-erp: {adapt: true}}";
  private static final List<Epochs> TARGETS = TransferErpTest.TARGETS.subList(0, 3);
  private static final Epochs TARGET = TARGETS.get(0);
  private static final Epochs TEST = TARGET.select(Vectors.range(400, 900));
  private static final Classifier ADAPTIVE = given(ADAPT, SOURCES);
  private static final Classifier FIXED = given("transfer-erp", SOURCES);

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void equalsNumPy(int classes) {
    Reference reference = Reference.load("adaptive-erp").get(String.valueOf(classes));
    List<Epochs> subjects = TransferErpTest.subjects(reference, classes);
    for (int[] sourcesAndSize : new int[][] {{2, 0}, {2, 1}, {2, 25}, {2, 210}, {0, 60}}) {
      int count = sourcesAndSize[0];
      int size = sourcesAndSize[1];
      Classifier classifier = given(ADAPT, subjects.subList(1, 1 + count));
      TransferErpTest.variants(subjects.get(0))
          .forEach(
              (name, target) ->
                  assertClose(
                      fit(classifier, target, size)
                          .scores(target.select(Vectors.range(210, 330)))
                          .selectRows(IntStream.iterate(0, i -> i < 120, i -> i + 7).toArray())
                          .data(),
                      reference.get("scores").vector(name + " " + count + " " + size),
                      1e-6));
    }
  }

  @Test
  void learnsABadChannelWithoutLabels() {
    List<Epochs> targets = TARGETS.stream().map(AdaptiveErpTest::withNoisyChannels).toList();
    assertThat(auc(ADAPTIVE, targets, 0))
        .isGreaterThan(auc(FIXED, targets, 0) + 0.05)
        .isGreaterThan(auc(Fixtures.pipeline("toeplitz-lda"), targets, 100));
  }

  @Test
  void learnsAResponseThatTheSourcesOnlyResemble() {
    Classifier misled =
        given(ADAPT, SOURCES.stream().map(s -> amplified(s, 1, 1, 1, -1, 1)).toList());
    Epochs target = TransferErpTest.subject(2400, 6, 10);
    Rule rule = fit(misled, target, 0);
    Rule session = Adaptive.session(Rule.class, rule);
    session.scores(target.select(Vectors.range(0, 1600)));
    Epochs last = target.select(Vectors.range(1600, 2400));
    assertThat(session.score(last).performance().auc())
        .isGreaterThan(rule.score(last).performance().auc() + 0.01);
  }

  @Test
  void aPoorStartDoesNoHarm() {
    Matrix drifts = Fixtures.normal(900, 5, 1);
    List<UnaryOperator<Epochs>> spoilers =
        List.of(
            own -> amplified(own, -3, -3, -3, -3, -3),
            own -> TransferErpTest.relabelled(own, label -> 1 - label),
            own ->
                own.withLabels(
                    IntStream.range(0, own.size()).map(i -> i % 6 == 0 ? 1 : 0).toArray()),
            own ->
                own.withFeatures(
                    own.features()
                        .plus(5, Matrix.of(own.size(), 60, (i, j) -> drifts.get(i, j % 2))),
                    LAYOUT));
    for (Epochs target : TARGETS) {
      Epochs test = target.select(Vectors.range(400, 900));
      double without = fit(ADAPTIVE, target, 0).score(test).performance().auc();
      for (UnaryOperator<Epochs> spoiler : spoilers) {
        assertThat(fit(ADAPTIVE, spoiler.apply(target), 50).score(test).performance().auc())
            .isGreaterThan(without - 0.03);
      }
    }
    assertThat(fit(FIXED, spoilers.get(0).apply(TARGET), 50).score(TEST).performance().auc())
        .isLessThan(0.5);
  }

  @Test
  void manyOwnTrialsOverturnTheSources() {
    List<Epochs> inverted = TARGETS.stream().map(t -> amplified(t, -1, -1, -1, -1, -1)).toList();
    assertThat(auc(ADAPTIVE, inverted, 400)).isGreaterThan(auc(ADAPTIVE, TARGETS, 400) - 0.03);
  }

  @Test
  void adaptsWithoutSources() {
    Epochs test = withNoisyChannels(TEST);
    assertThat(fit(Fixtures.pipeline(ADAPT), TARGET, 200).score(test).performance().auc())
        .isGreaterThan(
            fit(Fixtures.pipeline("auto-erp"), TARGET, 200).score(test).performance().auc() + 0.05);
  }

  private static Epochs withNoisyChannels(Epochs epochs) {
    Epochs noise = epochs.withFeatures(Fixtures.normal(epochs.size(), 60, 3), LAYOUT);
    return epochs.withFeatures(
        epochs.features().plus(1, amplified(noise, 4, 0, 0, 6, 0).features()), LAYOUT);
  }

  @Test
  void theUnitDoesNotMatter() {
    Epochs volts = amplified(TARGET, 1e-6, 1e-6, 1e-6, 1e-6, 1e-6);
    int[] test = Vectors.range(400, 500);
    for (int size : new int[] {0, 30}) {
      assertClose(
          fit(ADAPTIVE, volts, size).scores(volts.select(test)),
          fit(ADAPTIVE, TARGET, size).scores(TARGET.select(test)),
          1e-7);
    }
  }

  @Test
  void priorsShiftTheScoresAndChangeNothingElse() {
    Rule even = fit(given("{transfer-erp: {adapt: true, priors: [0.5, 0.5]}}", SOURCES), TARGET, 0);
    Epochs test = TEST.select(Vectors.range(0, 100));
    for (double shift : even.scores(test).plus(-1, fit(ADAPTIVE, TARGET, 0).scores(test)).data()) {
      assertThat(shift).isCloseTo(Math.log(5), within(0.01));
    }
  }

  /** The gain 0 is a dropout, and NaN a broken packet. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-4, 1e4, Double.NaN})
  void recoversFromABadStretch(double gain) {
    Rule rule = fit(ADAPTIVE, TARGET, 0);
    Rule session = Adaptive.session(Rule.class, rule);
    session.scores(amplified(TARGET.select(Vectors.range(0, 3)), gain, gain, gain, gain, gain));
    session.scores(TARGET.select(Vectors.range(3, 150)));
    session.scores(amplified(TARGET.select(Vectors.range(150, 270)), gain, gain, gain, gain, gain));
    session.scores(TARGET.select(Vectors.range(270, 400)));
    assertThat(session.score(TEST).performance().auc())
        .isGreaterThan(rule.score(TEST).performance().auc() - 0.02);
  }

  @Test
  @Tag("slow")
  void staysGoodForHours() {
    Epochs hours = TransferErpTest.subject(100_000, 6, 10);
    Rule session = Adaptive.session(Rule.class, fit(ADAPTIVE, hours, 0));
    double early = session.score(hours.select(Vectors.range(0, 5000))).performance().auc();
    session.scores(hours.select(Vectors.range(5000, 95_000)));
    assertThat(session.score(hours.select(Vectors.range(95_000, 100_000))).performance().auc())
        .isGreaterThan(early - 0.02);
  }

  @Property(tries = 40, seed = "1")
  void givesFiniteScoresForAnyShape(
      @ForAll @IntRange(min = 1, max = 4) int channels,
      @ForAll @IntRange(min = 2, max = 5) int points,
      @ForAll @IntRange(min = 2, max = 3) int classes,
      @ForAll @IntRange(max = 12) int size,
      @ForAll int seed) {
    Layout layout = new Layout(Layout.numbered(channels), points, 10, 0);
    Epochs target = Fixtures.blobs(45, layout, classes, 3, seed + 1L);
    Classifier classifier = given(ADAPT, List.of(Fixtures.blobs(20, layout, classes, 3, seed)));
    assertThat(Arrays.stream(fit(classifier, target, size).scores(target).data()))
        .allMatch(Double::isFinite);
  }
}
