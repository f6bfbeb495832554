package discern.study.run;

import discern.data.RandomKey;
import discern.data.internal.Memo;
import discern.data.internal.SharedValues;
import discern.study.Cell;
import discern.study.StudyKeys;
import discern.study.protocol.SourceScope;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The cohorts that one JVM's tasks have needed, and what has been computed of their members. */
final class Cohorts {
  private final Memo<AuditedEpochs> recent = new Memo<>(AuditedEpochs::bytes);
  private final SharedValues shared;
  private final Memo<SubjectProfile> profiles;
  private final Map<Object, Map<String, String>> hashes = new ConcurrentHashMap<>();

  private final Map<Object, Cohort> known = new ConcurrentHashMap<>();

  private volatile @Nullable Latest latest;

  private record Latest(Cell cell, boolean named, Cohort cohort) {}

  Cohorts(SharedValues shared) {
    this.shared = shared;
    this.profiles = new Memo<>(profile -> 0, shared);
  }

  SharedValues shared() {
    return shared;
  }

  private static Object keyOf(Cell cell, String subject) {
    return List.of(AuditedEpochs.keyOf(cell), subject);
  }

  AuditedEpochs read(Cell cell, String subject) {
    AuditedEpochs read = recent.get(keyOf(cell, subject), () -> AuditedEpochs.read(cell, subject));
    requireUnchanged(cell, subject, read.loaded().hashes());
    return read;
  }

  /** A subject's profile, sums and epochs may come from different readings of its files. */
  private void requireUnchanged(Cell cell, String subject, Map<String, String> now) {
    if (!hashes.computeIfAbsent(keyOf(cell, subject), key -> now).equals(now)) {
      throw cell.settings()
          .refuse(
              StudyKeys.DATA,
              "the files of subject %s have changed during the run, or differ between the machines."
                  .formatted(subject));
    }
  }

  void shareProfile(Cell cell, String subject) {
    profiles.share(keyOf(cell, subject), () -> SubjectProfile.of(read(cell, subject)));
  }

  /** The subjects of a cell. */
  Cohort ofSubjects(Cell cell) {
    return ofCell(cell, false, () -> of(cell, List.of(cell), false));
  }

  /**
   * A cell's subjects with their sources: under {@code datasets}, those of all data sets at its
   * place in the grid.
   */
  Cohort ofSources(Cell cell) {
    if (cell.sources() != SourceScope.DATASETS) {
      return ofSubjects(cell);
    }
    return ofCell(
        cell,
        true,
        () -> {
          List<Cell> all = new ArrayList<>(cell.otherDatasets());
          all.add(cell);
          all.sort(Comparator.comparing(own -> own.dataset().orElse("")));
          return of(cell, all, true);
        });
  }

  /** Listing the members for each of them would be quadratic. */
  @SuppressWarnings("ReferenceEquality") // A study makes each of its cells once.
  private Cohort ofCell(Cell cell, boolean named, Supplier<Cohort> finder) {
    Latest own = latest;
    if (own == null || own.cell != cell || own.named != named) {
      own = new Latest(cell, named, finder.get());
      latest = own;
    }
    return own.cohort;
  }

  private Cohort of(Cell target, List<Cell> cells, boolean named) {
    List<Cohort.Member> members = new ArrayList<>();
    for (Cell cell : cells) {

      String prefix = named ? cell.dataset().orElse("") + "/" : "";
      cell.subjects()
          .forEach(
              subject ->
                  members.add(
                      new Cohort.Member(cell, subject, prefix + subject, keyOf(cell, subject))));
    }
    // Data sets may list the same classes in different orders, and each target needs its own.
    List<String> classes =
        profile(members.stream().filter(m -> m.isOf(target)).findFirst().orElseThrow())
            .first()
            .classes();
    Object key =
        List.of(
            members.stream().map(m -> List.of(m.name(), m.key())).toList(), classes, target.seed());
    Cohort cohort = known.get(key);
    if (cohort != null) {
      return cohort;
    }
    List<SubjectProfile> all = profiles.each(members, Cohort.Member::key, this::profileAnew);
    for (int m = 0; m < members.size(); m++) {
      requireUnchanged(members.get(m).cell(), members.get(m).subject(), all.get(m).hashes());
    }
    return known.computeIfAbsent(
        key, absent -> new Cohort(members, all, classes, this, RandomKey.of(target.seed()), key));
  }

  private SubjectProfile profile(Cohort.Member member) {
    return profiles.get(member.key(), () -> profileAnew(member));
  }

  private SubjectProfile profileAnew(Cohort.Member member) {
    return SubjectProfile.of(read(member.cell(), member.subject()));
  }
}
