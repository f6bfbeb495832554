package discern.study.internal.audit;

import discern.data.Epochs;
import discern.data.Origin;
import discern.data.Splits;
import discern.data.internal.Caveat;
import discern.data.internal.LabelRuns;
import discern.io.Loaded;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds epochs that are copies of each other or share samples, although their files do not say so.
 * It records that in their {@link Origin}, so that splits keep them together. It acts on certain
 * evidence only; {@link SimilarNeighbourCheck} warns of the rest.
 */
public final class HiddenOverlapCheck {
  /** Stretches of overlapping epochs are groups if none has more than this share of the rows. */
  private static final double LARGEST_GROUP = 0.1;

  private static final String IGNORED =
      " 'shared: stated' takes them as independent, so the scores may be too high. Write 'shared: detected' under data.";

  private final boolean acts;
  private final DuplicateRowCheck copies;
  private final List<Caveat> caveats = new ArrayList<>();
  private Epochs epochs;

  /**
   * Examines the rows.
   *
   * @param acts whether to change the rows' origins, and not only to warn
   */
  public HiddenOverlapCheck(Loaded loaded, boolean acts) {
    this.acts = acts;
    this.epochs = loaded.epochs();
    // A filter's output depends on where the file begins, so a copied stretch is known by its raw
    // samples.
    boolean filtered =
        !loaded.prints().isEmpty()
            && Optional.ofNullable(epochs.origin(0).span())
                .filter(span -> span.reach() > 0)
                .isPresent();
    this.copies = new DuplicateRowCheck(filtered ? asRows(loaded.prints()) : epochs.features());
    groupCopies();
    groupOverlaps(loaded.prints());
    markFilterReach();
  }

  private static Matrix asRows(List<long[]> prints) {
    int length = prints.stream().mapToInt(own -> own.length).min().orElseThrow();
    return Matrix.of(prints.size(), length, (row, t) -> (double) prints.get(row)[t]);
  }

  public Epochs epochs() {
    return epochs;
  }

  public List<Caveat> caveats() {
    return caveats;
  }

  /** What {@link DuplicateSubjectCheck} compares. */
  public long[] sketch() {
    return copies.sketch();
  }

  /** The epochs of several subjects, with a row's copies in its group. */
  public static Epochs acrossSubjects(Epochs all) {
    return grouped(all, new DuplicateRowCheck(all.features()).originals()).orElse(all);
  }

  /** A hash of each distinct epoch; none if the values are so coarse that they repeat by chance. */
  public static long[] hashes(Epochs epochs) {
    return new DuplicateRowCheck(epochs.features()).telling().toArray();
  }

  /** The share of the declared test rows that are copies of training rows. */
  public double copiedTestShare() {
    int[] originals = copies.originals();
    return Arrays.stream(epochs.rowsWhere(row -> epochs.origin(row).heldOut()))
        .map(row -> epochs.origin(originals[row]).heldOut() ? 0 : 1)
        .average()
        .orElse(0);
  }

  private void groupCopies() {
    int[] originals = copies.originals();
    int[] later = epochs.rowsWhere(row -> originals[row] != row);
    grouped(epochs, originals)
        .ifPresent(
            marked ->
                found(
                    AuditWarning.DUPLICATE_ROWS,
                    marked,
                    "%s of %s epochs are exact copies of others, such as epoch %s of epoch %s (from 0). A copy in the training set gives its twin away."
                        .formatted(later.length, epochs.size(), later[0], originals[later[0]]),
                    " Copies are kept on one side of every split. Remove them from the files, or name their group with data.group."));
  }

