package discern.study.run;

import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Origin;
import discern.data.RandomKey;
import discern.data.Split;
import discern.data.Splits;
import discern.data.internal.Caveat;
import discern.model.Sources;
import discern.model.Stage;
import discern.model.internal.SourceSubjects;
import discern.study.Cell;
import discern.study.internal.audit.AuditWarning;
import discern.study.internal.audit.HiddenOverlapCheck;
import discern.study.protocol.Resampling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Splits a subject's last session, and offers those before it as sources. */
final class EarlierSessions implements AvailableSources {
  private final Cell cell;
  private final String subject;
  private final int[] targetRows;
  private final Sources sources;
  private final SourceSubjects subjects;
  private final SessionOrder order;

  EarlierSessions(Cell cell, String subject, SubjectData data) {
    this.cell = cell;
    this.subject = subject;
    Epochs all = data.loaded().epochs();
    this.order =
        SessionOrder.of(
            Arrays.stream(all.rowsWhere(row -> !all.origin(row).heldOut()))
                .mapToObj(row -> all.origin(row).session())
                .distinct()
                .toList());
    String last = order.last();
    this.targetRows =
        all.rowsWhere(row -> all.origin(row).heldOut() || all.origin(row).session().equals(last));
    this.subjects =
        (SourceSubjects)
            data.derived()
                .get(List.of("sessions", cell.seed()), () -> subjects(all, order.names()));
    BitSet every = new BitSet();
    every.set(0, subjects.count());

    this.sources = new Sources(subjects, every, all.size(), data.derived());
  }

  /** An earlier epoch that is tied to one of the last session, as a copy is, stays out. */
  private SourceSubjects subjects(Epochs all, List<String> sessions) {
    int[] earlier = Splits.apartFrom(all, targetRows);
    List<SourceSubjects.Subject> found = new ArrayList<>();
    for (String session : sessions) {
      int[] rows =
          Arrays.stream(earlier).filter(row -> all.origin(row).session().equals(session)).toArray();
      String name = subject + ", session " + session;
      if (rows.length > 0) {
        found.add(
            new SourceSubjects.Subject(
                name,
                () ->
                    HiddenOverlapCheck.with(
                        all.select(rows),
                        row -> {
                          Origin own = all.origin(rows[row]);
                          return Cohort.inSource(name, own.trial(), own, own.serial());
                        })));
      }
    }
    return new SourceSubjects(found, RandomKey.of(cell.seed()).and("sources"));
  }

  @Override
  public Sources sources(List<Stage> fixedStages) {
    return sources.after(fixedStages);
  }

  @Override
  public Resampling.Splitter splitter(
      Epochs epochs, Function<Epochs, Resampling.Splitter> protocol) {
    Resampling.Splitter within;
    try {
      within = protocol.apply(Epochs.concatenate(List.of(epochs.select(targetRows))));
    } catch (InputException e) {
      throw new InputException(
          e.getMessage() + " With 'sources: sessions', only the last session is split.");
    }
    return new Resampling.Splitter(
        within.design(),
        (size, repetition) -> {
          Split split = within.splits().at(size, repetition);
          return new Split(amongAll(split.train()), amongAll(split.test()));
        });
  }

  private int[] amongAll(int[] rows) {
    return Arrays.stream(rows).map(row -> targetRows[row]).toArray();
  }

  @Override
  public List<Caveat> review() {
    if (subjects.count() == 0) {
      return List.of(
          SourceWarnings.none(
              cell,
              "subject " + subject + " has no earlier session",
              "Put {session} in data.files or, for a simulation, give data.sessions. If only some subjects have none, choose the others with data.subjects."));
    }
    List<Caveat> caveats = new ArrayList<>();
    if (!order.isStated()) {
      caveats.add(
          AuditWarning.SESSION_ORDER.of(
              "the sessions' names do not say which came first, so they were taken in the order %s, and '%s' was tested. If that is not their order in time, number them."
                  .formatted(String.join(", ", order.names()), order.last())));
    }
    incomplete().ifPresent(caveats::add);
    return caveats;
  }

  private Optional<Caveat> incomplete() {
    List<String> pipelines =
        cell.pipelines().keySet().stream()
            .filter(name -> cell.pipeline(name).keepsSourcesApart())
            .toList();
    List<String> lacking =
        IntStream.range(0, pipelines.isEmpty() ? 0 : subjects.count())
            .filter(source -> !subjects.hasEveryClass(source))
            .mapToObj(subjects::name)
            .toList();
    return lacking.isEmpty()
        ? Optional.empty()
        : Optional.of(
            AuditWarning.INCOMPLETE_SOURCE.of(
                "%s of its %s sources lack a class (%s), and are left out by %s. Only pool-subjects can use such a source."
                    .formatted(
                        lacking.size(),
                        subjects.count(),
                        String.join("; ", lacking),
                        String.join(", ", pipelines))));
  }
}
