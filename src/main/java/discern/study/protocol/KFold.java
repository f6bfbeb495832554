package discern.study.protocol;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.RandomKey;
import discern.data.Splits;
import discern.data.internal.Caveat;
import discern.data.internal.GroupFolds;
import discern.data.internal.LabelRuns;
import discern.data.internal.TrialGroups;
import discern.study.protocol.internal.SplitChoice;
import discern.study.protocol.internal.TestSeconds;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.rng.UniformRandomProvider;

/** Cross-validation within each subject. A row's repetition is round × folds + fold. */
@AutoService(Plugin.class)
@Internal
public final class KFold implements ProtocolPlugin {
  private static final Parameter<Integer> FOLDS =
      Parameter.withDefault("folds", Type.integer(2, 10_000), "5", "The number of folds.");
  private static final Parameter<Integer> REPETITIONS =
      Parameter.withDefault(
          "repetitions", Type.integer(1, 100_000), "1", "Rounds, each with new folds.");

  private static final Parameter<SplitMode> SPLIT =
      Parameter.withDefault(
          "split",
          Type.choice(SplitMode.class),
          "auto",
          "`shuffled` folds are stratified; `contiguous` ones are stretches of time, and `contiguous-by-class` stretches of each class. `auto` shuffles unless epochs share samples.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
        "k-fold",
        "Cross-validation with stratified folds, or contiguous ones where epochs overlap.",
        FOLDS,
        REPETITIONS,
        SPLIT,
        SourceScope.KEY,
        TestSeconds.KEY);
  }

  @Override
  public Resampling configure(Settings settings) {
    return new Folding(settings, settings.get(SPLIT), true);
  }

  /** {@code balances} lets {@code auto} make contiguous folds class by class. */
  private record Folding(Settings settings, SplitMode asked, boolean balances)
      implements Resampling, Revised, SplitChoice {
    @Override
    public Splitter plan(Epochs epochs, String subject, RandomKey key) {
      int count = settings.get(FOLDS);
      TrialGroups groups = new TrialGroups(epochs);
      if (count > groups.count()) {
        throw settings.refuse(
            FOLDS,
            "cannot make %d folds: subject %s has %d %s."
                .formatted(
                    count,
                    subject,
                    groups.count(),
                    groups.count() < epochs.size()
                        ? "groups of trials that must stay together"
                        : "trials"));
      }
      if (FixedSplits.declared(epochs).isPresent()) {
        throw settings.refuse(
            "k-fold would train on the test set of data.test. Use holdout, or remove it.");
      }
      SplitMode splitMode = splitMode(epochs);
      if (splitMode == SplitMode.CONTIGUOUS_BY_CLASS && !fillsEveryFold(groups)) {
        throw settings.refuse(
            FOLDS,
            "cannot make %d folds by class: subject %s has a class with fewer trials or groups."
                .formatted(count, subject));
      }
      GroupFolds folds = new GroupFolds(epochs, count);
      return Splitter.folds(
          count,
          settings.get(REPETITIONS),
          round -> {
            UniformRandomProvider random = key.and(round).stream();
            int offset = round == 0 ? 0 : random.nextInt(epochs.size());
            return switch (splitMode) {
              case CONTIGUOUS -> folds.contiguous(offset);
              case CONTIGUOUS_BY_CLASS -> folds.contiguousByClass(offset);
              case AUTO, SHUFFLED -> folds.shuffled(random);
            };
          });
    }

    private SplitMode splitMode(Epochs epochs) {
      if (asked != SplitMode.AUTO || !Splits.needOrder(epochs)) {
        return asked;
      }
      boolean byClass =
          balances
              && LabelRuns.occurIn(epochs)
              && fillsEveryFold(new TrialGroups(epochs))
              && (epochs.origin(0).serial() || lacksAClass(epochs));
      return byClass ? SplitMode.CONTIGUOUS_BY_CLASS : SplitMode.CONTIGUOUS;
    }

    @Override
    public String describe(Epochs epochs) {
      return switch (splitMode(epochs)) {
        case AUTO, SHUFFLED -> "the folds were drawn at random and stratified by class";
        case CONTIGUOUS -> "the folds were contiguous stretches of time";
        case CONTIGUOUS_BY_CLASS -> "each fold was a contiguous stretch of each class's trials";
      };
    }

    private boolean fillsEveryFold(TrialGroups groups) {
      return Arrays.stream(groups.labels())
          .boxed()
          .collect(Collectors.groupingBy(label -> label, Collectors.counting()))
          .values()
          .stream()
          .allMatch(count -> count >= settings.get(FOLDS));
    }

    private boolean lacksAClass(Epochs epochs) {
      return new GroupFolds(epochs, settings.get(FOLDS))
          .contiguous(0).stream().anyMatch(fold -> !epochs.hasAllClasses(fold.test()));
    }

    @Override
    public boolean keepsOrder() {
      return asked.keepsOrder();
    }

    @Override
    public Protocol asFirstReleased() {
      return new Folding(settings, asked, false);
    }

    @Override
    public Optional<Caveat> change(Epochs epochs) {
      // Serial rows have a caveat of their own.
      return asked == SplitMode.AUTO
              && !epochs.origin(0).serial()
              && splitMode(epochs) == SplitMode.CONTIGUOUS_BY_CLASS
          ? Optional.of(
              FoldWarning.FOLDS_BY_CLASS.ofNewDefault(
                  Caveat.Since.V0_2,
                  "epochs overlap and labels come in runs, so a stretch of time would lack a class. Each fold is a stretch of each class instead. Write 'split: contiguous-by-class' under protocol to say so, or 'split: contiguous' for plain stretches."))
          : Optional.empty();
    }
  }

  @Override
  public String sentence(Usage usage) {
    String rounds = usage.values(REPETITIONS);
    return "Pipelines were evaluated by cross-validation within each subject, in %s folds%s."
        .formatted(
            usage.values(FOLDS), rounds.equals("1") ? "" : " and " + rounds + " repetitions");
  }
}
