package discern.model.internal;

import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.data.internal.Memo;
import discern.data.internal.SharedValues;
import discern.model.FitException;
import discern.model.Sources;
import discern.model.Stage;
import discern.model.Training;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The subjects or sessions that others may learn from, after some steps. Each step is fitted to
 * each source by itself, so nothing here depends on a target, and all targets share it.
 */
public final class SourceSubjects {
  /** How many sums make one of the next level. */
  private static final int BRANCHES = 6;

  /** The sums of more features than these would take more room than most subjects' rows. */
  private static final int MOST_SUMMED = 2048;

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
    final Memo<List<ClassPowers>> sums;
    final Memo<Sketch> sketches;
    final Memo<Object> summaries = new Memo<>();
    private final Object name;

    Roster(List<Subject> subjects, RandomKey key, SharedValues shared, Object name) {
      this.subjects = subjects;
      this.key = key;
      this.sums = new Memo<>(ClassPowers::bytes, shared);
      this.sketches = new Memo<>(sketch -> 0, shared);
      this.name = name;
    }

    /** Other executors know these sources by this text. */
    @Override
    public String toString() {
      return name.toString();
    }
  }

  /** The sources as they are read. Steps take their randomness from {@code key}. */
  public SourceSubjects(List<Subject> subjects, RandomKey key) {
    this(subjects, key, SharedValues.NONE, "");
  }

  /** Sources whose sums the executors share. The text of {@code name} must define them fully. */
  public SourceSubjects(List<Subject> subjects, RandomKey key, SharedValues shared, Object name) {
    this(new Roster(subjects, key, shared, name), List.of());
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

  /** Whether sums serve better than rows, given the rows less one for each class. */
  public static boolean sumsPay(long rows, int features) {
    return features <= MOST_SUMMED && rows >= features;
  }

  /**
   * The sources from one up to another, excluded.
   *
   * @param width the most sources that a block on its level of the tree has
   */
  public record Block(int from, int to, int width) implements Serializable {
    /** The blocks on the next level down. */
    private List<Block> parts() {
      int step = width / BRANCHES;
      return IntStream.iterate(from, start -> start < to, start -> start + step)
          .mapToObj(start -> new Block(start, Math.min(to, start + step), step))
          .toList();
    }

    private Stream<Block> below() {
      return width == 1
          ? Stream.empty()
          : parts().stream().flatMap(part -> Stream.concat(Stream.of(part), part.below()));
    }
  }

  private Block root() {
    int width = BRANCHES;
    while (width < count()) {
      width *= BRANCHES;
    }
    return new Block(0, count(), width);
  }

  /** All that {@link #sums} draws on. */
  public List<Block> blocks() {
    return root().below().toList();
  }

  /** Saves the other executors all that pooling would read a block's sources for. */
  public void share(Block block) {
    if (block.width == 1 && knownSketch(block.from).isEmpty()) {
      roster.sketches.share(key("sketch", block.from), () -> sketchOf(block.from));
    }
    roster.sums.share(key(block), () -> total(block));
  }

  /**
   * Sums that together are those of the chosen sources. They come from a fixed tree of blocks, so a
   * target needs only a few. The total less the target's own would need fewer still, but a target
   * with large artefacts would wipe out the others' digits.
   */
  public List<List<ClassPowers>> sums(BitSet chosen) {
    return cover(root(), chosen);
  }

  private List<List<ClassPowers>> cover(Block block, BitSet chosen) {
    List<Block> whole = new ArrayList<>();
    List<Block> broken = new ArrayList<>();
    for (Block part : block.parts()) {
      if (chosen.nextClearBit(part.from) >= part.to) {
        whole.add(part);
      } else if (part.width > 1) {
        broken.add(part);
      }
    }
    List<List<ClassPowers>> sums = new ArrayList<>(totals(whole));
    broken.forEach(part -> sums.addAll(cover(part, chosen)));
    return sums;
  }

  private List<List<ClassPowers>> totals(List<Block> blocks) {
    return roster.sums.each(blocks, this::key, this::total);
  }

  private List<ClassPowers> total(Block block) {
    return block.width == 1
        ? ClassPowers.of(rows(block.from))
        : ClassPowers.together(totals(block.parts()));
  }

  /** What a source's rows are like. {@code counts} are by class. */
  public record Sketch(Layout layout, List<String> covariates, int[] counts)
      implements Serializable {}

  public List<Sketch> sketches(List<Integer> subjects) {
    List<Sketch> known = subjects.stream().flatMap(source -> knownSketch(source).stream()).toList();
    return known.size() == subjects.size()
        ? known
        : roster.sketches.each(subjects, source -> key("sketch", source), this::sketchOf);
  }

  private Optional<Sketch> knownSketch(int source) {
    return Optional.ofNullable(stages.isEmpty() ? roster.subjects.get(source).sketch() : null);
  }

  private Sketch sketchOf(int source) {
    Epochs rows = rows(source);
    return new Sketch(rows.layout(), List.copyOf(rows.covariates().names()), rows.classCounts());
  }
}
