package discern.study.internal.audit;

import static org.assertj.core.api.Assertions.assertThat;

import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Origin;
import discern.data.RandomKey;
import discern.data.Split;
import discern.data.Splits;
import discern.data.internal.Caveat;
import discern.io.Loaded;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.testing.Csv;
import discern.testing.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.sampling.ArraySampler;
import org.junit.jupiter.api.Test;

/** Each kind of evidence is found where it is, and nowhere else. */
class AuditTest {
  private static Epochs epochs(Matrix features, int channels, IntUnaryOperator label) {
    return Epochs.of(
        features,
        new Layout(Layout.numbered(channels), features.cols() / channels, 0, 0),
        IntStream.range(0, features.rows()).map(label).toArray(),
        List.of("a", "b"));
  }

  private static HiddenOverlapCheck overlaps(Epochs epochs) {
    return new HiddenOverlapCheck(new Loaded(epochs, Map.of(), Map.of()), true);
  }

  private static List<String> codes(Epochs epochs) {
    HiddenOverlapCheck overlaps = overlaps(epochs);
    Split fold = Splits.folds(overlaps.epochs(), 5, 0, RandomKey.of(1).stream()).get(0);
    return Stream.of(
            overlaps.caveats(),
            SimilarNeighbourCheck.of(overlaps.epochs(), fold, false),
            LabelLeakCheck.in(epochs).stream().toList())
        .flatMap(List::stream)
        .map(Caveat::code)
        .toList();
  }

  /** Windows of 16 samples of two channels. */
  private static Epochs windows(int[] starts) {
    double[] signal =
        Fixtures.normal(1, 2 * (Arrays.stream(starts).max().orElseThrow() + 16), 3).data();
    return epochs(
        Matrix.of(starts.length, 32, (row, j) -> signal[2 * starts[row] + j]), 2, row -> row % 2);
  }

  @Property(tries = 150, seed = "1")
  void independentRowsRaiseNothingHoweverCoarseOrSorted(
      @ForAll @IntRange(min = 10, max = 600) int rows,
      @ForAll @IntRange(min = 1, max = 8) int channels,
      @ForAll @IntRange(min = 0, max = 3) int digits,
      @ForAll boolean timed,
      @ForAll boolean sorted) {
    IntUnaryOperator label = row -> sorted ? 2 * row / rows : row % 2;
    Matrix noise = Fixtures.normal(rows, channels * (timed ? 24 : 1), rows);
    Matrix rounded =
        Matrix.of(
            rows,
            noise.cols(),
            (row, j) ->
                Math.rint(
                    (noise.get(row, j) + 1.5 * label.applyAsInt(row)) * Math.pow(10, digits)));
    assertThat(codes(epochs(rounded, channels, label))).isEmpty();
  }

  @Test
  void oneCopyAmongManyRowsIsTied() {
    Matrix rows = Fixtures.normal(500, 4, 1);
    rows.setRow(321, rows.row(17));
    HiddenOverlapCheck overlaps = overlaps(epochs(rows, 4, row -> row % 2));
    assertThat(overlaps.caveats())
        .singleElement()
        .satisfies(caveat -> assertThat(caveat.message()).contains("1 of 500", "321 of epoch 17"));
    assertThat(Splits.groups(overlaps.epochs())).hasSize(499).contains(new int[] {17, 321});
  }

  @Test
  void copiesThatTheStudyHasGroupedNeedNoWord() {
    Epochs twice =
        epochs(
            Fixtures.normal(30, 4, 1)
                .selectRows(IntStream.range(0, 60).map(row -> row % 30).toArray()),
            4,
            row -> row % 2);
    assertThat(codes(twice)).containsExactly("duplicate-rows");
    assertThat(codes(twice.withOrigins(row -> Origin.independent(row).withGroup("g" + row % 30))))
        .isEmpty();
  }

