package discern.results.internal.inference;

import discern.study.Cell;
import discern.study.metric.Scale;
import discern.study.protocol.SourceScope;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The pipelines of a cell in which one subject's trials help to train another's rule. The subjects'
 * scores are then dependent, and get the correction for folds.
 *
 * @param bases each measure's basis, which decides that correction
 */
public record MutualTraining(Set<String> pipelines, Map<String, Scale.Basis> bases) {
  static MutualTraining of(Cell cell, List<String> classes) {
    Map<String, Scale.Basis> bases = new HashMap<>();
    cell.measures(classes).forEach(m -> bases.put(m.column(), m.scale().basis()));
    return new MutualTraining(pipelinesOf(cell), bases);
  }

  /**
   * All under leave-one-out by subject; with the other subjects as sources, those that use them.
   */
  public static Set<String> pipelinesOf(Cell cell) {
    return cell.pipelines().keySet().stream()
        .filter(
            name ->
                cell.protocol().crossesSubjects()
                    || (cell.sources() == SourceScope.OTHERS && cell.pipeline(name).usesSources()))
        .collect(Collectors.toSet());
  }

  /** The test of a pair's differences, one for each subject. */
  Function<double[], PairedDifference> test(Comparison pair) {
    Scale.Basis basis = bases.get(pair.measure());
    return basis != null && (pipelines.contains(pair.a()) || pipelines.contains(pair.b()))
        ? differences -> PairedDifference.acrossFolds(differences, basis)
        : PairedDifference::acrossSubjects;
  }
}
