package discern.model.internal.vep;

import discern.config.Settings;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.internal.Stimuli;
import discern.model.FitException;
import discern.model.Rule;
import discern.model.Training;
import discern.model.internal.StimulusClassifier;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What the methods for flicker have in common: each is fitted band by band to the classes that
 * flicker, and leaves the rest class to a threshold.
 *
 * @param trialsPerClass those that it needs of each class that flickers
 */
record FlickerMethod(
    Settings settings, @Override boolean needsNoTraining, int trialsPerClass, Learner learner)
    implements StimulusClassifier {
  static final String REST_PHRASE =
      "{if rest|, choosing rest where no stimulus passed a threshold learned from training trials of rest}";

  /** The end of a phrase whose first source is Chen et al. (2015). */
  static final String PHRASE =
      "{if filter-bank|, with a weighted sum of the bands' signed squared scores [1]}"
          + REST_PHRASE;

  /** A method's own part. */
  interface Learner {
    /**
     * The fit for a band, or a refusal if the method does not suit such data.
     *
     * @param stimuli those of the classes that flicker, if the data say what was shown
     */
    Function<Signals, Detector> given(Optional<Stimuli> stimuli, Layout layout);
  }

  static FlickerMethod untrained(Settings settings, Learner learner) {
    return new FlickerMethod(settings, true, 0, learner);
  }

  static FlickerMethod trained(Settings settings, int trialsPerClass, Learner learner) {
    return new FlickerMethod(settings, false, trialsPerClass, learner);
  }

  /** The classes that flicker: all, unless the stimuli say otherwise. */
  static int[] flickering(List<String> classes) {
    Optional<Stimuli> stimuli = Stimuli.of(classes);
    return IntStream.range(0, classes.size())
        .filter(label -> stimuli.isEmpty() || !stimuli.get().isRest(label))
        .toArray();
  }

  /** The stimuli of the classes that flicker, or a refusal if the epochs are no signals. */
  static Optional<Stimuli> stimuli(Training training, Settings method) {
    if (!training.layout().isTimed() || training.layout().length() < 2) {
      throw method.refuse(
          method.definition()
              + " needs signals in time. Give data.sample-rate, and put no step before it that makes features.");
    }
    return Stimuli.of(training.classes()).map(all -> all.select(flickering(training.classes())));
  }

  @Override
  public Rule fit(Training training) {
    Function<Signals, Detector> fit = learner.given(stimuli(training, settings), training.layout());
    List<String> classes = training.classes();
    int[] flickering = flickering(classes);
    int[] rest =
        IntStream.range(0, classes.size())
            .filter(label -> Arrays.binarySearch(flickering, label) < 0)
            .toArray();
    if (rest.length > 1) {
      throw settings.refuse(
          "%s cannot tell the classes '%s' and '%s' apart, as neither has a stimulus. See data.stimuli."
              .formatted(settings.definition(), classes.get(rest[0]), classes.get(rest[1])));
    }
    requireTrials(training, flickering);
    Epochs all = training.epochs();
    int[] rows = all.rowsWhere(row -> Arrays.binarySearch(flickering, all.labels()[row]) >= 0);
    FlickerRule rule = rule(fit, all, rows);
    if (rest.length == 0) {
      return rule;
    }
    Epochs resting = all.select(all.rowsWhere(row -> all.labels()[row] == rest[0]));
    return new FlickerRule(
        rule.bands(),
        Optional.of(
            RestThreshold.of(
                rest[0],
                new RestThreshold.Sample(rule, resting),
                resting.size() == 0 ? Optional.empty() : heldOut(fit, all, rows))));
  }

  private static FlickerRule rule(Function<Signals, Detector> fit, Epochs all, int[] rows) {
    int[] flickering = flickering(all.classes());
    int[] labels =
        Arrays.stream(rows)
            .map(row -> Arrays.binarySearch(flickering, all.labels()[row]))
            .toArray();
    return new FlickerRule(
        IntStream.range(0, all.layout().bands())
            .mapToObj(band -> fit.apply(new Signals(all, band, rows, labels, flickering.length)))
            .toList(),
        Optional.empty());
  }

  /**
   * Every other trial of each class that it can spare, with a rule that was fitted without them.
   */
  private Optional<RestThreshold.Sample> heldOut(
      Function<Signals, Detector> fit, Epochs all, int[] rows) {
    int[] seen = new int[all.classes().size()];
    BitSet spared = new BitSet();
    for (int row : rows) {
      int beyond = ++seen[all.labels()[row]] - Math.max(1, trialsPerClass);
      spared.set(row, beyond > 0 && beyond % 2 == 1);
    }
    int[] kept = Arrays.stream(rows).filter(row -> !spared.get(row)).toArray();
    return spared.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new RestThreshold.Sample(rule(fit, all, kept), all.select(spared.stream().toArray())));
  }

  private void requireTrials(Training training, int[] flickering) {
    if (!needsNoTraining && Arrays.stream(flickering).allMatch(k -> training.count(k) == 0)) {
      throw new FitException(settings.definition() + " needs training epochs with a stimulus");
    }
    for (int label : flickering) {
      if (training.count(label) < trialsPerClass) {
        throw new FitException(
            "%s needs %s of each class"
                .formatted(
                    settings.definition(),
                    trialsPerClass == 1
                        ? "a training epoch"
                        : trialsPerClass + " training epochs"));
      }
    }
  }
}
