package discern.results.state;

import discern.api.Internal;
import discern.config.Node;
import discern.config.YamlReader;
import discern.data.internal.Caveat;
import discern.results.ResultFolder;
import discern.study.StudyFile;
import discern.study.internal.Defaults;
import discern.study.internal.audit.AuditWarning;
import java.util.List;
import java.util.Optional;

/**
 * Decides which release's default values a result folder runs with, from its stored studies. A
 * folder of release 0.1.0 uses the current defaults as long as they change none of its rows, and
 * otherwise those of 0.1.0.
 */
@Internal
public final class KeptDefaults {
  private final ResultFolder folder;
  private final Optional<Defaults> settled;
  private final boolean open;

  /** {@code stored} is the manifest, if the folder has rows. */
  public KeptDefaults(ResultFolder folder, Optional<Manifest> stored) {
    this.folder = folder;
    List<Manifest.StoredStudy> studies = stored.map(Manifest::studies).orElse(List.of());
    Optional<Defaults> latest =
        studies.stream()
            .findFirst()
            .map(study -> of((Node.Mapping) YamlReader.file(study.yaml(), ResultFolder.STUDY)));
    // That release did not store a study's folder.
    this.open =
        latest.equals(Optional.of(Defaults.CURRENT))
            && studies.stream().anyMatch(study -> study.folder() == null);
    this.settled = open ? Optional.empty() : latest;
  }

  /** Whether it is yet to be seen if the current defaults change this folder's rows. */
  public boolean isOpen() {
    return open;
  }

  /**
   * A study as this folder runs it, or a refusal if it asks for other defaults than the rows have.
   */
  public StudyFile applyTo(StudyFile study) {
    return settled.map(own -> with(own, study)).orElse(study);
  }

  /** A stored study as it made its rows. */
  public StudyFile asStored(StudyFile study) {
    return settled.equals(Optional.of(Defaults.CURRENT))
        ? study
        : written(Defaults.FIRST_RELEASE, study);
  }

  /** A study with some defaults, or a refusal if it asks for others. */
  public StudyFile with(Defaults defaults, StudyFile study) {
    if (of(study.root()) == defaults) {
      return study;
    }
    Optional<Node> asked = study.root().get(Defaults.KEY.name());
    if (asked.isPresent()) {
      throw asked
          .get()
          .place()
          .refuse(
              "the results in %s were made with 'defaults: %s'. Undo the change, or name another folder with --out."
                  .formatted(folder.root(), defaults.word()));
    }
    return written(defaults, study);
  }

  private static StudyFile written(Defaults defaults, StudyFile study) {
    return study.set(Defaults.KEY.name() + "=" + defaults.word());
  }

  private static Defaults of(Node.Mapping study) {
    return study
        .get(Defaults.KEY.name())
        .flatMap(Defaults.KEY.type().parser())
        .orElse(Defaults.CURRENT);
  }

  /** Warns if a study runs with other defaults than it asked for. */
  public static Optional<Caveat> caveat(StudyFile asked, StudyFile run) {
    return of(run.root()) == of(asked.root())
        ? Optional.empty()
        : Optional.of(
            AuditWarning.OLD_DEFAULTS.of(
                "these results were begun with the defaults of release 0.1.0, which let faults through that discern now prevents. Rows of two meanings must not mix, so the run keeps them, written as 'defaults: 0.1.0' in the folder's study.yaml. To use the current ones, name another folder with --out."));
  }
}
