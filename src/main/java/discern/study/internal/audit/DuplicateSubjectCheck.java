package discern.study.internal.audit;

import discern.data.internal.Caveat;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Finds subjects that have the same epochs. */
public final class DuplicateSubjectCheck {

  private final Map<Long, String> owners = new HashMap<>();

  /**
   * Takes note of a subject's {@link HiddenOverlapCheck#sketch}, and says if an earlier subject is
   * its twin.
   */
  public Optional<Caveat> meet(String subject, long[] sketch) {
    Map<String, Integer> shared = new TreeMap<>();
    for (long hash : sketch) {
      shared.merge(owners.computeIfAbsent(hash, first -> subject), 1, Integer::sum);
    }
    shared.remove(subject);
    return shared.entrySet().stream()
        .filter(twin -> twin.getValue() >= SharedHashCounts.LEAST_COPIED)
        .findFirst()
        .map(
            twin ->
                AuditWarning.DUPLICATE_SUBJECTS.of(
                    "%s of its epochs are exact copies of those of subject %s. One recording then counts as two subjects, and intervals over subjects are too narrow. Check the files, and leave one out with data.subjects."
                        .formatted(
                            twin.getValue() == sketch.length ? "all or most" : "some",
                            twin.getKey())));
  }
}
