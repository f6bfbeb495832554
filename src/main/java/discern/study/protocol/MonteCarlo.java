package discern.study.protocol;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.study.protocol.internal.TestSeconds;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Draws a new training set for every repetition.
 *
 * @param testSize if absent, linear rules are scored exactly where the population allows it
 * @param commonDraws whether a repetition has the same random numbers at every size
 */
@Internal
public record MonteCarlo(Design design, Optional<Integer> testSize, boolean commonDraws)
    implements Protocol {
  /** The test epochs drawn for a rule that cannot be scored exactly. */
  public static final int DEFAULT_TEST_SIZE = 1000;

  /** With draws of its own at each size. */
  public MonteCarlo(Design design, Optional<Integer> testSize) {
    this(design, testSize, false);
  }

  @Override
  public boolean drawsData() {
    return true;
  }

  @Override
  public boolean alwaysTests() {
    return testSize.isPresent();
  }

  /** Declares the protocol. */
  @AutoService(Plugin.class)
  public static final class Declared implements ProtocolPlugin {
    private static final Parameter<List<Integer>> SIZES =
        Parameter.required(
            TRAIN_SIZES.name(),
            Type.integer(0).distinctList(),
            "Training trials, all classes together. One size may be 0, for a method that needs no training.");
    private static final Parameter<Node> REPETITIONS =
        PrecisionGoal.repetitions("100", "Training sets per size.");
    private static final Parameter<Optional<Integer>> TEST_SIZE =
        Parameter.optional(
            "test-size",
            Type.integer(2, 50_000_000),
            "Test epochs to draw. Default: none for linear rules on two Gaussian classes, which are scored exactly; else 1000.");
    private static final Parameter<Boolean> COMMON_DRAWS =
        Parameter.withDefault(
            "common-draws",
            Type.flag(),
            "false",
            "Whether a repetition keeps its population, test set and random numbers at every size, which smooths the curves.");

    @Override
    public Declaration declaration() {
      return Declaration.of(
          "monte-carlo",
          "Draws a new training set for every repetition.",
          SIZES,
          REPETITIONS,
          TEST_SIZE,
          COMMON_DRAWS,
          TestSeconds.KEY);
    }

    @Override
    public Protocol configure(Settings settings) {
      return new MonteCarlo(
          PrecisionGoal.design(
              settings,
              settings.get(SIZES),
              settings.get(REPETITIONS),
              Design.Dependence.INDEPENDENT),
          settings.get(TEST_SIZE),
          settings.get(COMMON_DRAWS));
    }

    @Override
    public String sentence(Usage usage) {
      String stopping = PrecisionGoal.words(usage, REPETITIONS);
      String testing =
          usage.values(TEST_SIZE).isEmpty()
              ? String.format(
                  Locale.ROOT,
                  usage.values(TestSeconds.KEY).isEmpty()
                      ? "Each rule was tested on %,d new trials, unless it was linear and the population had two Gaussian classes, for which its scores were computed exactly."
                      : "Each rule was tested on %,d new trials.",
                  DEFAULT_TEST_SIZE)
              : "Each rule was tested on " + usage.values(TEST_SIZE) + " new trials.";
      String common =
          switch (usage.values(COMMON_DRAWS)) {
            case "false" -> "";
            case "true" ->
                " The sizes of one repetition shared their population and random numbers.";
            default ->
                " Where common-draws was true, the sizes of one repetition shared their population and random numbers.";
          };
      return "At each training size (%s trials), %s independent training sets were drawn%s.%s %s"
          .formatted(usage.sizes(), usage.repetitions(), stopping, common, testing);
    }
  }
}
