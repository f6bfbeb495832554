package discern.model.internal;

import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.data.internal.Memo;
import discern.model.FitException;
import discern.model.Sources;
import discern.model.Stage;
import discern.model.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The subjects or sessions that others may learn from, after some steps. Each step is fitted to
 * each source by itself, so nothing here depends on a target, and all targets share it.
 */
public final class SourceSubjects {
  /** How many sums make one of the next level. */
  private static final int BRANCHES = 6;

  private final Roster roster;
  private final List<Stage> stages;
  private final List<String> definitions;

  /**
   * One subject or session.
   *
   * @param rows reads its epochs, whose subject and trial numbers no other source has
   * @param sketch of those epochs, if it is known without reading them
   */
  public record Subject(String name, Supplier<Epochs> rows, @Nullable Sketch sketch) {
    public Subject(String name, Supplier<Epochs> rows) {
      this(name, rows, null);
    }
  }

  /** The sources, and what has been computed of them after any steps. Compared by identity. */
  private static final class Roster {
    final List<Subject> subjects;
    final RandomKey key;
    final Memo<Epochs> rows =
        new Memo<>(epochs -> (long) epochs.features().data().length * Double.BYTES);
    final Memo<List<ClassPowers>> sums = new Memo<>(ClassPowers::bytes);
    final Memo<Object> summaries = new Memo<>();

    Roster(List<Subject> subjects, RandomKey key) {
      this.subjects = subjects;
      this.key = key;
    }
  }

  /** The sources as they are read. Steps take their randomness from {@code key}. */
  public SourceSubjects(List<Subject> subjects, RandomKey key) {
    this(new Roster(subjects, key), List.of());
  }

  private SourceSubjects(Roster roster, List<Stage> stages) {
    this.roster = roster;
    this.stages = stages;
    this.definitions = stages.stream().map(Stage::definition).toList();
  }

  public SourceSubjects after(List<Stage> more) {
    return new SourceSubjects(roster, Stream.concat(stages.stream(), more.stream()).toList());
  }

  public int count() {
    return roster.subjects.size();
  }

  public String name(int source) {
    return roster.subjects.get(source).name();
  }

  /** A key that no other sources, and no other steps, have. */
  public Object key(Object... what) {
    return List.of(roster, definitions, List.of(what));
  }

  public Epochs rows(int source) {
    return roster.rows.get(key(source), () -> prepare(source));
  }

  private Epochs prepare(int source) {
    Epochs rows = roster.subjects.get(source).rows().get();
    for (Stage stage : stages) {
      rows = on(source, rows, training -> stage.fit(training).output().epochs());
    }
    return rows;
  }

  /** The summaries of those of the sources that have every class. */
  public <S> List<S> summaries(List<Integer> subjects, String what, Function<Training, S> summary) {
    return roster
        .summaries
        .each(subjects, source -> key(what, source), source -> summaryOf(source, summary))
        .stream()
        .flatMap(SourceSubjects::<S>present)
        .toList();
  }

  /** Whether a source gets one of the {@link #summaries}. */
  public boolean hasEveryClass(int source) {
    return hasEveryClass(rows(source));
  }

  private static boolean hasEveryClass(Epochs rows) {
    return Arrays.stream(rows.classCounts()).allMatch(count -> count > 0);
  }

  private <S> Optional<S> summaryOf(int source, Function<Training, S> summary) {
    Epochs rows = rows(source);
    return hasEveryClass(rows) ? Optional.of(on(source, rows, summary)) : Optional.empty();
  }

  @SuppressWarnings("unchecked") // One key stands for one function.
  private static <S> Stream<S> present(Object summary) {
    return ((Optional<S>) summary).stream();
  }

  private <T> T on(int source, Epochs rows, Function<Training, T> work) {
    try {
      return work.apply(Sources.keyed(rows, roster.key.and(name(source))));
    } catch (FitException e) {
      throw new FitException("in the source " + name(source) + ", " + e.getMessage());
    }
  }

  /** The sources from one up to another, excluded. */
  private record Range(int from, int to) {}

  /**
   * Sums that together are those of the chosen sources. They come from a fixed tree of blocks, so a
   * target needs only a few. The total less the target's own would need fewer still, but a target
   * with large artefacts would wipe out the others' digits.
   */
  public List<List<ClassPowers>> sums(BitSet chosen) {
    int width = 1;
    while (width * BRANCHES < count()) {
      width *= BRANCHES;
    }
    return cover(new Range(0, count()), width, chosen);
  }

  private List<List<ClassPowers>> cover(Range range, int width, BitSet chosen) {
    List<Range> whole = new ArrayList<>();
    List<Range> broken = new ArrayList<>();
    for (int from = range.from; from < range.to; from += width) {
      Range part = new Range(from, Math.min(range.to, from + width));
      if (chosen.nextClearBit(part.from) >= part.to) {
        whole.add(part);
      } else if (width > 1) {
        broken.add(part);
      }
    }
    List<List<ClassPowers>> sums =
        new ArrayList<>(
            roster.sums.each(whole, part -> key(part, width), part -> total(part, width, chosen)));
    broken.forEach(part -> sums.addAll(cover(part, width / BRANCHES, chosen)));
    return sums;
  }

  private List<ClassPowers> total(Range block, int width, BitSet chosen) {
    return width == 1
        ? ClassPowers.of(rows(block.from))
        : ClassPowers.together(cover(block, width / BRANCHES, chosen));
  }

  /** What a source's rows are like. {@code counts} are by class. */
  public record Sketch(Layout layout, List<String> covariates, int[] counts) {}

  public List<Sketch> sketches(List<Integer> subjects) {
    return roster.summaries.each(subjects, source -> key("sketch", source), this::sketchOf).stream()
        .map(Sketch.class::cast)
        .toList();
  }

  private Sketch sketchOf(int source) {
    Sketch known = roster.subjects.get(source).sketch();
    if (known != null && stages.isEmpty()) {
      return known;
    }
    Epochs rows = rows(source);
    return new Sketch(rows.layout(), rows.covariates().names(), rows.classCounts());
  }
}
