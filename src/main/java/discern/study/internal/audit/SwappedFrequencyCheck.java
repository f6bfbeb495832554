package discern.study.internal.audit;

import discern.config.Interval;
import discern.config.internal.Listing;
import discern.data.Epochs;
import discern.data.internal.Caveat;
import discern.data.internal.Stimuli;
import discern.stats.internal.ClassPeaks;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/** Warns when a class's epochs show another class's frequency, and not their own. */
public final class SwappedFrequencyCheck {
  /** Only the stated frequencies are looked at, so less is needed than for a peak anywhere. */
  private static final double CLEAR = 4.5;

  private static final int MOST_NAMED = 4;

  private SwappedFrequencyCheck() {}

  public static Optional<Caveat> of(Epochs epochs) {
    if (!(Stimuli.of(epochs.classes()).orElse(null) instanceof Stimuli.Frequencies stated)) {
      return Optional.empty();
    }
    return ClassPeaks.of(epochs)
        .map(
            peaks ->
                IntStream.range(0, epochs.classes().size())
                    .mapToObj(label -> mismatch(peaks, stated, label, epochs.classes().get(label)))
                    .flatMap(Optional::stream)
                    .toList())
        .filter(found -> !found.isEmpty())
        .map(
            found ->
                AuditWarning.SWAPPED_FREQUENCIES.of(
                    Listing.withSemicolons(found, MOST_NAMED)
                        + ". Check data.stimuli and data.classes against the report's spectra."));
  }

  private static Optional<String> mismatch(
      ClassPeaks peaks, Stimuli.Frequencies stated, int label, String name) {
    double own = stated.hertz()[label];
    double found =
        Arrays.stream(stated.hertz())
            .filter(hertz -> hertz > 0)
            .boxed()
            .max(Comparator.comparingDouble(hertz -> peaks.at(label, hertz)))
            .orElseThrow();
    double z = peaks.at(label, found);
    // Stimuli that share a harmonic, or lie close together, show in each other's classes.
    boolean lacksOwn = own == 0 || peaks.at(label, own) < z / 3;
    return z >= CLEAR && lacksOwn
        ? Optional.of(
            "the class '%s' is said to %s, but its epochs show %s Hz"
                .formatted(
                    name,
                    own == 0 ? "be rest" : "flicker at " + Interval.plain(own) + " Hz",
                    Interval.plain(found)))
        : Optional.empty();
  }
}