  @Test
  void shuffledWindowsOfTrialsBecomeTheTrials() {
    int[] starts =
        ArraySampler.shuffle(
            RandomKey.of(1).stream(),
            IntStream.range(0, 80).map(w -> w / 4 * 28 + w % 4 * 4).toArray());
    assertThat(Splits.groups(overlaps(windows(starts)).epochs()))
        .hasSize(20)
        .allSatisfy(
            group ->
                assertThat(Arrays.stream(group).map(row -> starts[row] / 28).distinct())
                    .hasSize(1));
  }

  @Test
  void shuffledSlidingWindowsGetTheirPlacesBack() {
    int[] starts =
        ArraySampler.shuffle(
            RandomKey.of(1).stream(), IntStream.range(0, 100).map(w -> 4 * w).toArray());
    Epochs tied = overlaps(windows(starts)).epochs();
    for (Split fold : Splits.folds(tied, 5, 0, RandomKey.of(1).stream())) {
      assertThat(fold.train().length).isGreaterThanOrEqualTo(74);
      for (int test : fold.test()) {
        assertThat(
                Arrays.stream(fold.train())
                    .map(row -> Math.abs(starts[row] - starts[test]))
                    .min()
                    .orElseThrow())
            .isGreaterThanOrEqualTo(16);
      }
    }
  }

  @Test
  void aFiltersReachCountsOnlyWhereLabelsComeInRuns() {
    Matrix noise = Fixtures.normal(200, 4, 1);
    IntFunction<Origin> abutting =
        row ->
            Origin.independent(row).withSpan(new Origin.Span("r", 10L * row, 10L * row + 10, 25));
    Epochs runs = overlaps(epochs(noise, 4, row -> row / 10 % 2).withOrigins(abutting)).epochs();
    assertThat(Splits.testingOn(runs, new int[] {100}).train())
        .hasSize(193)
        .doesNotContain(97, 103);
    int[] oddball =
        ArraySampler.shuffle(
            RandomKey.of(1).stream(),
            IntStream.range(0, 200).map(row -> row < 30 ? 1 : 0).toArray());
    HiddenOverlapCheck random =
        overlaps(epochs(noise, 4, row -> oddball[row]).withOrigins(abutting));
    assertThat(random.caveats()).isEmpty();
    assertThat(Splits.testingOn(random.epochs(), new int[] {100}).train()).hasSize(199);
  }

  @Test
  void piecesOfTrialsAreWarnedOfUntilTheyAreGroupedOrContiguous() {
    Matrix noise = Fixtures.normal(240, 64, 1);
    Matrix gains = Fixtures.normal(24, 2, 2);
    Epochs pieces =
        epochs(
            Matrix.of(
                240, 64, (row, j) -> noise.get(row, j) * Math.exp(gains.get(row / 10, j % 2) / 2)),
            2,
            row -> row / 10 % 2);
    assertThat(codes(pieces)).containsExactly("alike-neighbours");
    assertThat(codes(pieces.withOrigins(row -> Origin.independent(row).withGroup("t" + row / 10))))
        .isEmpty();
    assertThat(codes(pieces.withOrigins(row -> Origin.independent(row).asSerial()))).isEmpty();
  }

  @Test
  void testingOnTheRestOfShuffledOverlappingEpochsIsWarnedOf() {
    Epochs placed =
        epochs(Fixtures.normal(100, 4, 1), 4, row -> row % 2)
            .withOrigins(
                row ->
                    Origin.independent(row)
                        .withSpan(new Origin.Span("r", row * 37 % 100, row * 37 % 100 + 4)));
    assertThat(
            SimilarNeighbourCheck.of(
                placed, new Split(Vectors.range(0, 50), Vectors.range(50, 100)), false))
        .extracting(Caveat::code)
        .containsExactly("overlapping-test");
  }

