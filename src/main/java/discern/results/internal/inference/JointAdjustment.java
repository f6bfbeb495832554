package discern.results.internal.inference;

import discern.results.internal.Groups;
import discern.stats.PairedTests;
import discern.stats.internal.MaxT;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Adjusts a family of tests for their number, allowing for their correlation.
 *
 * <p>Tests on the same kind and number of units are adjusted together, by {@link MaxT}. If a family
 * has several such groups, each gets a share of the level in proportion to its size.
 */
public final class JointAdjustment {
  private JointAdjustment() {}

  /**
   * The adjusted p-values. Each lies between the test's own and Holm's, which also gives those that
   * are too small for the draws to resolve. A test without a p-value keeps its NaN.
   */
  public static double[] pValues(List<PairedDifference> family) {
    double[] adjusted =
        PairedTests.holm(family.stream().mapToDouble(PairedDifference::pValue).toArray());
    List<Integer> tested =
        IntStream.range(0, family.size()).filter(i -> !Double.isNaN(adjusted[i])).boxed().toList();
    for (List<Integer> group : Groups.by(tested, i -> unitsOf(family.get(i)))) {
      List<PairedDifference> tests = group.stream().map(family::get).toList();
      if (!areJoint(tests)) {
        continue;
      }
      double[] joint =
          MaxT.adjusted(
              tests.stream().map(JointAdjustment::values).toList(),
              tests.stream().anyMatch(PairedDifference::isBySigns)
                  ? MaxT.Draws.SIGNS
                  : MaxT.Draws.ROTATIONS);
      for (int i = 0; i < joint.length; i++) {
        double p = Math.max(tests.get(i).pValue(), joint[i] * tested.size() / tests.size());
        adjusted[group.get(i)] = Math.min(adjusted[group.get(i)], p);
      }
    }
    return adjusted;
  }

  /** The p-value that one of these tests would have to get below, with more units. */
  static double levelOfEach(List<PairedDifference> family) {
    double independent = 0;
    for (List<PairedDifference> tests : Groups.by(family, JointAdjustment::unitsOf)) {
      independent +=
          areJoint(tests)
              ? Comparison.LEVEL
                  / MaxT.levelOfEach(
                      tests.stream().map(PairedDifference::byUnit).toList(), Comparison.LEVEL)
              : tests.size();
    }
    return Comparison.LEVEL / Math.max(1, independent);
  }

  private static Object unitsOf(PairedDifference test) {
    return List.of(test.unit(), test.byUnit().length);
  }

  /** Two units say nothing of a correlation. */
  private static boolean areJoint(List<PairedDifference> tests) {
    return tests.size() > 1 && tests.get(0).byUnit().length > 2;
  }

  private static double[] values(PairedDifference test) {
    return switch (test.method()) {
      case PairedDifference.SIGN_FLIP -> test.byUnit();
      case PairedDifference.WILCOXON -> signedRanks(test.byUnit());
      default -> MaxT.withPValue(test.byUnit(), test.pValue(), test.estimate().mean());
    };
  }

  /** As in Wilcoxon's test, zeros have no rank and ties share their mean rank. */
  private static double[] signedRanks(double[] values) {
    double[] sizes = Arrays.stream(values).map(Math::abs).filter(x -> x > 0).sorted().toArray();
    return Arrays.stream(values)
        .map(
            value -> {
              int first = Arrays.binarySearch(sizes, Math.abs(value));
              int last = first;
              while (first > 0 && sizes[first - 1] == sizes[last]) {
                first--;
              }
              while (last >= 0 && last + 1 < sizes.length && sizes[last + 1] == sizes[first]) {
                last++;
              }
              return first < 0 ? 0 : Math.copySign((first + last) / 2.0 + 1, value);
            })
        .toArray();
  }
}