  private void groupOverlaps(List<long[]> raw) {
    Epochs all = epochs;
    // Positions that show no overlap may have been invented.
    if (Splits.overlap(all)) {
      return;
    }
    int channels = all.layout().length() > 1 ? all.layout().channels() : 1;
    SharedSamples shared =
        new SharedSamples(
            raw.size() == all.size() ? raw : SharedSamples.prints(all, channels),
            channels,
            all.layout().length() == 1);
    int[] stretches = IntStream.range(0, all.size()).map(shared::stretchOf).toArray();
    Optional<Epochs> marked = grouped(all, stretches);
    if (marked.isEmpty()) {
      return;
    }
    int[] sizes = new int[all.size()];
    Arrays.stream(stretches).forEach(stretch -> sizes[stretch]++);
    String seen =
        "%s of %s epochs share samples exactly with others, as overlapping windows do. A window in the training set gives its neighbours away."
            .formatted(Arrays.stream(sizes).filter(size -> size > 1).sum(), all.size());
    if (Arrays.stream(sizes).allMatch(size -> size <= Math.max(1, LARGEST_GROUP * all.size()))) {
      found(
          AuditWarning.SHARED_SAMPLES,
          marked.get(),
          seen,
          " Those that overlap are kept on one side of every split. Name each window's trial with data.group.");
    } else {
      found(
          AuditWarning.SHARED_SAMPLES,
          with(
              all,
              row ->
                  all.origin(row).withSpan(shared.span(row, all.origin(row).subject())).asSerial()),
          seen,
          " Test sets are therefore contiguous, and training epochs that touch them are left out. If the windows come from trials, name those with data.group.");
    }
  }

  /** A filter makes neighbours alike, which pays only where they also have the same label. */
  private void markFilterReach() {
    Epochs all = epochs;
    int[] reached =
        Arrays.stream(LabelRuns.followers(all))
            .filter(row -> ringsInto(all.origin(row - 1).span(), all.origin(row).span()))
            .toArray();
    if (LabelRuns.occurAt(all, reached)) {
      found(
          AuditWarning.FILTER_REACH,
          with(all, row -> all.origin(row).withSpan(widened(all.origin(row).span())).asSerial()),
          "data.filter spreads each sample over the %s on either side, into the neighbouring epochs, and labels come in runs. A neighbour in the training set gives an epoch's label away."
              .formatted(Objects.requireNonNull(all.origin(reached[0]).span()).reach()),
          " Test sets are therefore contiguous, and training epochs within that reach of them are left out. Name the runs with data.group, or filter each epoch alone with the step band-pass.");
    }
  }

  private static boolean ringsInto(Origin.@Nullable Span before, Origin.@Nullable Span own) {
    return before != null
        && own != null
        && own.reach() > 0
        && before.recording().equals(own.recording())
        && own.start() < before.end() + own.reach()
        && before.start() < own.end() + own.reach();
  }

  private static Origin.@Nullable Span widened(Origin.@Nullable Span span) {
    return span == null
        ? null
        : new Origin.Span(span.recording(), span.start(), span.end() + span.reach());
  }

  private void found(AuditWarning kind, Epochs marked, String seen, String done) {
    caveats.add(acts ? kind.ofNewDefault(Caveat.Since.V0_2, seen + done) : kind.of(seen + IGNORED));
    epochs = acts ? marked : epochs;
  }

  /** The epochs with each row in the group of its partner; nothing if all are so already. */
  private static Optional<Epochs> grouped(Epochs epochs, int[] partners) {
    if (Vectors.isRange(partners) && partners[0] == 0) {
      return Optional.empty();
    }
    int[] leaders = new int[epochs.size()];
    for (int[] group : Splits.groups(epochs)) {
      Arrays.stream(group).forEach(row -> leaders[row] = group[0]);
    }
    boolean changed = false;
    for (int row = 0; row < leaders.length; row++) {
      int own = leader(leaders, row);
      int other = leader(leaders, partners[row]);
      leaders[Math.max(own, other)] = Math.min(own, other);
      changed |= own != other;
    }
    return changed
        ? Optional.of(
            with(epochs, row -> epochs.origin(row).withGroup("with epoch " + leader(leaders, row))))
        : Optional.empty();
  }

  private static int leader(int[] leaders, int row) {
    int at = row;
    while (leaders[at] != at) {
      leaders[at] = leaders[leaders[at]];
      at = leaders[at];
    }
    return at;
  }

  /** The epochs with other origins, which are made once. */
  public static Epochs with(Epochs epochs, IntFunction<Origin> origin) {
    return epochs.withOrigins(IntStream.range(0, epochs.size()).mapToObj(origin).toList()::get);
  }
}
