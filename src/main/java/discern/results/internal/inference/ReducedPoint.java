package discern.results.internal.inference;

import discern.results.Point;
import discern.results.Summary;
import discern.study.protocol.Design;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** The summaries and comparisons of one point, which an executor sends to the driver. */
public record ReducedPoint(
    Point point,
    Design.Dependence dependence,
    List<Summary> summaries,
    List<Comparison> comparisons,
    List<SelectionAccuracy> selections)
    implements Serializable {
  /** A digest that as yet has no selections of a speller. */
  public ReducedPoint(
      Point point,
      Design.Dependence dependence,
      List<Summary> summaries,
      List<Comparison> comparisons) {
    this(point, dependence, summaries, comparisons, new ArrayList<>());
  }
}
