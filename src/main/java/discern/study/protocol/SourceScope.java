package discern.study.protocol;

import discern.api.Internal;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;

/**
 * Whose data a pipeline may learn from besides its training set: the values of {@code
 * protocol.sources}.
 */
@Internal
public enum SourceScope {
  NONE,
  OTHERS,
  SESSIONS,
  DATASETS;

  public static final Parameter<SourceScope> KEY =
      Parameter.withDefault(
          "sources",
          Type.choice(SourceScope.class),
          "none",
          "What transfer pipelines also learn from: all `others` subjects, the subject's earlier `sessions` (only its last is then split), or the subjects of the other `datasets`.");

  /** Whether a subject's rows depend on other subjects' files. */
  public boolean areSubjects() {
    return this == OTHERS || this == DATASETS;
  }

  /** That of a protocol as written. A plug-in's own key of this name means something else. */
  public static SourceScope of(ProtocolPlugin plugin, Settings settings) {
    return settings.has(KEY) && plugin.declaration().parameters().contains(KEY)
        ? settings.get(KEY)
        : NONE;
  }
}
