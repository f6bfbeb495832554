package discern.data;

import static org.assertj.core.api.Assertions.assertThat;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.UniformRandomProvider;

class SplitsTest {
  private static final int TRIALS = 40;

  /** Trials of 1 to 3 packets that start 10 samples apart in two recordings. */
  private static Epochs packets(int longest, long seed) {
    UniformRandomProvider random = RandomKey.of(seed).stream();
    List<Origin> origins = new ArrayList<>();
    IntStream.Builder labels = IntStream.builder();
    for (int trial = 0; trial < TRIALS; trial++) {
      long start = 10 * (trial % 25);
      Origin.Span span =
          new Origin.Span("run " + trial / 25, start, start + 1 + random.nextInt(longest));
      int label = random.nextInt(3);
      for (int packet = random.nextInt(3); packet >= 0; packet--) {
        origins.add(new Origin(trial, packet, "", "", span, false));
        labels.add(label);
      }
    }
    Matrix none = Matrix.zeros(origins.size(), 1);
    return Epochs.of(none, Layout.flat(1), labels.build().toArray(), Layout.numbered(3))
        .withOrigins(origins::get);
  }

  private static boolean share(Origin a, Origin b) {
    return a.trial() == b.trial()
        || (a.span().recording().equals(b.span().recording())
            && Math.max(a.span().start(), b.span().start())
                < Math.min(a.span().end(), b.span().end()));
  }

  @Property(seed = "1")
  void foldsTestEachRowOnceAndTrainOnExactlyThoseThatShareNothing(
      @ForAll @IntRange(min = 1, max = 60) int longest,
      @ForAll @IntRange(min = 2, max = TRIALS) int count,
      @ForAll @IntRange(max = TRIALS) int offset,
      @ForAll long seed) {
    Epochs epochs = packets(longest, seed);
    for (List<Split> folds :
        List.of(
            Splits.folds(epochs, count, offset, RandomKey.of(seed).stream()),
            Splits.innerFolds(epochs, count))) {
      assertThat(folds.stream().flatMapToInt(fold -> Arrays.stream(fold.test())).sorted().toArray())
          .isEqualTo(Vectors.range(0, epochs.size()));
      for (Split fold : folds) {
        List<Origin> tested = Arrays.stream(fold.test()).mapToObj(epochs::origin).toList();
        assertThat(tested).isNotEmpty();
        assertThat(fold.train())
            .isEqualTo(
                epochs.rowsWhere(
                    row -> tested.stream().noneMatch(other -> share(epochs.origin(row), other))));
        assertThat(epochs.selectTrials(tested.stream().mapToInt(Origin::trial).toArray()).size())
            .isEqualTo(tested.size());
      }
    }
  }

  @Property(seed = "1")
  void foldsOfOverlappingEpochsAreContiguous(@ForAll @IntRange(min = 2, max = 9) int count) {
    Epochs epochs = packets(30, count);
    assertThat(Splits.folds(epochs, count, 0, RandomKey.of(1).stream()))
        .hasSize(count)
        .allMatch(fold -> Vectors.isRange(fold.test()));
  }

  @Property(seed = "1")
  void foldsOfEpochsThatOnlyTouchAreStratified(
      @ForAll @IntRange(min = 2, max = 9) int count, @ForAll long seed) {
    Epochs epochs = packets(10, seed);
    List<Split> folds = Splits.folds(epochs, count, 0, RandomKey.of(seed).stream());
    for (int label = 0; label < 3; label++) {
      int wanted = label;
      IntSummaryStatistics trials =
          folds.stream()
              .map(fold -> epochs.select(fold.test()))
              .map(test -> test.select(test.rowsWhere(row -> test.labels()[row] == wanted)))
              .mapToInt(own -> Splits.trials(own).size())
              .summaryStatistics();
      assertThat(trials.getMax() - trials.getMin()).isLessThanOrEqualTo(1);
    }
  }

  @Property(seed = "1")
  void everyBeginningOfAStratifiedOrderHasTheClassesInProportion(
      @ForAll @IntRange(min = 1, max = 59) int targets) {
    int[] labels = IntStream.range(0, 60).map(row -> row < targets ? 1 : 0).toArray();
    int[] order =
        Splits.stratifiedOrder(labels, Vectors.range(0, 60), RandomKey.of(targets).stream());
    assertThat(order).containsExactlyInAnyOrder(Vectors.range(0, 60));
    for (int size = 2; size <= 60; size++) {
      int found = Arrays.stream(order, 0, size).map(row -> labels[row]).sum();
      assertThat(found).isBetween(1, size - 1);
      assertThat(Math.abs(found - size * targets / 60.0)).isLessThan(1);
    }
  }
}
