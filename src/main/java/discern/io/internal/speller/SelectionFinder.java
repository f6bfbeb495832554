package discern.io.internal.speller;

import discern.config.InputException;
import discern.config.Settings;
import discern.data.internal.SpellerSelections;
import discern.io.DataFile;
import discern.io.internal.keys.SpellerKeys;
import discern.stats.internal.Median;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds a subject's selections and their targets, and refuses flashes that make none. */
public final class SelectionFinder {
  private static final int NONE = -1;

  private final String subject;
  private final Settings data;
  private final SpellerKeys keys;
  private final List<Flash> flashes;
  private final int targetClass;
  private final String targetName;
  private final CodeSets codes;
  private final List<List<Integer>> selections;

  /** The flashes that {@code idle: drop} leaves out. */
  private final BitSet idle = new BitSet();

  /** {@code flashes} are in the order of the subject's epochs. */
  public SelectionFinder(String subject, Settings data, List<Flash> flashes, List<String> classes) {
    this.subject = subject;
    this.data = data;
    this.keys = SpellerKeys.of(data).orElseThrow();
    this.flashes = flashes;
    if (classes.size() != 2) {
      throw refuse(
          "a speller needs two classes, non-target and target, but there are %d. See data.label and data.classes, or give data.targets."
              .formatted(classes.size()));
    }
    // Only one code of a set is the target. With two codes either class gives the same selections.
    this.targetClass = countOf(classes.get(0)) < countOf(classes.get(1)) ? 0 : 1;
    this.targetName = classes.get(targetClass);
    this.codes = new CodeSets(flashes, keys, this::refuse);
    this.selections =
        new FlashGroups(flashes, keys, some -> fault(some).isEmpty(), codes::allIn).selections();
    for (List<Integer> selection : selections) {
      fault(selection)
          .ifPresent(
              why -> {
                throw refuse(
                    "the selection of %d flashes that starts at %s %s"
                        .formatted(selection.size(), flashes.get(selection.get(0)).place(), why));
              });
      if (keys.dropsIdle() && selection.stream().noneMatch(this::isTarget)) {
        selection.forEach(idle::set);
      }
    }
    if (selections.stream().noneMatch(codes::allIn)) {
      throw refuse(
          "none of the %d selections has a flash of each of the %d codes; the longest has %d flashes. See speller.selection and speller.code."
              .formatted(
                  selections.size(),
                  codes.count(),
                  selections.stream().mapToInt(List::size).max().orElse(0)));
    }
    requireMoreThanLabels();
  }

  private InputException refuse(String cause) {
    return data.refuse(SpellerKeys.SPELLER, "subject " + DataFile.excerpt(subject) + ": " + cause);
  }

  private long countOf(String className) {
    return flashes.stream().filter(flash -> flash.className().equals(className)).count();
  }

  private boolean isTarget(int flash) {
    return flashes.get(flash).className().equals(targetName);
  }

  /** The labels themselves would pass for a speller with two codes. */
  private void requireMoreThanLabels() {
    long targetCodes =
        IntStream.range(0, flashes.size()).filter(this::isTarget).map(codes::of).distinct().count();
    long first = IntStream.range(0, flashes.size()).filter(i -> codes.of(i) == 0).count();
    if (codes.count() == 2
        && targetCodes == 1
        && 3 * Math.min(first, flashes.size() - first) < flashes.size()) {
      throw refuse(
          "the codes %s and %s only tell targets from non-targets. Name what flashed, such as the row or column, with speller.code."
              .formatted(codes.name(0), codes.name(1)));
    }
  }

  /** The code of a target flash in each set, or {@link #NONE}. */
  private int[] targets(List<Integer> selection) {
    int[] targets = new int[codes.sizes().size()];
    Arrays.fill(targets, NONE);
    for (int flash : selection) {
      if (isTarget(flash) && codes.of(flash) != CodeSets.MISSING) {
        targets[codes.setOf(codes.of(flash))] = codes.of(flash);
      }
    }
    return targets;
  }

  /** Why some flashes cannot be one selection, as the end of a sentence. */
  private Optional<String> fault(List<Integer> selection) {
    int[] targets = targets(selection);
    for (int flash : selection) {
      int code = codes.of(flash);
      if (code == CodeSets.MISSING || flashes.get(flash).className().isEmpty()) {
        continue;
      }
      int target = targets[codes.setOf(code)];
      if (isTarget(flash) && code != target) {
        return Optional.of(
            "has both %s and %s as targets in one set. See speller.selection; for rows and columns, give speller.sets."
                .formatted(codes.name(code), codes.name(target)));
      }
      if (!isTarget(flash) && code == target) {
        return Optional.of(
            "has the code %s both as a target and as a non-target. See speller.selection and speller.code."
                .formatted(codes.name(code)));
      }
    }
    long lacking = Arrays.stream(targets).filter(code -> code == NONE).count();
    return lacking > 0 && lacking < targets.length && codes.allIn(selection)
        ? Optional.of(
            "has a target in only %d of the %d sets. See speller.sets."
                .formatted(targets.length - lacking, targets.length))
        : Optional.empty();
  }

