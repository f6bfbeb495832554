package discern.io.internal.inspect;

import discern.config.Interval;
import discern.data.Epochs;
import discern.io.DataFile;
import discern.io.Event;
import discern.io.Proposal;
import discern.stats.internal.ClassPeaks;
import discern.stats.internal.Median;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Tells of the spectral peaks that set a label's trials apart, as flicker does. */
final class FlickerGuess {
  /** Flicker is looked for in trials that last from one to this many seconds. */
  private static final double LONGEST_TRIAL = 6;

  private static final int MOST_PEAKS = 3;
  private static final int MOST_LABELS = 64;

  private FlickerGuess() {}

  /** The seconds from an event in which a recording's next one seldom comes, if that is a trial. */
  static Optional<Double> trialSeconds(List<Event> events) {
    double[] gaps =
        IntStream.range(1, events.size())
            .mapToDouble(i -> events.get(i).onset() - events.get(i - 1).onset())
            .filter(gap -> gap > 0)
            .toArray();
    return Optional.of(Math.min(LONGEST_TRIAL, Math.floor(Median.of(gaps))))
        .filter(seconds -> seconds >= 1);
  }

  static void describe(Epochs epochs, Proposal proposal) {
    Optional<ClassPeaks> peaks =
        epochs.classes().size() > MOST_LABELS ? Optional.empty() : ClassPeaks.of(epochs);
    List<String> lines = new ArrayList<>();
    for (int label = 0; peaks.isPresent() && label < epochs.classes().size(); label++) {
      List<String> hertz =
          Arrays.stream(peaks.get().of(label, MOST_PEAKS))
              .mapToObj(peak -> Interval.plain(Math.rint(peak * 10) / 10))
              .toList();
      if (!hertz.isEmpty()) {
        lines.add(
            "  %s: %s Hz"
                .formatted(
                    DataFile.excerpt(epochs.classes().get(label)), String.join(", ", hertz)));
      }
    }
    if (!lines.isEmpty()) {
      proposal.say(
          "spectral peaks by label, as from flicker and its harmonics (see data.stimuli):");
      lines.forEach(proposal::say);
    }
  }
}
