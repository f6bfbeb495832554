package discern.model.internal;

import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.model.FitException;
import discern.model.Sources;
import discern.model.Stage;
import discern.model.Training;
import discern.model.Transform;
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
   * @param rows reads its epochs, whose subject and trial numbers no other donor has
   * @param sketch of those epochs, if it is known without reading them
   */
  public record Donor(String name, Supplier<Epochs> rows, @Nullable Sketch sketch) {
    public Donor(String name, Supplier<Epochs> rows) {
      this(name, rows, null);
    }
  }

  /** Compared by identity. */
  private static final class Roster {
    final List<Donor> donors;
    final SharedWork work;
    final RandomKey key;

    Roster(List<Donor> donors, SharedWork work, RandomKey key) {
      this.donors = donors;
      this.work = work;
      this.key = key;
    }
  }

  /** The donors as they are read. Steps take their randomness from {@code key}. */
  public SourceSubjects(List<Donor> donors, SharedWork work, RandomKey key) {
    this(new Roster(donors, work, key), List.of());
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
    return roster.donors.size();
  }

  public String name(int donor) {
    return roster.donors.get(donor).name();
  }

  /** A key that no other donors, and no other steps, have. */
  public Object key(Object... what) {
    return List.of(roster, definitions, List.of(what));
  }

  public Epochs rows(int donor) {
    return roster.work.rows.get(key(donor), () -> prepare(donor));
  }

  private Epochs prepare(int donor) {
    Epochs rows = roster.donors.get(donor).rows().get();
    for (Stage stage : stages) {
      Epochs input = rows;
      rows = on(donor, input, training -> Transform.blindly(stage.transform(training), input));
    }
    return rows;
  }

  /** The summaries of those of the donors that have every class. */
  public <S> List<S> summaries(List<Integer> donors, String what, Function<Training, S> summary) {
    return roster
        .work
        .summaries
        .each(donors, donor -> key(what, donor), donor -> summaryOf(donor, summary))
        .stream()
        .flatMap(SourceSubjects::<S>present)
        .toList();
  }

  /** Whether a donor gets one of the {@link #summaries}. */
  public boolean hasEveryClass(int donor) {
    return hasEveryClass(rows(donor));
  }

  private static boolean hasEveryClass(Epochs rows) {
    return Arrays.stream(rows.classCounts()).allMatch(count -> count > 0);
  }

  private <S> Optional<S> summaryOf(int donor, Function<Training, S> summary) {
    Epochs rows = rows(donor);
    return hasEveryClass(rows) ? Optional.of(on(donor, rows, summary)) : Optional.empty();
  }

  @SuppressWarnings("unchecked") // One key stands for one function.
  private static <S> Stream<S> present(Object summary) {
    return ((Optional<S>) summary).stream();
  }

  private <T> T on(int donor, Epochs rows, Function<Training, T> work) {
    try {
      return work.apply(Sources.keyed(rows, roster.key.and(name(donor))));
    } catch (FitException e) {
      throw new FitException("in the source " + name(donor) + ", " + e.getMessage());
    }
  }

  /** The donors from one up to another, excluded. */
  private record Range(int from, int to) {}

  /**
   * Sums that together are those of the chosen donors. They come from a fixed tree of blocks, so a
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
            width == 1
                ? roster.work.singles.each(whole, this::key, one -> ClassPowers.of(rows(one.from)))
                : roster.work.blocks.each(whole, this::key, block -> total(block, width, chosen)));
    broken.forEach(part -> sums.addAll(cover(part, width / BRANCHES, chosen)));
    return sums;
  }

  private List<ClassPowers> total(Range block, int width, BitSet chosen) {
    return ClassPowers.together(cover(block, width / BRANCHES, chosen));
  }

  /** What a donor's rows are like. {@code counts} are by class. */
  public record Sketch(Layout layout, List<String> covariates, int[] counts) {}

  public List<Sketch> sketches(List<Integer> donors) {
    return roster
        .work
        .summaries
        .each(donors, donor -> key("sketch", donor), this::sketchOf)
        .stream()
        .map(Sketch.class::cast)
        .toList();
  }

  private Sketch sketchOf(int donor) {
    Sketch known = roster.donors.get(donor).sketch();
    if (known != null && stages.isEmpty()) {
      return known;
    }
    Epochs rows = rows(donor);
    return new Sketch(rows.layout(), rows.covariates().names(), rows.classCounts());
  }
}
