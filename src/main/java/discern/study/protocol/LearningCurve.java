package discern.study.protocol;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.RandomKey;
import discern.data.Split;
import discern.data.Splits;
import discern.linalg.Vectors;
import discern.study.protocol.internal.SplitChoice;
import discern.study.protocol.internal.TestSeconds;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Training sets of growing size from one subject's trials. */
@AutoService(Plugin.class)
@Internal
public final class LearningCurve implements ProtocolPlugin {
  private enum Order {
    FIRST,
    RANDOM
  }

  private static final Parameter<List<Integer>> SIZES =
      Parameter.required(
          Protocol.TRAIN_SIZES.name(),
          Type.integer(0).distinctList(),
          "The subject's own training trials, all classes together. One size may be 0, with `sources` or for a method that needs no training.");
  private static final Parameter<Optional<Integer>> TEST_FROM =
      Parameter.optional(
          "test-from",
          Type.integer(1),
          "With `order: first`, tests every size on the trials from this one on, counted from 0, in place of the rest.");
  private static final Parameter<Order> ORDER =
      Parameter.withDefault(
          "order",
          Type.choice(Order.class),
          "first",
          "`first` trains on the first n and tests on the rest; `random` on nested stratified subsets, against one test set.");
  private static final Parameter<Node> REPETITIONS =
      PrecisionGoal.repetitions("20", "Random subsets per size.");
  private static final Parameter<TrialCount> TEST_SIZE =
      Parameter.withDefault(
          "test-size",
          TrialCount.TYPE,
          "0.2",
          "The test set of `random`: stratified, or the last trials where epochs overlap.");

