package discern.study.run;

import discern.data.Epochs;
import discern.data.Origin;
import discern.data.internal.Acquisition;
import discern.data.internal.Caveat;
import discern.data.internal.InputTrial;
import discern.data.internal.Memo;
import discern.data.internal.SpellerSelections;
import discern.data.internal.Stimuli;
import discern.io.Loaded;
import discern.model.FixedStep;
import discern.model.Pool;
import discern.model.Stage;
import discern.model.Transform;
import discern.study.Cell;
import discern.study.internal.audit.HiddenOverlapCheck;
import discern.study.protocol.internal.TestSeconds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A subject's epochs, read once, and what steps that learn nothing make of them. */
final class SubjectData {

  private final Cell cell;
  private final List<String> subjects;
  private final Function<String, AuditedEpochs> reader;
  private final Memo<Object> derived = new Memo<>();
  private final Memo<Pool> prepared = new Memo<>(Pool::mostBytes);
  private final Map<String, Own> owns = new HashMap<>();
  private @Nullable Loaded loaded;
  private @Nullable Pool unprepared;

  /** What was found in one subject's files. */
  record Own(
      Map<String, Integer> dropped,
      List<Caveat> caveats,
      long[] sketch,
      boolean newDefault,
      Optional<SpellerSelections> selections,
      List<InputTrial> inputs,
      List<Acquisition> acquisitions) {}

  /** The epochs of one subject or, for a protocol that crosses them, of several in order. */
  SubjectData(Cell cell, List<String> subjects, Function<String, AuditedEpochs> reader) {
    this.reader = reader;
    this.cell = cell;
    this.subjects = subjects;
  }

  static String keyOf(List<Stage> stages) {
    return stages.stream().map(Stage::definition).collect(Collectors.joining(", "));
  }

  synchronized Loaded loaded() {
    if (loaded == null) {
      List<Loaded> parts = subjects.stream().map(this::audited).toList();
      loaded = parts.size() == 1 ? parts.get(0) : joined(parts);
    }
    return loaded;
  }

  synchronized Own own(String subject) {
    loaded();
    return Objects.requireNonNull(owns.get(subject), subject);
  }

  private Loaded audited(String subject) {
    AuditedEpochs audited = reader.apply(subject);
    owns.put(subject, audited.own());
    return audited.loaded();
  }

  /** What holds for all of this subject's training sets. */
  Memo<Object> derived() {
    return derived;
  }

  /** Groups are each subject's own, but rows that are copies are tied across subjects too. */
  private Epochs tied(Epochs all) {
    boolean serial = all.rowsWhere(row -> all.origin(row).serial()).length > 0;
    Epochs apart =
        HiddenOverlapCheck.with(
            all,
            row -> {
              Origin own = serial ? all.origin(row).asSerial() : all.origin(row);
              return own.withGroup(Cohort.groupOf(own.subject(), own));
            });
    return cell.source().detectsSharing() ? HiddenOverlapCheck.acrossSubjects(apart) : apart;
  }

  private Loaded joined(List<Loaded> parts) {
    Map<String, String> hashes = new TreeMap<>();
    Map<String, Integer> dropped = new TreeMap<>();
    Epochs first = parts.get(0).epochs();
    List<Epochs> alike = new ArrayList<>();
    for (int s = 0; s < parts.size(); s++) {
      Loaded part = parts.get(s);
      Optional<Epochs> epochs = part.epochs().like(first);
      if (epochs.isEmpty() || !Stimuli.agree(first.classes(), part.epochs().classes())) {
        throw cell.protocolSettings()
            .refuse(
                "subjects %s and %s differ in channels, sample rate, epoch length or classes, or in their stimuli, so one cannot be trained on for the other."
                    .formatted(subjects.get(0), subjects.get(s)));
      }
      alike.add(epochs.get());
      hashes.putAll(part.hashes());
      part.dropped().forEach((reason, count) -> dropped.merge(reason, count, Integer::sum));
    }
    return new Loaded(tied(Epochs.concatenate(alike)), hashes, dropped);
  }

  /** The epochs after fixed steps. */
  Pool after(List<Stage> stages) {
    return stages.isEmpty() ? unprepared() : prepared.get(keyOf(stages), () -> prepare(stages));
  }

  /** The epochs' first seconds, after the same transforms as the whole epochs get. */
  Pool after(List<Stage> stages, TestSeconds test) {
    return prepared.get(
        List.of(keyOf(stages), test.seconds()),
        () -> {
          if (stages.isEmpty()) {
            return new Pool(test.shorten(unprepared().epochs()));
          }
          List<Stage> before = stages.subList(0, stages.size() - 1);
          FixedStep step = (FixedStep) stages.get(before.size()).step();
          Transform transform = step.forLayout(after(before).epochs().layout());
          return new Pool(Transform.blindly(transform, after(before, test).epochs()));
        });
  }

  private synchronized Pool unprepared() {
    if (unprepared == null) {
      unprepared = new Pool(loaded().epochs());
    }
    return unprepared;
  }

  private Pool prepare(List<Stage> stages) {
    Epochs input = after(stages.subList(0, stages.size() - 1)).epochs();
    FixedStep step = (FixedStep) stages.get(stages.size() - 1).step();
    return new Pool(Transform.blindly(step.forLayout(input.layout()), input));
  }
}
