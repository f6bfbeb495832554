package discern.model;

import discern.api.Internal;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.model.internal.Memo;
import discern.model.internal.SharedWork;
import discern.model.internal.SourceSubjects;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;

/**
 * The donors that one target may learn from, after the steps that its training set has been
 * through.
 */
@Internal
public final class Sources {
  public static final Sources NONE =
      new Sources(
          new SourceSubjects(List.of(), new SharedWork(), RandomKey.of(0)),
          new BitSet(),
          0,
          new Memo<>());

  private final SourceSubjects donors;
  private final BitSet chosen;
  private final int trials;
  private final Memo<Object> ofTarget;

  /**
   * Some of the donors.
   *
   * @param trials a number above those of all the donors' trials
   * @param ofTarget keeps what holds for all the target's training sets
   */
  public Sources(SourceSubjects donors, BitSet chosen, int trials, Memo<Object> ofTarget) {
    this.donors = donors;
    this.chosen = chosen;
    this.trials = trials;
    this.ofTarget = ofTarget;
  }

  /** Those that a training set has been offered. */
  public static Sources of(Training training) {
    return training.sources;
  }

  /** A training set whose fits take their randomness from a key. */
  public static Training keyed(Epochs rows, RandomKey key) {
    Training training = Training.of(rows);
    training.log.key = key;
    return training;
  }

  /** Lets the fits on a new training set learn from these sources. */
  public Training offerTo(Training training) {
    training.sources = this;
    return training;
  }

  boolean isEmpty() {
    return chosen.isEmpty();
  }

  public Sources after(List<Stage> stages) {
    return chosen.isEmpty() ? this : new Sources(donors.after(stages), chosen, trials, ofTarget);
  }

  /**
   * What a function makes of each source that has every class; {@code what} must define it fully.
   */
  public <S> List<S> summaries(String what, Function<Training, S> summary) {
    return donors.summaries(chosen.stream().boxed().toList(), what, summary);
  }

  /** Fits a classifier on a target's own rows and on these sources. */
  <S> Rule fit(TransferClassifier<S> classifier, String definition, Training own) {
    if (chosen.isEmpty()) {
      return classifier.fit(own);
    }

    Function<Training, S> checked =
        source -> {
          requireAlike(source.layout(), source.covariateNames(), own);
          return classifier.summarize(source);
        };
    own.note("sources", () -> (long) summaries(definition, checked).size());
    Object given =
        ofTarget.get(
            donors.key(definition, chosen), () -> classifier.given(summaries(definition, checked)));
    return ((Classifier) given).fit(own);
  }

  /** A training set of these sources' rows and then the target's own. It has no sources left. */
  public Training pooledWith(Training own) {
    if (chosen.isEmpty()) {
      return own;
    }
    long[] counts = new long[own.classes().size()];
    Arrays.setAll(counts, own::count);
    for (SourceSubjects.Sketch source : donors.sketches(chosen.stream().boxed().toList())) {
      requireAlike(source.layout(), source.covariates(), own);
      Arrays.setAll(counts, label -> counts[label] + source.counts()[label]);
    }
    Epochs rows = own.epochs();
    Epochs renumbered =
        rows.withOrigins(row -> rows.origin(row).withTrial(trials + rows.origin(row).trial()));
    return Derived.ofParts(new Parts(donors, chosen, renumbered, counts), own);
  }

  private static void requireAlike(Layout layout, List<String> covariates, Training own) {
    if (layout.channels() != own.layout().channels()
        || layout.length() != own.layout().length()
        || !covariates.equals(own.covariateNames())) {
      throw new FitException(
          "the steps so far leave a source with other features or covariates than the subject has");
    }
  }
}
