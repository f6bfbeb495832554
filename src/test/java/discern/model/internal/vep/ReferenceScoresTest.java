package discern.model.internal.vep;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import discern.data.Epochs;
import discern.data.Layout;
import discern.data.internal.Stimuli;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Stage;
import discern.model.Training;
import discern.model.features.Chain;
import discern.testing.Fixtures;
import discern.testing.Flickers;
import discern.testing.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The methods against {@code src/test/python/flicker.py}. */
class ReferenceScoresTest {
  private static final Reference FREQUENCIES = Reference.load("flicker").get("frequencies");
  private static final Epochs ALL =
      epochs(FREQUENCIES, new Stimuli.Frequencies(FREQUENCIES.vector("hertz"), new double[3]), 3);
  private static final Epochs TRAIN = ALL.select(Vectors.range(0, 11));
  private static final Epochs TEST = ALL.select(Vectors.range(11, 15));
  private static final String BANK = "{filter-bank: [[8, 10], [13, 15]]}";

  private static Epochs epochs(Reference set, Stimuli stimuli, int classes) {
    Matrix x = set.matrix("x");
    return Epochs.of(
        x,
        new Layout(Layout.numbered(3), x.cols() / 3, 120, 0),
        Arrays.copyOf(set.integers("labels"), x.rows()),
        stimuli.attachedTo(Layout.numbered(classes)));
  }

  static Stream<Arguments> cases() {
    return FREQUENCIES.list("cases").stream()
        .map(
            one -> Arguments.of(one.text("pipeline"), one.integer("length"), one.matrix("scores")));
  }

  @ParameterizedTest(name = "{0} on {1} samples")
  @MethodSource("cases")
  void frequenciesScoreAsThePapersFormulas(String pipeline, int length, Matrix expected) {
    Rule rule = Fixtures.pipeline(pipeline).fit(Training.of(TRAIN));
    assertClose(rule.scores(Flickers.cut(TEST, 0, length)), expected, 1e-8);
  }

  @Test
  void codesScoreAsInPyntbciAlsoThoseThatTrainingLacks() {
    Reference set = Reference.load("flicker").get("codes");
    Epochs all = epochs(set, new Stimuli.Codes(set.matrix("bits"), 60), 4);
    Rule rule = Fixtures.pipeline("{rcca: 0.1}").fit(Training.of(all.select(Vectors.range(0, 3))));
    Matrix scores = rule.scores(Flickers.cut(all.select(Vectors.range(3, 7)), 0, 60));
    assertClose(scores, set.matrix("scores"), 5e-3);
  }

  static Stream<Arguments> autoVepCases() {
    return Reference.load("flicker").list("auto-vep").stream()
        .map(one -> Arguments.of(one.text("name"), one));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("autoVepCases")
  void autoVepScoresAsItsNumPyReference(String name, Reference one) {
    boolean isCode = name.startsWith("codes");
    Reference set = Reference.load("flicker").get(isCode ? "codes" : "frequencies");
    Stimuli stimuli =
        isCode
            ? new Stimuli.Codes(set.matrix("bits"), one.number("rate") / 2)
            : new Stimuli.Frequencies(one.vector("hertz"), one.vector("phases"));
    Epochs stored = epochs(set, stimuli, isCode ? 4 : 3);
    Epochs all =
        stored.withFeatures(
            stored.features(),
            new Layout(
                Layout.numbered(3),
                stored.layout().length(),
                one.number("rate"),
                one.number("start")));
    Rule rule =
        Fixtures.pipeline("auto-vep")
            .fit(Training.of(all.select(Vectors.range(0, one.integer("size")))));
    Epochs test =
        Flickers.cut(
            all.select(Vectors.range(all.size() - 4, all.size())), 0, one.integer("length"));
    assertClose(rule.scores(test), one.matrix("scores"), 1e-6);
  }

  @Test
  void mdmAfterAFilterBankIsPyRiemannsOnBlockCovariances() {
    for (String classifier : List.of("mdm", "mdwm")) {
      Pipeline pipeline = Fixtures.pipeline("[" + BANK + ", covariances, " + classifier + "]");
      assertClose(pipeline.fit(Training.of(TRAIN)).scores(TEST), FREQUENCIES.matrix("mdm"), 1e-5);
    }
  }

  @Test
  void tangentVectorsAndCspFeaturesAreEachBandsOwn() {
    assertClose(features("covariances, tangent-space", TRAIN), FREQUENCIES.matrix("tangent"), 1e-5);
    Epochs two = TRAIN.selectTrials(TRAIN.rowsWhere(row -> TRAIN.labels()[row] < 2));
    Matrix ours =
        features(
            "{csp: 2}", Epochs.of(two.features(), two.layout(), two.labels(), Layout.numbered(2)));
    // A filter's scale adds a constant to its log power.
    Matrix theirs = FREQUENCIES.matrix("csp");
    assertClose(ours.minusRow(ours.row(0)), theirs.minusRow(theirs.row(0)), 1e-2);
  }

  private static Matrix features(String steps, Epochs train) {
    List<Stage> stages = Fixtures.pipeline("[" + BANK + ", " + steps + ", lda]").stages();
    return new Chain(stages).fit(Training.of(train)).apply(TEST).features();
  }

  @Test
  void bandsThatComeWithTheDataRemainSoManyChannels() {
    Epochs banded = Fixtures.transform(BANK, TRAIN);
    assertThat(banded.layout().channelNames()).startsWith("1@band1").endsWith("3@band2");
    assertThat(Fixtures.transform("covariances", banded).layout().features()).isEqualTo(36);
    assertThat(features("covariances", TRAIN).cols()).isEqualTo(18);
    assertThat(features("{pick-channels: [3]}, log-variance", TRAIN).cols()).isEqualTo(2);
  }
}
