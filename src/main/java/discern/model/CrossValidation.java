package discern.model;

import discern.api.Internal;
import discern.data.Epochs;
import discern.data.Split;
import discern.data.Splits;
import discern.stats.Performance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Compares candidates on the training rows alone, by their mean score over folds. The folds are
 * those of {@link Splits#innerFolds}, and do not depend on the order of the rows.
 */
@Internal
public record CrossValidation(int folds, Criterion criterion) {
  public static final CrossValidation DEFAULT = new CrossValidation(5, Criterion.AUC);

  /** Mean scores this close differ by rounding alone. */
  private static final double TIE = 1e-12;

  /** What is maximized. */
  public enum Criterion {
    AUC,
    ACCURACY,
    BALANCED_ACCURACY,
    KAPPA;

    double of(Performance performance) {
      return switch (this) {
        case AUC -> performance.auc();
        case ACCURACY -> performance.confusion().accuracy();
        case BALANCED_ACCURACY -> performance.confusion().balancedAccuracy();
        case KAPPA -> performance.confusion().kappa();
      };
    }
  }

  /**
   * The candidates that share the best score, in ascending order. One whose fit fails in a fold is
   * out, and if all are, so is this fit.
   *
   * @param onFold from a fold's training set and held-out rows to each candidate's scores on those
   */
  public int[] best(
      Training training,
      int candidates,
      BiFunction<Training, Epochs, IntFunction<Rule.Scored>> onFold) {
    Epochs epochs = inOwnOrder(training.epochs());
    List<Split> splits = usableFolds(epochs);
    double[] means = new double[candidates];
    List<String> failures = new ArrayList<>();
    for (Split split : splits) {
      IntFunction<Rule.Scored> scored =
          onFold.apply(
              training.context.sources().offerTo(Training.of(epochs.select(split.train()))),
              epochs.select(split.test()));
      for (int c = 0; c < candidates; c++) {
        try {
          if (!Double.isNaN(means[c])) {
            means[c] += criterion.of(scored.apply(c).performance()) / splits.size();
          }
        } catch (FitException e) {
          means[c] = Double.NaN;
          failures.add(": " + e.getMessage());
        }
      }
    }
    training.note("inner cross-validation scores", () -> Arrays.stream(means).boxed().toList());
    OptionalDouble most = Arrays.stream(means).filter(Double::isFinite).max();
    if (most.isEmpty()) {
      throw new FitException(
          "every candidate failed in inner cross-validation"
              + failures.stream().findFirst().orElse(""));
    }
    return IntStream.range(0, candidates)
        .filter(c -> means[c] >= most.getAsDouble() - TIE)
        .toArray();
  }

  private List<Split> usableFolds(Epochs epochs) {
    List<Split> usable =
        Splits.innerFolds(epochs, folds).stream()
            .filter(s -> epochs.hasAllClasses(s.train()) && epochs.hasAllClasses(s.test()))
            .toList();
    if (usable.isEmpty()) {
      throw new FitException(
          "too few trials for inner cross-validation: no fold has every class on both sides");
    }
    return usable;
  }

  /** The rows in order of time if folds must be contiguous, and else in order of their values. */
  private static Epochs inOwnOrder(Epochs epochs) {
    double[] values = epochs.features().data();
    int p = epochs.features().cols();
    Comparator<Integer> order =
        Splits.needOrder(epochs)
            ? Comparator.comparingInt(row -> epochs.origin(row).trial())
            : (a, b) -> Arrays.compare(values, a * p, (a + 1) * p, values, b * p, (b + 1) * p);
    return epochs.select(
        IntStream.range(0, epochs.size()).boxed().sorted(order).mapToInt(row -> row).toArray());
  }
}
