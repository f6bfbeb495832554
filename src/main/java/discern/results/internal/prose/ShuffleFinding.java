package discern.results.internal.prose;

import discern.results.Point;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.PermutationTest;
import discern.results.internal.inference.SettingResults;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The permutation tests of one measure, in a sentence. */
final class ShuffleFinding {
  private ShuffleFinding() {}

  static Optional<String> sentence(Inferences inferences, String measure) {
    Set<Point> settings =
        inferences.settings().stream().map(SettingResults::point).collect(Collectors.toSet());
    List<PermutationTest> tests =
        inferences.permutationTests().stream()
            .filter(
                test ->
                    test.measure().equals(measure)
                        && settings.contains(test.point())
                        && !Double.isNaN(test.pValue()))
            .toList();
    if (tests.isEmpty()) {
      return Optional.empty();
    }
    PermutationTest least =
        Collections.min(tests, Comparator.comparingDouble(PermutationTest::pValue));
    return Optional.of(
        "Against %s of the labels, %s of %s of %s reach an unadjusted p of 0.05 or less; the smallest, %s, is that of %s, whose shuffles score %s."
            .formatted(
                Words.count(least.shuffles(), "shuffle"),
                Words.whole((double) tests.stream().filter(test -> test.pValue() <= 0.05).count()),
                Words.count(tests.size(), "mean"),
                Words.measure(inferences.plan(), least.measure()),
                Words.p(least.pValue()),
                least.pipeline(),
                Words.score(least.nullMean())));
  }
}
