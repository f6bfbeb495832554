package discern.study.run;

import discern.data.Epochs;
import discern.data.internal.Caveat;
import discern.study.Cell;
import discern.study.internal.audit.AuditWarning;
import discern.study.protocol.SourceScope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Warns where pipelines learn from fewer or more sources than a reader of the study would think.
 */
final class SourceWarnings {
  /** Fewer test rows than these may be sorted by class by chance. */
  private static final int SORTED_BY_CHANCE = 16;

  private SourceWarnings() {}

  /** What the study's pipelines and protocol alone give cause for. */
  static List<Caveat> of(Cell cell) {
    List<Caveat> caveats = new ArrayList<>();
    cell.pipelines()
        .forEach(
            (name, pipeline) -> {
              if (pipeline.usesSources() && cell.sources() == SourceScope.NONE) {
                caveats.add(
                    AuditWarning.NO_SOURCES.of(
                        "the pipeline '%s' is made to learn from sources, but the protocol gives none, so it learns from its training set alone. Write 'sources: others' under a learning-curve, holdout or k-fold."
                            .formatted(name)));
              }
              if (pipeline.readsTestRows()) {
                caveats.add(
                    AuditWarning.LEARNS_FROM_TEST.of(
                        "the pipeline '%s' aligns the test epochs by their own mean, without their labels, as 'test-rows: true' asks. Its scores hold for a whole recording classified afterwards, not for use as the epochs come in."
                            .formatted(name)));
              }
            });
    return caveats;
  }

  /** Warns of pipelines that adapt to test rows which come class by class, and so not by time. */
  static List<Caveat> ofOrder(Cell cell, Epochs epochs, int[] test) {
    int[] labels = Arrays.stream(test).map(row -> epochs.labels()[row]).toArray();
    long runs =
        1 + IntStream.range(1, labels.length).filter(i -> labels[i] != labels[i - 1]).count();
    if (labels.length < SORTED_BY_CHANCE
        || runs == 1
        || runs > Arrays.stream(labels).distinct().count()) {
      return List.of();
    }
    return cell.pipelines().keySet().stream()
        .filter(name -> cell.pipeline(name).adapts())
        .map(
            name ->
                AuditWarning.LEARNS_FROM_TEST.of(
                    "the pipeline '%s' adapts to the test epochs in their order, but they are sorted by class, so its scores do not hold for live use. Give the epochs in order of time."
                        .formatted(name)))
        .toList();
  }

  /** A subject without sources is a mistake, unless it is that of one data set among several. */
  static Caveat none(Cell cell, String why, String remedy) {
    if (cell.otherDatasets().isEmpty()) {
      throw cell.protocolSettings()
          .refuse(SourceScope.KEY, "there are no sources, as " + why + ". " + remedy);
    }
    return AuditWarning.NO_SOURCES.of(
        why + ", so every pipeline learns from the subject's own trials alone.");
  }
}
