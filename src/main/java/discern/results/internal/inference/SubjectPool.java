package discern.results.internal.inference;

import discern.results.Point;
import discern.results.internal.Groups;
import java.util.List;
import java.util.Map;

/**
 * What it takes to compare the pipelines of a cell across its subjects.
 *
 * @param places each subject's index in {@link PairedDifference#byUnit}, the same in all cells of a
 *     data set
 */
record SubjectPool(Map<String, Integer> places, MutualTraining crossed) {
  /** One comparison for each measure and pair, from those within the subjects. */
  List<Comparison> comparisons(Point point, List<Comparison> ofSubjects) {
    return Groups.by(ofSubjects, Comparison::pair).stream()
        .map(own -> Comparison.pooled(point, own, places, crossed.test(own.get(0))))
        .toList();
  }
}