  /**
   * The subject's epochs that stay, which are all but those of idle selections that are dropped.
   */
  public int[] rows() {
    int[] kept = IntStream.range(0, flashes.size()).filter(i -> flashes.get(i).kept()).toArray();
    return IntStream.range(0, kept.length).filter(row -> !idle.get(kept[row])).toArray();
  }

  /** The selections, whose epochs are counted among the {@link #rows}. */
  public SpellerSelections selections() {
    int[] epochOf = epochOfEachFlash();
    List<SpellerSelections.Selection> counted = new ArrayList<>();
    for (int number = 0; number < selections.size(); number++) {
      List<Integer> own = selections.get(number);
      int[] targets = targets(own);
      if (codes.allIn(own) && targets[0] != NONE) {
        int[][] epochs = new int[codes.count()][];
        own.stream()
            .filter(i -> codes.of(i) != CodeSets.MISSING)
            .collect(Collectors.groupingBy(codes::of))
            .forEach(
                (code, its) -> epochs[code] = its.stream().mapToInt(i -> epochOf[i]).toArray());
        counted.add(new SpellerSelections.Selection(number, epochs, targets));
      }
    }
    IntSummaryStatistics rounds =
        counted.stream().mapToInt(SpellerSelections.Selection::rounds).summaryStatistics();
    return new SpellerSelections(
        counted,
        targetClass,
        new SpellerSelections.Census(
            codes.sizes(),
            selections.size(),
            counted.size(),
            counted.isEmpty() ? 0 : rounds.getMin(),
            counted.isEmpty() ? 0 : rounds.getMax(),
            flashes.size() - idle.cardinality(),
            (int) selections.stream().filter(own -> !idle.get(own.get(0))).count(),
            medianStep()));
  }

  /**
   * What scores select, in each selection that has a flash of every code.
   *
   * @param evidence for each of the {@link #rows}, the higher the more like a target
   */
  public List<Decision> decide(double[] evidence) {
    int[] epochOf = epochOfEachFlash();
    List<Decision> decisions = new ArrayList<>();
    for (int number = 0; number < selections.size(); number++) {
      List<Integer> own = selections.get(number);
      Map<Integer, Double> means =
          own.stream()
              .filter(
                  i -> codes.of(i) != CodeSets.MISSING && epochOf[i] != SpellerSelections.DROPPED)
              .collect(
                  Collectors.groupingBy(
                      codes::of,
                      TreeMap::new,
                      Collectors.averagingDouble(i -> evidence[epochOf[i]])));
      if (codes.allIn(own) && !means.isEmpty()) {
        List<String> selected =
            IntStream.range(0, codes.sizes().size())
                .mapToObj(
                    set ->
                        means.entrySet().stream()
                            .filter(code -> codes.setOf(code.getKey()) == set)
                            .max(Map.Entry.comparingByValue())
                            .map(best -> codes.name(best.getKey()))
                            .orElse("?"))
                .toList();
        decisions.add(
            new Decision(
                number,
                selected,
                Arrays.stream(targets(own))
                    .filter(code -> code != NONE)
                    .mapToObj(codes::name)
                    .toList()));
      }
    }
    return decisions;
  }

  /**
   * One selection, by its place among all from 0.
   *
   * @param selected in each set, the code with the highest mean score
   * @param target none if it is idle or has no labels
   */
  public record Decision(int number, List<String> selected, List<String> target) {}

  private int[] epochOfEachFlash() {
    int[] epochOf = new int[flashes.size()];
    for (int i = 0, next = 0; i < epochOf.length; i++) {
      epochOf[i] = flashes.get(i).kept() && !idle.get(i) ? next++ : SpellerSelections.DROPPED;
    }
    return epochOf;
  }

  /** The usual time from one flash of a selection to the next, to the microsecond. */
  private double medianStep() {
    double[] steps =
        selections.stream()
            .flatMapToDouble(
                own ->
                    IntStream.range(1, own.size())
                        .mapToDouble(
                            i ->
                                flashes.get(own.get(i)).onset()
                                    - flashes.get(own.get(i - 1)).onset()))
            .filter(step -> step > 0)
            .toArray();
    return Math.rint(1e6 * Median.of(steps)) / 1e6;
  }
}
