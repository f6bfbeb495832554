package discern.results.internal.prose;

import discern.results.Point;
import discern.results.internal.Groups;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.DifferenceVerdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * What the single sizes add to the whole curves: where curves cross, and which pairs are settled.
 */
final class SizeFindings {
  private static final int MOST_PAIRS = 2;

  private final StandingsText sizes;
  private final List<Comparison> comparisons;
  private final Map<Point, Ranking> rankings = new HashMap<>();

  /** {@code comparisons} are those of one measure that have a difference, by ascending size. */
  SizeFindings(StandingsText sizes, List<Comparison> comparisons) {
    this.sizes = sizes;
    this.comparisons = comparisons;
    sizes.standings().forEach(own -> rankings.put(own.contest().point(), own.contest()));
  }

  /**
   * Two curves that change places.
   *
   * @param before the pair's comparisons at the sizes before the change, where one pipeline leads
   * @param after those at the sizes after it, where the other leads
   */
  private record Crossing(List<Comparison> before, List<Comparison> after) {}

  /** The surest crossing, and in a grid how many cells have one. */
  Optional<String> crossing() {
    List<Crossing> all =
        Groups.by(comparisons, c -> List.of(c.point().coordinates(), c.pair())).stream()
            .flatMap(pair -> crossings(pair).stream())
            .filter(own -> clearSides(own) == 2 || (clearSides(own) == 1 && changesLeader(own)))
            .toList();
    long cells =
        all.stream().map(own -> own.before().get(0).point().coordinates()).distinct().count();
    return all.stream()
        .max(Comparator.comparingInt(this::clearSides).thenComparing(this::changesLeader))
        .map(own -> sentence(own, cells));
  }

  /** Runs of sizes with one leader, in twos. Differences too small to matter belong to neither. */
  private static List<Crossing> crossings(List<Comparison> pair) {
    List<List<Comparison>> runs = new ArrayList<>();
    for (Comparison c : pair) {
      double difference = c.difference().estimate().mean();
      if (difference != 0 && DifferenceVerdict.reaches(difference, c.judgement().smallest())) {
        if (runs.isEmpty() || !runs.get(runs.size() - 1).get(0).leader().equals(c.leader())) {
          runs.add(new ArrayList<>());
        }
        runs.get(runs.size() - 1).add(c);
      }
    }
    List<Crossing> crossings = new ArrayList<>();
    for (int run = 1; run < runs.size(); run++) {
      crossings.add(new Crossing(runs.get(run - 1), runs.get(run)));
    }
    return crossings;
  }

  private int clearSides(Crossing crossing) {
    return (clear(crossing.before()).isEmpty() ? 0 : 1)
        + (clear(crossing.after()).isEmpty() ? 0 : 1);
  }

  /** Whether each of the two leads all pipelines at some size on its side. */
  private boolean changesLeader(Crossing crossing) {
    return List.of(crossing.before(), crossing.after()).stream()
        .allMatch(side -> side.stream().anyMatch(c -> ranking(c).leader().equals(c.leader())));
  }

  private String sentence(Crossing crossing, long cells) {
    Comparison last = crossing.before().get(crossing.before().size() - 1);
    Comparison next = crossing.after().get(0);
    String cell = Words.cell(sizes.tables(), last.point());
    return "%s curves of %s and %s %s between %s and %s trials: %s, and %s.%s"
        .formatted(
            cell.isEmpty() ? "The" : "At " + cell + ", the",
            last.leader(),
            next.leader(),
            clearSides(crossing) == 2 ? "cross" : "seem to cross",
            Words.whole(last.point().size()),
            Words.whole(next.point().size()),
            side(crossing.before()),
            side(crossing.after()),
            cells > 1 ? " Curves cross in " + Words.count(cells - 1, "more cell") + "." : "");
  }

  private String side(List<Comparison> side) {
    List<Comparison> clear = clear(side);
    List<Integer> measured =
        sizes.standings().stream()
            .map(own -> own.contest().point())
            .filter(point -> point.coordinates().equals(side.get(0).point().coordinates()))
            .map(Point::size)
            .toList();
    return side.get(0).leader()
        + (clear.isEmpty() ? " leads, though not clearly, with " : " is clearly ahead with ")
        + Words.runs(
            (clear.isEmpty() ? side : clear).stream().map(c -> c.point().size()).toList(),
            measured);
  }

  /**
   * The pairs that differ clearly in the most settings.
   *
   * @param curves what has been said of the whole curves, and is not repeated
   */
  Optional<String> clearPairs(StandingsText curves) {
    List<String> parts =
        Groups.by(clear(comparisons), c -> List.of(c.pair(), c.leader())).stream()
            .filter(
                own ->
                    !curves.standings().stream()
                        .allMatch(curve -> curve.contest().beaten().contains(loser(own.get(0)))))
            .sorted(Comparator.comparingInt(own -> -own.size()))
            .limit(MOST_PAIRS)
            .map(
                own ->
                    "%s is clearly ahead of %s %s"
                        .formatted(
                            own.get(0).leader(),
                            loser(own.get(0)),
                            sizes.where(own.stream().map(this::ranking).toList(), true)))
            .toList();
    return parts.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", parts) + ".");
  }

  private static String loser(Comparison c) {
    return c.leader().equals(c.a()) ? c.b() : c.a();
  }

  /** A leader's own comparisons are clear as far as its verdict says so. */
  private List<Comparison> clear(List<Comparison> some) {
    return some.stream()
        .filter(
            c ->
                ranking(c).leader().equals(c.leader())
                    ? ranking(c).beats(c)
                    : c.is(DifferenceVerdict.Verdict.DIFFERENT))
        .toList();
  }

  private Ranking ranking(Comparison c) {
    return Objects.requireNonNull(rankings.get(c.point()));
  }
}
