package discern.results.internal.inference;

import discern.results.Point;
import discern.results.internal.Groups;
import discern.stats.Crossing;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The calibration that the pipelines of a cell need to get {@link #GOAL} of the selections right.
 *
 * @param point the cell, and its subject or all of them
 * @param rounds the most that half of the selections have, at every size
 * @param selections the fewest that a point of a curve rests on
 * @param minutesPerTrial NaN if the time is not known
 * @param crossed whether the training trials are other subjects', and so cost no time
 * @param trials by pipeline, for those that have any selection
 * @param choices how many things can be selected; NaN if the subjects differ in it
 * @param accuracies after so many rounds, for each size and pipeline
 */
public record SpellerCost(
    Point point,
    int rounds,
    int selections,
    double minutesPerTrial,
    boolean crossed,
    Map<String, Crossing> trials,
    double choices,
    List<SelectionAccuracy> accuracies) {
  public static final double GOAL = 0.9;

  /** From the accuracies of whole settings, in ascending order of size. */
  static SpellerCost of(List<SelectionAccuracy> all, SpellerPace pace, boolean crossed) {
    int rounds =
        Groups.by(all, own -> List.of(own.point(), own.pipeline())).stream()
            .mapToInt(
                curve ->
                    (int)
                        curve.stream()
                            .filter(own -> 2 * own.selections() >= curve.get(0).selections())
                            .count())
            .min()
            .orElseThrow();
    List<SelectionAccuracy> last = all.stream().filter(own -> own.rounds() == rounds).toList();
    Map<String, Crossing> trials = new LinkedHashMap<>();
    for (List<SelectionAccuracy> curve : Groups.by(last, SelectionAccuracy::pipeline)) {
      trials.put(
          curve.get(0).pipeline(),
          Crossing.of(
              curve.stream().mapToInt(own -> own.point().size()).toArray(),
              curve.stream().map(SelectionAccuracy::accuracy).toList(),
              GOAL,
              false));
    }
    return new SpellerCost(
        all.get(0).point(),
        rounds,
        last.stream().mapToInt(SelectionAccuracy::selections).min().orElseThrow(),
        pace.trial() / 60,
        crossed,
        trials,
        pace.choices(),
        last);
  }
}
