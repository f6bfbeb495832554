package discern.results.internal.prose;

import discern.config.internal.Listing;
import discern.results.Failure;
import discern.results.Summary;
import discern.results.internal.Groups;
import discern.results.internal.inference.Inferences;
import discern.study.Cell;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;

/** The failed fits, by kind and in a sentence. */
final class FailureFinding {
  private static final int LONGEST_REASON = 500;
  private static final int MOST_NAMED = 5;

  private FailureFinding() {}

  private record AtPoint(String pipeline, String reason, int size, int fits) {}

  /** The summaries, less those of a pipeline that had neither trials nor sources to learn from. */
  static List<Summary> unexpected(Inferences inferences) {
    return inferences.summaries().stream().filter(hadNothing(inferences).negate()).toList();
  }

  /** Names the pipelines that have no score at size 0 because they use no sources. */
  static Optional<String> withoutTrials(Inferences inferences) {
    List<String> names =
        inferences.summaries().stream()
            .filter(hadNothing(inferences))
            .map(Summary::pipeline)
            .distinct()
            .toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "With 0 training trials there is no score for %s, which %s no sources; scores/ lists those fits as failed."
                .formatted(Listing.withAnd(names, MOST_NAMED), names.size() == 1 ? "uses" : "use"));
  }

  private static Predicate<Summary> hadNothing(Inferences inferences) {
    Map<List<Object>, Cell> cells = new HashMap<>();
    inferences.plan().study().cells().forEach(cell -> cells.put(cell.coordinates(), cell));
    return s ->
        s.point().size() == 0
            && s.count() == 0
            && !Objects.requireNonNull(cells.get(s.point().coordinates()))
                .pipeline(s.pipeline())
                .usesSources();
  }

  /** Every kind of failure, the commonest first. */
  static List<Failure> of(List<Summary> summaries) {
    List<AtPoint> all = new ArrayList<>();
    for (Summary s : summaries) {
      s.failures()
          .forEach(
              (reason, fits) -> all.add(new AtPoint(s.pipeline(), reason, s.point().size(), fits)));
    }
    return Groups.by(all, at -> List.of(at.pipeline(), at.reason())).stream()
        .map(FailureFinding::together)
        .sorted(Comparator.comparingLong(Failure::fits).reversed())
        .toList();
  }

  private static Failure together(List<AtPoint> kind) {
    String reason = kind.get(0).reason();
    return new Failure(
        kind.get(0).pipeline(),
        kind.stream().mapToLong(AtPoint::fits).sum(),
        Words.range(kind.stream().mapToInt(AtPoint::size)),
        reason.length() > LONGEST_REASON ? reason.substring(0, LONGEST_REASON) + "…" : reason);
  }

  /** How many of all fits failed, if any did. */
  static Optional<String> sentence(List<Failure> failures, long allFits) {
    if (failures.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        "%s of %s failed (%s). Means and comparisons leave them out."
            .formatted(
                Words.whole((double) failures.stream().mapToLong(Failure::fits).sum()),
                Words.count(allFits, "fit"),
                Listing.withAnd(
                    failures.stream().map(Failure::pipeline).distinct().toList(), MOST_NAMED)));
  }
}
