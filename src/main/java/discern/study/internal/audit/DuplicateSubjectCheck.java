package discern.study.internal.audit;

import discern.data.internal.Caveat;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Finds subjects that have the same epochs. */
public final class DuplicateSubjectCheck {

  private final Map<Long, String> owners = new HashMap<>();

  /**
   * Enters a subject's {@link HiddenOverlapCheck#sketch}, and warns if it copies an earlier one.
   */
  public Optional<Caveat> check(String subject, long[] sketch) {
    return SharedHashCounts.enter(owners, subject, sketch).entrySet().stream()
        .min(Map.Entry.comparingByKey())
        .map(
            copied ->
                AuditWarning.DUPLICATE_SUBJECTS.of(
                    "%s of its epochs are exact copies of those of subject %s. One recording then counts as two subjects, and intervals over subjects are too narrow. Check the files, and leave one out with data.subjects."
                        .formatted(
                            copied.getValue() == sketch.length ? "all or most" : "some",
                            copied.getKey())));
  }
}