  private static final Parameter<SplitMode> SPLIT =
      SplitMode.key(
          "The test set of `random`: `shuffled` is stratified, and `contiguous` the last trials. `auto` shuffles unless epochs share samples.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
        "learning-curve",
        "Training sets of growing size from a subject's trials.",
        SIZES,
        ORDER,
        REPETITIONS,
        TEST_SIZE,
        FixedSplits.PURGE,
        SPLIT,
        TEST_FROM,
        SourceScope.KEY,
        TestSeconds.KEY);
  }

  @Override
  public Resampling configure(Settings settings) {
    List<Integer> sizes = settings.get(SIZES);
    Design repeated =
        PrecisionGoal.design(
            settings, sizes, settings.get(REPETITIONS), Design.Dependence.FIXED_TEST_SET);
    if (settings.get(ORDER) == Order.RANDOM) {
      if (settings.has(TEST_FROM)) {
        throw settings.refuse(
            TEST_FROM, "order: random takes its test set from test-size and split.");
      }
      return new Subsets(settings, repeated);
    }
    if (settings.get(SPLIT) == SplitMode.SHUFFLED) {
      throw settings.refuse(SPLIT, "order: first shuffles nothing. Did you mean order: random?");
    }
    if (settings.has(TEST_SIZE) || (settings.has(REPETITIONS) && repeated.repetitions() > 1)) {
      throw settings.refuse(
          settings.has(TEST_SIZE) ? TEST_SIZE : REPETITIONS,
          "order: first makes one split per size and tests on the rest. Did you mean order: random?");
    }
    Design once = new Design(repeated.sizes(), 1, repeated.dependence());
    return settings.get(SPLIT).of((epochs, subject, key) -> first(settings, once, epochs, subject));
  }

  private static Resampling.Splitter first(
      Settings settings, Design design, Epochs epochs, String subject) {
    if (settings.get(TEST_FROM).isEmpty()) {
      return new Resampling.Splitter(
          fitting(settings, design, FixedSplits.mostFirst(epochs, settings), epochs, subject),
          (size, repetition) -> FixedSplits.first(epochs, size, settings));
    }
    int from = settings.get(TEST_FROM).orElseThrow();
    if (FixedSplits.declared(epochs).isPresent()) {
      throw settings.refuse(TEST_FROM, "data.test already gives the test set.");
    }
    if (from >= epochs.size()) {
      throw settings.refuse(
          TEST_FROM,
          "cannot test from trial %d on: subject %s has %d."
              .formatted(from, subject, epochs.size()));
    }
    // The test set gives way, so that every size up to 'from' can be trained on.
    int[] test = Splits.apartFrom(epochs, Vectors.range(0, from));
    if (test.length == 0) {
      throw settings.refuse(
          TEST_FROM,
          "every trial of subject %s from %d on shares samples or a group with an earlier one."
              .formatted(subject, from));
    }
    return new Resampling.Splitter(
        fitting(settings, design, from, epochs, subject),
        (size, repetition) -> new Split(Vectors.range(0, size), test));
  }

  @Override
  public String sentence(Usage usage) {
    String start =
        "At each training size (" + usage.sizes() + " trials), pipelines were trained on ";
    return switch (usage.values(ORDER)) {
      case "first" ->
          start
              + "a subject's first trials and tested on "
              + (usage.values(TEST_FROM).isEmpty()
                  ? FixedSplits.rest(usage)
                  : "those after the first "
                      + usage.values(TEST_FROM)
                      + " that share no samples with these")
              + ".";
      case "random" ->
          start
              + usage.repetitions()
              + " stratified random subsets of a subject's trials, nested across sizes"
              + PrecisionGoal.words(usage, REPETITIONS)
              + ", and tested on "
              + (usage.hasDeclaredTestSet() ? FixedSplits.rest(usage) : "one held-out set")
              + ".";
      default -> usage.plainSentence();
    };
  }

  private record Subsets(Settings settings, Design design) implements Resampling, SplitChoice {
    @Override
    public Splitter plan(Epochs epochs, String subject, RandomKey key) {
      return random(settings, design, epochs, subject, key);
    }

    @Override
    public boolean keepsOrder() {
      return settings.get(SPLIT).keepsOrder();
    }

    @Override
    public String describe(Epochs epochs) {
      if (FixedSplits.declared(epochs).isPresent()) {
        return "";
      }
      return settings.get(SPLIT).testsOnTheLast(epochs)
          ? "that set was the subject's last trials"
          : "that set was a stratified random draw";
    }
  }

  private static Resampling.Splitter random(
      Settings settings, Design design, Epochs epochs, String subject, RandomKey key) {
    Optional<Split> declared = FixedSplits.declared(epochs);
    if (declared.isPresent() && settings.has(TEST_SIZE)) {
      throw settings.refuse(TEST_SIZE, "data.test already gives the test set.");
    }
    Split pool =
        declared.orElseGet(() -> Splits.testingOn(epochs, testSet(settings, epochs, subject, key)));
    return new Resampling.Splitter(
        fitting(settings, design, pool.train().length, epochs, subject),
        (size, repetition) -> {
          // One order per repetition, whatever the size, makes the subsets nested.
          int[] order =
              Splits.stratifiedOrder(epochs.labels(), pool.train(), key.and(repetition).stream());
          return new Split(Arrays.stream(order, 0, size).sorted().toArray(), pool.test());
        });
  }

  private static int[] testSet(Settings settings, Epochs epochs, String subject, RandomKey key) {
    int all = epochs.size();
    int size = settings.get(TEST_SIZE).of(all);
    if (size < 1 || size >= all) {
      throw settings.refuse(
          TEST_SIZE, "cannot test on %d trials: subject %s has %d.".formatted(size, subject, all));
    }
    return settings.get(SPLIT).testSet(epochs, size, key);
  }

  private static Design fitting(
      Settings settings, Design design, int most, Epochs epochs, String subject) {
    int largest = Collections.max(design.sizes());
    if (largest > 0) {
      FixedSplits.requireEnough(settings, SIZES, largest, most, epochs, subject);
    }
    return design;
  }
}
