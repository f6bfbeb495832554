package discern.study.run;

import discern.data.internal.Caveat;
import discern.study.Cell;
import discern.study.internal.audit.AuditWarning;
import discern.study.protocol.SourceScope;
import java.util.ArrayList;
import java.util.List;

/**
 * Warns where pipelines learn from fewer or more sources than a reader of the study would think.
 */
final class SourceWarnings {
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
