package discern.model.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.linalg.Matrix;
import discern.model.FourthPowers;
import discern.model.Moments;
import discern.model.Training;
import discern.testing.Fixtures;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SourceSubjectsTest {
  private static Epochs subject(int number, long seed) {
    Epochs rows = Fixtures.blobs(1 + number % 5, Layout.flat(3), 2, 1, seed + number);
    Matrix shifted =
        Matrix.of(rows.size(), 3, (row, j) -> j == 2 ? 0.1 : rows.features().get(row, j) + number);
    return rows.withFeatures(shifted, rows.layout())
        .withCovariates(
            new Covariates(List.of("z"), Fixtures.normal(rows.size(), 1, seed - number)));
  }

  private static SourceSubjects subjects(int count, IntFunction<Epochs> rows) {
    return new SourceSubjects(
        IntStream.range(0, count)
            .mapToObj(d -> new SourceSubjects.Subject("" + d, () -> rows.apply(d)))
            .toList(),
        RandomKey.of(0));
  }

  @Property(tries = 40, seed = "16")
  void theSumsOfAnySourcesAreThoseOfTheirRows(
      @ForAll @IntRange(min = 3, max = 50) int count, @ForAll @IntRange(max = 1000) int seed) {
    BitSet chosen = new BitSet();
    chosen.set(0, count);
    chosen.clear(seed % count);
    chosen.clear(seed / 7 % count);
    List<ClassPowers> merged =
        ClassPowers.together(subjects(count, d -> subject(d, seed)).sums(chosen));
    Epochs all = Epochs.concatenate(chosen.stream().mapToObj(d -> subject(d, seed)).toList());
    Moments expected = Moments.of(all.joint(), all.labels(), 2);
    Moments actual = ClassPowers.moments(merged, label -> true);
    assertThat(actual.counts()).isEqualTo(expected.counts());
    Fixtures.assertClose(actual.means(), expected.means(), 1e-12);
    Fixtures.assertClose(actual.scatter(), expected.scatter(), 1e-12);
    assertThat(actual.scatter().get(2, 2)).isZero();
    double fourthPowers = FourthPowers.of(Training.of(all));
    assertThat(merged.get(0).fourthPowers() + merged.get(1).fourthPowers())
        .isCloseTo(fourthPowers, within(1e-11 * fourthPowers));
  }

  @Test
  void allTargetsTogetherReadEachSourceOnceAndNeedFewSumsEach() {
    AtomicInteger reads = new AtomicInteger();
    SourceSubjects subjects = subjects(200, d -> subject(d, reads.incrementAndGet()));
    IntStream.range(0, 200)
        .parallel()
        .forEach(
            target -> {
              BitSet others = new BitSet();
              others.set(0, 200);
              others.clear(target);
              assertThat(subjects.sums(others)).hasSizeLessThanOrEqualTo(15);
            });
    assertThat(reads).hasValue(200);
  }
}
