package discern.model.erp;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.LinearRule;
import discern.model.Rule;
import discern.model.Training;
import discern.testing.Fixtures;
import discern.testing.Studies;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AutoErpTest {
  private static final Layout LAYOUT = new Layout(Layout.numbered(6), 20, 25, 0);
  private static final Epochs TRAIN = flashes(150, 1);
  private static final Epochs TEST = flashes(1500, 2);

  @Test
  void needsFewerSimulatedEpochsThanTheOtherLinearRules() {
    List<Studies.Score> scores =
        Studies.evaluate(
            Studies.parse(
                """
                name: few
                data: {simulate: separable-erp, channels: 8, times: 20, distance: 2}
                protocol: {type: monte-carlo, train-sizes: [100], repetitions: 20}
                pipelines:
                  auto: [auto-erp]
                  toeplitz: [toeplitz-lda]
                  kronecker: [kronecker-lda]
                  shrinkage: [shrinkage-lda]
                metrics: [auc]
                """));
    double auto = Studies.mean(scores, "auc", score -> score.pipeline().equals("auto")).mean();
    for (String other : List.of("toeplitz", "kronecker", "shrinkage")) {
      assertThat(auto - Studies.mean(scores, "auc", score -> score.pipeline().equals(other)).mean())
          .as(other)
          .isGreaterThan(0.02);
    }
  }

  @Test
  void foldsWithTheStepsBeforeItIntoOneLinearRule() {
    assertThat(Fixtures.pipeline("[{bin-means: 10}, auto-erp]").fit(Training.of(TRAIN)))
        .isInstanceOf(LinearRule.class);
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, 1e3, 1e6})
  void aFewArtefactsCostLittleWhateverTheirSize(double amplitude) {
    Matrix spoilt = TRAIN.features().copy();
    for (int row : new int[] {0, 1, 7, 50}) {
      spoilt.setRow(row, Fixtures.normal(1, LAYOUT.features(), 100 + row).times(amplitude).data());
    }
    Epochs train = TRAIN.withFeatures(spoilt, LAYOUT);
    double clean = auc("auto-erp", TRAIN);
    assertThat(auc("auto-erp", train)).isGreaterThan(clean - 0.02);
    assertThat(auc("toeplitz-lda", train)).isLessThan(clean - 0.1);
  }

  @Property(tries = 5, seed = "1")
  void noChannelsGainOrOffsetMatters(@ForAll long seed) {
    Matrix draws = Fixtures.normal(2, LAYOUT.channels(), seed);
    UnaryOperator<Epochs> amplify =
        epochs ->
            epochs.withFeatures(
                Matrix.of(
                    epochs.size(),
                    LAYOUT.features(),
                    (i, j) ->
                        Math.pow(10, draws.get(0, j % LAYOUT.channels()))
                            * (epochs.features().get(i, j)
                                + 1e4 * draws.get(1, j % LAYOUT.channels()))),
                LAYOUT);
    assertClose(
        fit("auto-erp", amplify.apply(TRAIN)).scores(amplify.apply(TEST)),
        fit("auto-erp", TRAIN).scores(TEST),
        1e-7);
  }

  @Test
  void scoresAreRoughlyLogOdds() {
    double[] scores = fit("auto-erp", TRAIN).scores(TEST).data();
    double expectedTargets = Arrays.stream(scores).map(s -> 1 / (1 + Math.exp(-s))).sum();
    assertThat(expectedTargets / TEST.size()).isCloseTo(0.2, within(0.04));
  }

  @Test
  void findsNothingInNoise() {
    Epochs noise = TRAIN.withFeatures(Fixtures.normal(TRAIN.size(), LAYOUT.features(), 3), LAYOUT);
    Epochs test = TEST.withFeatures(Fixtures.normal(TEST.size(), LAYOUT.features(), 4), LAYOUT);
    assertThat(fit("auto-erp", noise).score(test).performance().auc()).isCloseTo(0.5, within(0.06));
  }

  private static double auc(String classifier, Epochs train) {
    return fit(classifier, train).score(TEST).performance().auc();
  }

  private static Rule fit(String classifier, Epochs train) {
    return Fixtures.pipeline(classifier).fit(Training.of(train));
  }

  /** White noise; every fifth epoch is a target, with a bump that grows across the channels. */
  private static Epochs flashes(int size, long seed) {
    int[] labels = IntStream.range(0, size).map(i -> i % 5 == 0 ? 1 : 0).toArray();
    Matrix bumps =
        Matrix.of(
            size,
            LAYOUT.features(),
            (i, j) -> {
              int point = j / LAYOUT.channels();
              return labels[i] * (j % LAYOUT.channels()) * Math.exp(-Math.pow(point - 9, 2) / 8);
            });
    Matrix features = Fixtures.normal(size, LAYOUT.features(), seed).plus(0.17, bumps);
    return Epochs.of(features, LAYOUT, labels, List.of("nontarget", "target"));
  }
}
