package discern.study.protocol;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.data.Splits;
import discern.study.protocol.internal.TestSeconds;
import java.util.Optional;

/** One training set from the start of the data, and one test set. */
@AutoService(Plugin.class)
@Internal
public final class Holdout implements ProtocolPlugin {
  private static final Parameter<Optional<TrialCount>> TRAIN =
      Parameter.optional(
          "train",
          TrialCount.TYPE,
          "The first trials, to train on. With `data.test`, all by default.");

  private static final Parameter<SplitMode> SPLIT =
      SplitMode.key(
          "`shuffled` trains on a stratified draw in place of the first trials; `contiguous` keeps inner folds in order too.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
        "holdout",
        "Trains on the first trials and tests on the rest, or on `data.test`.",
        TRAIN,
        FixedSplits.PURGE,
        SPLIT,
        SourceScope.KEY,
        TestSeconds.KEY);
  }

  @Override
  public Resampling configure(Settings settings) {
    Optional<TrialCount> train = settings.get(TRAIN);
    SplitMode splitMode = settings.get(SPLIT);
    return splitMode.of(
        (epochs, subject, key) -> {
          boolean declared = FixedSplits.declared(epochs).isPresent();
          if (train.isEmpty() && !declared) {
            throw settings.refuse("holdout needs 'train', or a test set in data.test.");
          }
          if (splitMode == SplitMode.SHUFFLED) {
            if (declared) {
              throw settings.refuse(SPLIT, "data.test already gives the test set.");
            }
            int size = train.orElseThrow().of(epochs.size());
            FixedSplits.requireEnough(settings, TRAIN, size, epochs.size() - 1, epochs, subject);
            return Resampling.Splitter.single(
                Splits.testingOn(epochs, splitMode.testSet(epochs, epochs.size() - size, key)));
          }
          int most = FixedSplits.mostFirst(epochs, settings);
          int size = train.map(amount -> amount.of(declared ? most : epochs.size())).orElse(most);
          FixedSplits.requireEnough(settings, TRAIN, size, most, epochs, subject);
          return Resampling.Splitter.single(FixedSplits.first(epochs, size, settings));
        });
  }

  @Override
  public String sentence(Usage usage) {
    String trials =
        usage.values(SPLIT).equals("shuffled")
            ? "a stratified draw of " + usage.sizes() + " of a subject's"
            : "a subject's first " + usage.sizes();
    return "Pipelines were trained on %s trials and tested on %s."
        .formatted(trials, FixedSplits.rest(usage));
  }

  @Override
  public String definition(Settings settings) {
    return ProtocolPlugin.super.definition(settings)
        + (settings.has(TRAIN) ? "" : " on all trials");
  }
}
