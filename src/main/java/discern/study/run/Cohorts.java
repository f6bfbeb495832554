package discern.study.run;

import discern.data.RandomKey;
import discern.data.internal.Memo;
import discern.study.Cell;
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
  private final Memo<SubjectProfile> profiles = new Memo<>();

  private final Map<Object, Cohort> known = new ConcurrentHashMap<>();

  private volatile @Nullable Latest latest;

  private record Latest(Cell cell, boolean named, Cohort cohort) {}

  AuditedEpochs read(Cell cell, String subject) {
    return recent.get(
        List.of(AuditedEpochs.keyOf(cell), subject), () -> AuditedEpochs.read(cell, subject));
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
      List<Object> reading = AuditedEpochs.keyOf(cell);
      String prefix = named ? cell.dataset().orElse("") + "/" : "";
      cell.subjects()
          .forEach(
              subject ->
                  members.add(
                      new Cohort.Member(
                          cell, subject, prefix + subject, List.of(reading, subject))));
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
    return known.computeIfAbsent(
        key, absent -> new Cohort(members, all, classes, this, RandomKey.of(target.seed())));
  }

  private SubjectProfile profile(Cohort.Member member) {
    return profiles.get(member.key(), () -> profileAnew(member));
  }

  private SubjectProfile profileAnew(Cohort.Member member) {
    return SubjectProfile.of(read(member.cell(), member.subject()));
  }
}
