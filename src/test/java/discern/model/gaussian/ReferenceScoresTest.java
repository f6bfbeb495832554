package discern.model.gaussian;

import static discern.testing.Fixtures.assertClose;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.Moments;
import discern.model.Training;
import discern.testing.Fixtures;
import discern.testing.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each epoch's scores against those of {@code classifiers.py}. */
class ReferenceScoresTest {
  private static final Reference REFERENCE = Reference.load("classifiers");

  static Stream<Arguments> scores() {
    return REFERENCE.list("cases").stream()
        .flatMap(
            data ->
                data.list("scores").stream()
                    .map(
                        s ->
                            Arguments.of(
                                s.text("pipeline"),
                                Named.of(data.text("name"), data),
                                s.matrix("relative"))));
  }

  /** Ledoit and Wolf's shrinkage takes fourth moments, and neighbours are rows. */
  static Stream<Arguments> scoresOfMoments() {
    return scores().filter(s -> !s.get()[0].toString().matches("shrinkage-lda|.*(auto|knn).*"));
  }

  static Stream<Reference> tallCases() {
    return REFERENCE.list("cases").stream().filter(data -> data.json().has("fisher_eigenvalues"));
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("scores")
  void equalNumPys(String pipeline, Reference data, Matrix expected) {
    assertClose(relativeScores(pipeline, Training.of(train(data)), data), expected, 1e-9);
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("scoresOfMoments")
  void needOnlyTheClassesMoments(String pipeline, Reference data, Matrix expected) {
    Epochs train = train(data);
    int classes = train.classes().size();
    List<Moments> perClass =
        IntStream.range(0, classes)
            .mapToObj(k -> train.select(train.rowsWhere(row -> train.labels()[row] == k)))
            .map(own -> Moments.of(own.features(), own.labels(), classes))
            .toList();
    Training moments = Training.ofMoments(train.select(new int[0]), perClass);
    assertClose(relativeScores(pipeline, moments, data), expected, 1e-9);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("tallCases")
  void fishersEigenvaluesEqualSciPys(Reference data) {
    assertClose(
        FisherProjection.axes(Training.of(train(data))).eigenvalues(),
        data.vector("fisher_eigenvalues"),
        1e-9);
  }

  /** Each class's score less the first's, since a term common to all classes means nothing. */
  private static Matrix relativeScores(String pipeline, Training training, Reference data) {
    Matrix rows = data.matrix("test");
    Epochs test = Epochs.of(rows, training.layout(), new int[rows.rows()], training.classes());
    Matrix scores = Fixtures.pipeline(pipeline).fit(training).score(test).scores();
    return scores.cols() == 1
        ? scores
        : Matrix.of(
            scores.rows(), scores.cols() - 1, (i, k) -> scores.get(i, k + 1) - scores.get(i, 0));
  }

  private static Epochs train(Reference data) {
    Matrix rows = data.matrix("x");
    int[] labels = data.integers("y");
    int channels = REFERENCE.integer("channels");
    return Epochs.of(
        rows,
        new Layout(Layout.numbered(channels), rows.cols() / channels, 100, 0),
        labels,
        Layout.numbered(Arrays.stream(labels).max().orElseThrow() + 1));
  }
}
