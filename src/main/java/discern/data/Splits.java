package discern.data;

import discern.api.Supported;
import discern.data.internal.GroupFolds;
import discern.data.internal.TrialGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Splits that do not leak. The packets of a trial stay together, and so do the trials of a group.
 * Where epochs share samples, test sets are contiguous in time and the training epochs that touch
 * them are left out.
 */
@Supported
public final class Splits {
  private Splits() {}

  /** Whether any two trials share a sample. */
  public static boolean overlap(Epochs epochs) {
    return overlap(epochs, trials(epochs));
  }

  /** Whether test sets must be contiguous: rows are serial, or share samples across groups. */
  public static boolean needOrder(Epochs epochs) {
    return (epochs.size() > 0 && epochs.origin(0).serial()) || overlap(epochs, groups(epochs));
  }

  private static boolean overlap(Epochs epochs, List<int[]> parts) {
    record Piece(int part, Origin.Span span) {}
    Map<String, List<Piece>> pieces = new HashMap<>();
    for (int part = 0; part < parts.size(); part++) {
      for (int row : parts.get(part)) {
        Origin.Span span = epochs.origin(row).span();
        if (span != null) {
          pieces
              .computeIfAbsent(span.recording(), name -> new ArrayList<>())
              .add(new Piece(part, span));
        }
      }
    }
    for (List<Piece> recording : pieces.values()) {
      recording.sort(Comparator.comparingLong(piece -> piece.span.start()));
      Piece furthest = recording.get(0);
      for (Piece piece : recording) {
        if (piece.part != furthest.part && piece.span.start() < furthest.span.end()) {
          return true;
        }
        furthest = piece.span.end() > furthest.span.end() ? piece : furthest;
      }
    }
    return false;
  }

  /**
   * Tests on the given rows, and trains on all rows that share no trial, group or sample with them.
   */
  public static Split testingOn(Epochs epochs, int[] test) {
    return new Split(apartFrom(epochs, test), Arrays.stream(test).sorted().toArray());
  }

  /** The rows that share no trial, group or sample with the given ones. */
  public static int[] apartFrom(Epochs epochs, int[] rows) {
    BitSet trials = new BitSet();
    Set<String> groups = new HashSet<>();
    Map<String, NavigableMap<Long, Long>> endsByStart = new HashMap<>();
    for (int row : rows) {
      Origin origin = epochs.origin(row);
      trials.set(origin.trial());
      groups.add(origin.group());
      Origin.Span span = origin.span();
      if (span != null) {
        endsByStart
            .computeIfAbsent(span.recording(), name -> new TreeMap<>())
            .merge(span.start(), span.end(), Math::max);
      }
    }
    groups.remove("");
    for (NavigableMap<Long, Long> recording : endsByStart.values()) {
      long furthest = Long.MIN_VALUE;
      for (Map.Entry<Long, Long> span : recording.entrySet()) {
        furthest = Math.max(furthest, span.getValue());
        span.setValue(furthest);
      }
    }
    return epochs.rowsWhere(
        row -> {
          Origin origin = epochs.origin(row);
          return !trials.get(origin.trial())
              && !groups.contains(origin.group())
              && !touches(origin.span(), endsByStart);
        });
  }

  /** {@code endsByStart} gives the furthest end of the spans that start there or earlier. */
  private static boolean touches(
      Origin.@Nullable Span span, Map<String, NavigableMap<Long, Long>> endsByStart) {
    if (span == null || !endsByStart.containsKey(span.recording())) {
      return false;
    }
    Map.Entry<Long, Long> before = endsByStart.get(span.recording()).lowerEntry(span.end());
    return before != null && before.getValue() > span.start();
  }

  /**
   * Cross-validation folds of whole groups: stratified and shuffled, or contiguous where they
   * {@link #needOrder}. Contiguous folds start at group {@code offset} and wrap around.
   */
  public static List<Split> folds(
      Epochs epochs, int count, int offset, UniformRandomProvider random) {
    GroupFolds folds = new GroupFolds(epochs, count);
    return needOrder(epochs) ? folds.contiguous(offset) : folds.shuffled(random);
  }

  /**
   * Folds for choosing a setting within a training set. They depend on the rows alone, and are
   * fewer than {@code count} if the rarest class is in fewer groups, but at least two. Contiguous
   * folds are made class by class if none would otherwise have every class.
   */
  public static List<Split> innerFolds(Epochs epochs, int count) {
    int rarest = Arrays.stream(new TrialGroups(epochs).perClass()).min().orElse(0);
    int used = Math.max(2, Math.min(count, rarest));
    List<Split> folds = List.copyOf(folds(epochs, used, 0, RandomKey.of(0).stream()));
    boolean usable =
        folds.stream()
            .anyMatch(
                fold -> epochs.hasAllClasses(fold.train()) && epochs.hasAllClasses(fold.test()));
    return usable || !needOrder(epochs)
        ? folds
        : List.copyOf(new GroupFolds(epochs, used).contiguousByClass(0));
  }

  /**
   * The rows in a random order in which every beginning has the classes in nearly their overall
   * proportions, and has them all as soon as it is long enough.
   */
  public static int[] stratifiedOrder(int[] labels, int[] rows, UniformRandomProvider random) {
    List<int[]> members = GroupFolds.shuffledByClass(labels, rows, random);
    int[] taken = new int[members.size()];
    int[] order = new int[rows.length];
    for (int i = 0; i < order.length; i++) {
      int neediest = 0;
      double largest = Double.NEGATIVE_INFINITY;
      for (int k = 0; k < taken.length; k++) {
        double due = (i + 1.0) * members.get(k).length / rows.length - taken[k];
        double need = taken[k] == 0 ? due + rows.length : due;
        if (taken[k] < members.get(k).length && need > largest) {
          neediest = k;
          largest = need;
        }
      }
      order[i] = members.get(neediest)[taken[neediest]++];
    }
    return order;
  }

  /** The rows of each trial, in order of first appearance. */
  public static List<int[]> trials(Epochs epochs) {
    return rowsBy(epochs, Origin::trial);
  }

  /** The rows of each group, and of each trial that is in none, in order of first appearance. */
  public static List<int[]> groups(Epochs epochs) {
    return rowsBy(epochs, origin -> origin.group().isEmpty() ? origin.trial() : origin.group());
  }

  private static List<int[]> rowsBy(Epochs epochs, Function<Origin, Object> key) {
    Map<Object, IntStream.Builder> rows = new LinkedHashMap<>();
    for (int row = 0; row < epochs.size(); row++) {
      rows.computeIfAbsent(key.apply(epochs.origin(row)), own -> IntStream.builder()).add(row);
    }
    return rows.values().stream().map(builder -> builder.build().toArray()).toList();
  }
}
