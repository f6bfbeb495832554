package discern.model;

import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Limits;
import discern.data.Origin;
import discern.model.internal.ClassPowers;
import discern.model.internal.SourceSubjects;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A training set that is made of several subjects' rows, which are put together only if they must
 * be.
 */
class Parts {
  /** The sums of more features than these would take more room than most subjects' rows. */
  private static final int MOST_SUMMED = 2048;

  private final SourceSubjects donors;
  private final BitSet chosen;
  private final Epochs own;
  private final long[] counts;
  private final Supplier<List<ClassPowers>> powers = Lazy.of(this::sum);

  /** The chosen donors' rows, and then {@code own}; {@code counts} are those of all, by class. */
  Parts(SourceSubjects donors, BitSet chosen, Epochs own, long[] counts) {
    this.donors = donors;
    this.chosen = chosen;
    this.own = own;
    this.counts = counts;
  }

  long[] counts() {
    return counts;
  }

  /** Whether the moments are better had from the donors' sums than from all rows. */
  boolean areSummed() {
    int features = own.features().cols();
    return features <= MOST_SUMMED && Arrays.stream(counts).sum() - counts.length >= features;
  }

  List<ClassPowers> powers() {
    return powers.get();
  }

  private List<ClassPowers> sum() {
    List<List<ClassPowers>> sums = new ArrayList<>(donors.sums(chosen));
    if (own.size() > 0) {
      sums.add(ClassPowers.of(own));
    }
    return ClassPowers.together(sums);
  }

  /** The parts, each of which is read when its turn comes. */
  Stream<Epochs> each() {
    return Stream.concat(chosen.stream().mapToObj(donors::rows), Stream.of(own));
  }

  /** All rows, each with the origin that it has. */
  Epochs joined() {
    Limits.tooLarge(Arrays.stream(counts).sum(), own.features().cols())
        .ifPresent(
            why -> {
              throw new InputException(
                  "a pipeline needs the training rows of all subjects at once, but " + why);
            });
    List<Epochs> parts =
        each().map(part -> part.withFeatures(part.features(), own.layout())).toList();
    List<Origin> origins =
        parts.stream()
            .flatMap(part -> IntStream.range(0, part.size()).mapToObj(part::origin))
            .toList();
    return Epochs.concatenate(parts).withOrigins(origins::get);
  }
}
