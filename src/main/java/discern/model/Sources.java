package discern.model;

import discern.api.Internal;
import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Limits;
import discern.data.Origin;
import discern.data.RandomKey;
import discern.data.internal.Memo;
import discern.linalg.Matrix;
import discern.model.internal.ClassPowers;
import discern.model.internal.SourceSubjects;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The subjects or sessions that one target may learn from, after the steps that its training set
 * has been through.
 */
@Internal
public final class Sources {
  public static final Sources NONE =
      new Sources(new SourceSubjects(List.of(), RandomKey.of(0)), new BitSet(), 0, new Memo<>());

  private final SourceSubjects subjects;
  private final BitSet chosen;
  private final int trials;
  private final Memo<Object> ofTarget;

  /**
   * Some of the sources.
   *
   * @param trials a number above those of all the sources' trials
   * @param ofTarget keeps what holds for all the target's training sets
   */
  public Sources(SourceSubjects subjects, BitSet chosen, int trials, Memo<Object> ofTarget) {
    this.subjects = subjects;
    this.chosen = chosen;
    this.trials = trials;
    this.ofTarget = ofTarget;
  }

  /** Those that a training set has been offered. */
  public static Sources of(Training training) {
    return training.context.sources();
  }

  /** A training set whose fits take their randomness from a key. */
  public static Training keyed(Epochs rows, RandomKey key) {
    Training training = Training.of(rows);
    training.context.log().begin(key);
    return training;
  }

  /** The same rows as a training set whose fits may learn from these sources. */
  public Training offerTo(Training training) {
    return new Training(training.data, training.context.with(this));
  }

  public List<String> names() {
    return chosen.stream().mapToObj(subjects::name).toList();
  }

  boolean isEmpty() {
    return chosen.isEmpty();
  }

  public Sources after(List<Stage> stages) {
    return chosen.isEmpty() ? this : new Sources(subjects.after(stages), chosen, trials, ofTarget);
  }

  /**
   * What a function makes of each source that has every class; {@code what} must define it fully.
   */
  public <S> List<S> summaries(String what, Function<Training, S> summary) {
    return subjects.summaries(chosen.stream().boxed().toList(), what, summary);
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
            subjects.key(definition, chosen),
            () -> classifier.given(summaries(definition, checked)));
    return ((Classifier) given).fit(own);
  }

  /** A training set of these sources' rows and then the target's own. It has no sources left. */
  public Training pooledWith(Training own) {
    if (chosen.isEmpty()) {
      return own;
    }
    long[] counts = new long[own.classes().size()];
    Arrays.setAll(counts, own::count);
    for (SourceSubjects.Sketch source : subjects.sketches(chosen.stream().boxed().toList())) {
      requireAlike(source.layout(), source.covariates(), own);
      Arrays.setAll(counts, label -> counts[label] + source.counts()[label]);
    }
    Epochs rows = own.epochs();
    Epochs renumbered =
        rows.withOrigins(row -> rows.origin(row).withTrial(trials + rows.origin(row).trial()));

    return own.derived(
        SourceSubjects.sumsPay(Arrays.stream(counts).sum() - counts.length, own.features())
            ? summed(own.data.header, counts, renumbered)
            : new TrainingData(own.data.header, counts, () -> joined(renumbered, counts)));
  }

  /** The pooled data, whose rows are put together only if a method asks for them. */
  private TrainingData summed(Epochs header, long[] counts, Epochs own) {
    Supplier<List<ClassPowers>> powers =
        Lazy.of(
            () -> {
              List<List<ClassPowers>> sums = new ArrayList<>(subjects.sums(chosen));
              if (own.size() > 0) {
                sums.add(ClassPowers.of(own));
              }
              return ClassPowers.together(sums);
            });
    return new SummedData(
        header,
        counts,
        () -> ClassPowers.moments(powers.get(), label -> true),
        () ->
            IntStream.range(0, counts.length)
                .mapToObj(label -> ClassPowers.moments(powers.get(), other -> other == label))
                .toList(),
        () -> joined(own, counts)) {
      @Override
      Stream<Epochs> parts() {
        return inTurn(own);
      }

      @Override
      double fourthPowers(Matrix classMeans) {
        return powers.get().stream().mapToDouble(ClassPowers::fourthPowers).sum();
      }
    };
  }

  /** Each source's rows, which are read when their turn comes, and then the target's own. */
  private Stream<Epochs> inTurn(Epochs own) {
    return Stream.concat(chosen.stream().mapToObj(subjects::rows), Stream.of(own))
        .map(part -> part.withFeatures(part.features(), own.layout()));
  }

  /** All rows, each with the origin that it has. */
  private Epochs joined(Epochs own, long[] counts) {
    Limits.requireRoom(
        Arrays.stream(counts).sum(),
        own.features().cols(),
        why ->
            new InputException(
                "a pipeline needs the training rows of all subjects at once, but " + why));
    List<Epochs> parts = inTurn(own).toList();
    List<Origin> origins =
        parts.stream()
            .flatMap(part -> IntStream.range(0, part.size()).mapToObj(part::origin))
            .toList();
    return Epochs.concatenate(parts).withOrigins(origins::get);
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
