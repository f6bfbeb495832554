package discern.results.internal.inference;

import discern.results.Point;
import discern.results.Summary;
import discern.results.internal.ClassTally;
import discern.study.protocol.Design;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The summaries and comparisons of one point, which an executor sends to the driver. That of a
 * {@link WholeCurve} has comparisons only.
 *
 * @param tallies by pipeline
 */
public record ReducedPoint(
    Point point,
    Design.Dependence dependence,
    List<Summary> summaries,
    List<Comparison> comparisons,
    List<SelectionAccuracy> selections,
    Map<PermutationTest.Key, TestSets> testSets,
    Map<String, ClassTally> tallies)
    implements Serializable {
  /** A digest that as yet has no selections of a speller, and knows nothing of the test sets. */
  public ReducedPoint(
      Point point,
      Design.Dependence dependence,
      List<Summary> summaries,
      List<Comparison> comparisons) {
    this(
        point,
        dependence,
        summaries,
        comparisons,
        new ArrayList<>(),
        new HashMap<>(),
        new HashMap<>());
  }
}
