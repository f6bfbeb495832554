package discern.results.state;

import discern.api.Internal;
import discern.config.Node;
import discern.config.YamlReader;
import discern.data.internal.Caveat;
import discern.results.ResultFolder;
import discern.study.StudyFile;
import discern.study.internal.Defaults;
import discern.study.internal.audit.AuditWarning;
import discern.study.internal.audit.SubjectAudit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decides which release's default values a result folder runs with, from its stored studies. A
 * folder of an earlier release uses the current defaults as long as they change none of its rows,
 * and otherwise those of that release.
 */
@Internal
public final class KeptDefaults {
  private final ResultFolder folder;

  /** Null if the folder has no rows. */
  private final @Nullable Defaults own;

  private final boolean open;

  /** Whether an earlier release stored 'defaults: current', by which it meant its own. */
  private final boolean wroteCurrent;

  /** {@code stored} is the manifest, if the folder has rows. */
  public KeptDefaults(ResultFolder folder, Optional<Manifest> stored) {
    this.folder = folder;
    List<Manifest.StoredStudy> studies = stored.map(Manifest::studies).orElse(List.of());
    this.own =
        studies.stream()
            .map(
                study ->
                    stated(study)
                        .filter(named -> named != Defaults.CURRENT)
                        .orElse(currentWhenStored(study)))
            .max(Comparator.naturalOrder())
            .orElse(null);
    this.open = own != null && stated(studies.get(0)).orElse(Defaults.CURRENT) != own;
    this.wroteCurrent =
        studies.stream()
            .anyMatch(
                study -> study.release() == null && stated(study).orElse(null) == Defaults.CURRENT);
  }

  /** Release 0.1.0 stored neither a study's folder nor its own name, and 0.2.0 only the folder. */
  private static Defaults currentWhenStored(Manifest.StoredStudy study) {
    return study.folder() == null
        ? Defaults.FIRST_RELEASE
        : study.release() == null ? Defaults.SECOND_RELEASE : Defaults.CURRENT;
  }

  private static Optional<Defaults> stated(Manifest.StoredStudy study) {
    return stated((Node.Mapping) YamlReader.file(study.yaml(), ResultFolder.STUDY));
  }

  /** Whether it is yet to be seen if the current defaults change this folder's rows. */
  public boolean isOpen() {
    return open;
  }

  /**
   * A study as this folder runs it, or a refusal if it asks for other defaults than the rows have.
   */
  public StudyFile applyTo(StudyFile study) {
    return own == null || (open && of(study.root()).compareTo(own) < 0) ? study : with(own, study);
  }

  /** A study with the defaults of this folder's rows, or a refusal if it asks for others. */
  public StudyFile with(StudyFile study) {
    return own == null ? study : with(own, study);
  }

  /** Whether the defaults of this folder's rows would have read or split a subject otherwise. */
  public boolean differFor(SubjectAudit audit) {
    return own == Defaults.FIRST_RELEASE
        ? audit.usesNewDefault()
        : audit.caveats().stream().anyMatch(caveat -> caveat.since() == Caveat.Since.V0_3);
  }

  /** A stored study as it made its rows. */
  public StudyFile asStored(StudyFile study) {
    return own == null || own == Defaults.CURRENT ? study : written(own, study);
  }

  /** A study with some defaults, or a refusal if it asks for others. */
  public StudyFile with(Defaults defaults, StudyFile study) {
    if (of(study.root()) == defaults) {
      return study;
    }
    Optional<Node> asked = study.root().get(Defaults.KEY.name());
    if (asked.isPresent() && !(wroteCurrent && of(study.root()) == Defaults.CURRENT)) {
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
    return stated(study).orElse(Defaults.CURRENT);
  }

  private static Optional<Defaults> stated(Node.Mapping study) {
    return study.get(Defaults.KEY.name()).flatMap(Defaults.KEY.type().parser());
  }

  /** Warns if a study runs with other defaults than it asked for. */
  public static Optional<Caveat> caveat(StudyFile asked, StudyFile run) {
    return of(run.root()) == of(asked.root())
        ? Optional.empty()
        : Optional.of(
            AuditWarning.OLD_DEFAULTS.of(
                "these results were begun with the defaults of release %s, which let faults through that discern now prevents. Rows of two meanings must not mix, so the run keeps them, written as 'defaults: %<s' in the folder's study.yaml. To use the current ones, name another folder with --out."
                    .formatted(of(run.root()).word())));
  }
}
