package discern.study.run;

import discern.data.Epochs;
import discern.data.internal.Caveat;
import discern.model.Pipeline;
import discern.model.Sources;
import discern.model.Stage;
import discern.model.Training;
import discern.study.Cell;
import discern.study.protocol.Resampling;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The other subjects or earlier sessions that one subject's fits may learn from, besides its own
 * training rows.
 */
interface AvailableSources {
  /** What {@code protocol.sources} offers a subject. */
  static AvailableSources of(Cell cell, String subject, SubjectData data, Cohorts cohorts) {
    return switch (cell.sources()) {
      case NONE -> fixedStages -> Sources.NONE;
      case SESSIONS -> new EarlierSessions(cell, subject, data);
      case OTHERS, DATASETS -> new OtherSubjects(cell, subject, data, cohorts);
    };
  }

  /** The sources, after a pipeline's leading steps. */
  Sources sources(List<Stage> fixedStages);

  /** The steps that bring the subject's epochs to where a pipeline's learning part begins. */
  default List<Stage> preparation(Pipeline pipeline) {
    return pipeline.fixedStages();
  }

  /** The splits of the subject's epochs, given how the protocol splits any. */
  default Resampling.Splitter splitter(
      Epochs epochs, Function<Epochs, Resampling.Splitter> protocol) {
    return protocol.apply(epochs);
  }

  /** The training set, from the subject's own part of it. */
  default Training training(Training own, Pipeline pipeline) {
    return sources(pipeline.fixedStages()).offerTo(own);
  }

  /** The trials that every training set has beyond the subject's own. */
  default int addedTrials() {
    return 0;
  }

  /** The SHA-256 of all files that the rows depend on, given those of the subject's own. */
  default Map<String, String> hashes(Map<String, String> own) {
    return own;
  }

  /** What there is to warn of. It refuses what no fit could get round. */
  default List<Caveat> review() {
    return List.of();
  }
}