  @Test
  void aFeatureThatGivesTheLabelAwayIsNamed() {
    Matrix noise = Fixtures.normal(80, 60, 1);
    // Codes that no threshold separates; a noisy level; and a muscle's power.
    List<Matrix> faults =
        List.of(
            Matrix.of(80, 60, (row, j) -> j == 14 ? row % 4 : noise.get(row, j)),
            Matrix.of(80, 60, (row, j) -> noise.get(row, j) + (j == 14 ? 12 * (row % 2) : 0)),
            Matrix.of(
                80, 60, (row, j) -> noise.get(row, j) * (j % 3 == 2 && row % 2 == 1 ? 20 : 1)));
    assertThat(faults)
        .allSatisfy(
            rows ->
                assertThat(
                        LabelLeakCheck.in(epochs(rows, 3, row -> row % 2)).orElseThrow().message())
                    .startsWith("'3' alone"));
    assertThat(LabelLeakCheck.in(epochs(Csv.shifted(80, 60, 12, 1), 3, row -> row % 2))).isEmpty();
  }

  @Test
  void subjectsWithARunInCommonAreDuplicates() {
    Matrix shared = Fixtures.normal(100, 6, 1);
    DuplicateSubjectCheck duplicates = new DuplicateSubjectCheck();
    List<Optional<Caveat>> found =
        IntStream.range(0, 3)
            .mapToObj(
                s ->
                    duplicates.check(
                        "S" + s,
                        overlaps(
                                epochs(
                                    Matrix.stack(
                                        List.of(
                                            Fixtures.normal(200, 6, 10 + s),
                                            s == 1 ? Fixtures.normal(100, 6, 2) : shared)),
                                    6,
                                    row -> row % 2))
                            .sketch()))
            .toList();
    assertThat(found.subList(0, 2)).allMatch(Optional::isEmpty);
    assertThat(found.get(2).orElseThrow().message()).contains("copies of those of subject S0");
  }

  @Test
  void windowsAreFoundBehindInventedPositionsAndWhenFlattened() {
    Matrix signal = Fixtures.normal(3, 20 * 44, 1);
    Matrix flat = Matrix.of(80, 96, (w, j) -> signal.get(j / 32, w / 4 * 44 + w % 4 * 4 + j % 32));
    assertThat(Splits.groups(overlaps(epochs(flat, 96, row -> row / 4 % 2)).epochs())).hasSize(20);
    Epochs spaced =
        windows(IntStream.range(0, 80).map(w -> w / 4 * 28 + w % 4 * 4).toArray())
            .withOrigins(
                row ->
                    Origin.independent(row)
                        .withSpan(new Origin.Span("r", 16L * row, 16L * row + 16)));
    assertThat(Splits.groups(overlaps(spaced).epochs())).hasSize(20);
  }

  @Test
  void pairsOfAlternatingClassesAreRunsAndSpoilAHoldoutsInterval() {
    Matrix trials =
        Fixtures.normal(100, 4, 1)
            .selectRows(IntStream.range(0, 200).map(row -> row / 2).toArray());
    Epochs pairs = epochs(trials.plus(0.3, Fixtures.normal(200, 4, 2)), 4, row -> row / 2 % 2);
    assertThat(codes(pairs)).containsExactly("alike-neighbours");
    Split halves = new Split(Vectors.range(0, 100), Vectors.range(100, 200));
    assertThat(SimilarNeighbourCheck.of(pairs, halves, false)).isEmpty();
    assertThat(SimilarNeighbourCheck.of(pairs, halves, true))
        .singleElement()
        .satisfies(caveat -> assertThat(caveat.message()).contains("too sure"));
  }

  @Test
  void aFeatureThatGivesOneClassAwayIsNamed() {
    Matrix noise = Fixtures.normal(90, 4, 1);
    Epochs three =
        Epochs.of(
            Matrix.of(90, 4, (row, j) -> j == 1 ? row % 3 / 2 : noise.get(row, j)),
            Layout.flat(4),
            IntStream.range(0, 90).map(row -> row % 3).toArray(),
            Layout.numbered(3));
    assertThat(LabelLeakCheck.in(three).orElseThrow().message()).startsWith("'2' alone");
  }
}
