package discern.results.internal.inference;

import discern.results.Point;
import discern.results.Summary;
import discern.study.protocol.Design;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** All that the driver learns about one point. */
public record PointDigest(
    Point point,
    Design.Dependence dependence,
    List<Summary> summaries,
    List<Comparison> comparisons,
    List<SelectionAccuracy> selections)
    implements Serializable {
  /** A digest that as yet has no selections of a speller. */
  public PointDigest(
      Point point,
      Design.Dependence dependence,
      List<Summary> summaries,
      List<Comparison> comparisons) {
    this(point, dependence, summaries, comparisons, new ArrayList<>());
  }
}
