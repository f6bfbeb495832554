package discern.study.run;

import discern.data.internal.Caveat;
import discern.io.DataKeys;
import discern.study.Cell;
import discern.study.StudyKeys;
import discern.study.internal.audit.AuditWarning;
import discern.study.internal.audit.SharedHashCounts;
import discern.study.protocol.SourceScope;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds a recording that is in two data sets, which a meta-analysis would count twice. */
final class CrossDatasetDuplicateCheck {

  private final Map<Object, Owner> byOrigin = new HashMap<>();
  private final Map<Long, Owner> byHash = new HashMap<>();

  private record Owner(String dataset, String subject) {}

  /** Takes note of a subject, and says if an earlier data set has its files, draws or epochs. */
  Optional<Caveat> check(Cell cell, Survey survey) {
    if (cell.dataset().isEmpty()) {
      return Optional.empty();
    }
    Owner own = new Owner(cell.dataset().orElseThrow(), survey.subject());
    return Stream.concat(
            Stream.of(byOrigin.computeIfAbsent(origin(cell, survey), first -> own)),
            SharedHashCounts.enter(byHash, own, survey.audit().sketch()).keySet().stream())
        .filter(other -> !other.dataset().equals(own.dataset()))
        .findFirst()
        .map(
            other ->
                AuditWarning.DUPLICATE_SUBJECTS.of(
                    "the data set '%s' has the same data%s. meta_analysis/ counts them twice, so its combined p-values are too small. To compare two preparations of one recording, use a grid."
                        .formatted(
                            other.dataset(),
                            other.subject().equals(own.subject())
                                ? ""
                                : ", as its subject " + other.subject())));
  }

  /** Equal for one recording however it is prepared, and for the same draws. */
  private static List<Object> origin(Cell cell, Survey survey) {
    if (cell.source().isSimulated()) {
      return List.of(cell.source().definition(), cell.seed(), survey.subject());
    }
    if (cell.sources() == SourceScope.DATASETS) {
      // The survey has the files of all data sets, and the sources are searched for copies anyway.
      return List.of(cell.dataset(), survey.subject());
    }
    boolean sharesFiles =
        cell.settings().get(StudyKeys.DATA).get(DataKeys.SUBJECT.name()).isPresent();
    return List.of(Set.copyOf(survey.hashes().values()), sharesFiles ? survey.subject() : "");
  }
}
