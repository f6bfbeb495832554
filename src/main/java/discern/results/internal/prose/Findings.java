package discern.results.internal.prose;

import discern.config.internal.Listing;
import discern.results.Point;
import discern.results.Tables;
import discern.results.internal.Groups;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.DifferenceVerdict;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.LineAxis;
import discern.results.internal.inference.WholeCurve;
import discern.study.metric.Measure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the results say about the headline metric, in plain sentences. */
final class Findings {
  private static final int MOST_NAMED = 4;
  private static final int MOST_CELLS = 6;
  private static final int MOST_PAIRS = 3;

  private final Inferences inferences;
  private final Tables tables;
  private final String measure;
  private final String name;
  private final String better;
  private final String best;
  private final Measure.Goal goal;
  private final List<Comparison> comparisons;
  private final Standings standings;

  Findings(Inferences inferences, String measure, Measure.Goal goal) {
    this(inferences, inferences.tables(), measure, goal, Standings.of(inferences, measure, goal));
  }

  /** {@code tables} has the axes of the points that are put in words. */
  private Findings(
      Inferences inferences,
      Tables tables,
      String measure,
      Measure.Goal goal,
      Standings standings) {
    this.inferences = inferences;
    this.tables = tables;
    this.measure = measure;
    this.name = Words.measure(inferences.plan(), measure);
    this.goal = goal;
    this.better = (goal == Measure.Goal.LOWER ? "lower " : "higher ") + name;
    this.best = (goal == Measure.Goal.LOWER ? "lowest " : "highest ") + name;
    this.comparisons = Standings.scored(inferences.comparisons().stream(), measure).toList();
    this.standings = standings;
  }

  String measure() {
    return measure;
  }

  Measure.Goal goal() {
    return goal;
  }

  Standings standings() {
    return standings;
  }

  /** Which pipeline wins where. */
  List<String> verdict() {
    if (inferences.plan().study().datasets().size() > 1) {
      Tables grid = new Tables(tables.axes().stream().skip(1).toList(), tables.measures());
      return new DatasetFindings(
              inferences, new Findings(inferences, grid, measure, goal, standings))
          .verdict();
    }
    List<Ranking> all = standings.sizes().stream().map(RankingVerdict::contest).toList();
    List<Ranking> contests = all.stream().filter(Ranking::aboveChance).toList();
    List<Ranking> atChance = all.stream().filter(contest -> !contest.aboveChance()).toList();
    if (standings.curves().stream().noneMatch(curve -> curve.contest().aboveChance())) {
      return List.of(
          atChance.isEmpty()
              ? "No fit gave a value of " + name + "."
              : "No pipeline does significantly better than chance in %s, so none is called the best. %s"
                  .formatted(name, chance().orElse(""))
                  .strip());
    }
    List<String> sentences = new ArrayList<>(overCurves(standings));
    if (!contests.isEmpty()) {
      sentences.addAll(winners(contests, !atChance.isEmpty()));
    }
    if (!atChance.isEmpty()) {
      sentences.add(
          "No pipeline does significantly better than chance in %s: %s."
              .formatted(Words.count(atChance.size(), "setting"), region(atChance, all)));
    }
    chance().ifPresent(sentences::add);
    return sentences;
  }

  /** Who wins over the whole curves, if there are any, and two pipelines to compare on them. */
  List<String> overCurves(Standings all) {
    List<Ranking> contests =
        all.curves().stream()
            .map(RankingVerdict::contest)
            .filter(contest -> contest.aboveChance() && !contest.own().isEmpty())
            .toList();
    if (!all.hasCurves() || contests.isEmpty()) {
      return List.of();
    }
    return contests.size() == 1
        ? List.of(single(contests.get(0)))
        : several(contests, " over whole curves");
  }

  Optional<String> chance() {
    DoubleSummaryStatistics levels =
        inferences.settings().stream()
            .mapToDouble(s -> inferences.chances().at(s.summaries(), measure))
            .filter(Double::isFinite)
            .summaryStatistics();
    return levels.getCount() == 0
        ? Optional.empty()
        : Optional.of(
            Stream.of(levels.getMin(), levels.getMax())
                .map(Words::score)
                .distinct()
                .collect(Collectors.joining(" to ", "A rule that ignores the data scores ", ".")));
  }

  private List<String> winners(List<Ranking> contests, boolean someAtChance) {
    List<Ranking> contested =
        contests.stream().filter(contest -> !contest.own().isEmpty()).toList();
    if (contested.isEmpty()) {
      return List.of(
          alone(Collections.max(contests, Comparator.comparingDouble(c -> signed(c.score())))));
    }
    String scope =
        someAtChance
            ? " above chance"
            : contested.size() < inferences.settings().size()
                ? " in which two pipelines have a score"
                : "";
    List<String> sentences =
        new ArrayList<>(
            contested.size() == 1 ? List.of(single(contested.get(0))) : several(contested, scope));
    if (contested.stream().anyMatch(Ranking::partial)) {
      sentences.add(
          "Where a pipeline lacks scores, each pair is ranked on the subjects and repetitions that both have, and not by the means.");
    }
    powerless().ifPresent(sentences::add);
    if (restsOnOneTrainingSet()) {
      sentences.add(
          "The tests compare the rules fitted on one training set of each size; others could rank them differently.");
    }
    return sentences;
  }

  private double signed(double score) {
    return goal == Measure.Goal.LOWER ? -score : score;
  }

  private String alone(Ranking peak) {
    return "%s has its %s, %s, %s. There is no other pipeline's score to compare it with."
        .formatted(
            peak.leader(), best, Words.score(peak.score()), Words.setting(tables, peak.point()));
  }

  String single(Ranking contest) {
    List<String> beaten = contest.beaten();
    List<String> others =
        contest.own().stream().filter(c -> !contest.beats(c)).map(contest::rival).toList();
    String ahead =
        others.isEmpty() || beaten.isEmpty()
            ? (others.isEmpty() ? "every" : "no") + " other pipeline"
            : Listing.withAnd(beaten, MOST_NAMED)
                + ", but not of "
                + Listing.withAnd(others, MOST_NAMED);
    if (contest.partial()) {
      return "%s ranks first in %s %s: %s. It is clearly ahead of %s."
          .formatted(
              contest.leader(),
              name,
              Words.setting(tables, contest.point()),
              margin(contest),
              ahead);
    }
    return "%s has the %s, %s, %s: %s. It is clearly ahead of %s."
        .formatted(
            contest.leader(),
            best,
            Words.score(contest.score()),
            Words.setting(tables, contest.point()),
            margin(contest),
            ahead);
  }

  List<String> several(List<Ranking> contests, String scope) {
    List<String> sentences = new ArrayList<>();
    String place = Words.place(contests.get(0).point());
    List<Ranking> clear = contests.stream().filter(Ranking::isClear).toList();
    for (List<Ranking> wins : byLeader(clear).stream().limit(MOST_NAMED).toList()) {
      Ranking widest = Collections.max(wins, Comparator.comparingDouble(Ranking::lead));
      String where =
          wins.size() == contests.size()
              ? "all " + Words.count(wins.size(), place) + scope
              : Words.whole(wins.size())
                  + " of "
                  + Words.count(contests.size(), place)
                  + scope
                  + ": "
                  + region(wins, contests);
      sentences.add(
          "%s has clearly %s than every other pipeline in %s. %s %s."
              .formatted(
                  widest.leader(),
                  better,
                  where,
                  wins.size() == 1
                      ? "There it is"
                      : "Its lead is widest " + Words.setting(tables, widest.point()) + ":",
                  margin(widest)));
    }
    List<Ranking> open = contests.stream().filter(contest -> !contest.isClear()).toList();
    if (!open.isEmpty()) {
      List<String> leaders =
          byLeader(open).stream()
              .map(own -> own.get(0).leader() + " in " + Words.whole(own.size()))
              .toList();
      sentences.add(
          "In %s, no pipeline has clearly %s than all the rest; %s belongs to %s."
              .formatted(
                  (clear.isEmpty() ? "all " : "the other ")
                      + (open.size() == 1 ? place : Words.count(open.size(), place))
                      + scope,
                  better,
                  open.stream().anyMatch(Ranking::partial) ? "the first rank" : "the best mean",
                  leaders.size() == 1
                      ? open.get(0).leader()
                      : Listing.withAnd(leaders, MOST_NAMED)));
    }
    return sentences;
  }

  static List<List<Ranking>> byLeader(List<Ranking> contests) {
    return Groups.by(contests, Ranking::leader).stream()
        .sorted(Comparator.comparingInt(own -> -own.size()))
        .toList();
  }

  String region(List<Ranking> wins, List<Ranking> all) {
    Optional<LineAxis> time = inferences.timeAxis();
    if (time.isPresent()) {
      List<Point> points = wins.stream().map(Ranking::point).toList();
      boolean bySize = standings.hasCurves() && !WholeCurve.is(points.get(0));
      return TimeFinding.region(time.get(), tables, points, bySize);
    }
    Map<List<Object>, List<Integer>> sizes = new HashMap<>();
    for (Ranking contest : all) {
      sizes
          .computeIfAbsent(contest.point().coordinates(), cell -> new ArrayList<>())
          .add(contest.point().size());
    }
    List<String> cells = new ArrayList<>();
    for (List<Ranking> cell : Groups.by(wins, contest -> contest.point().coordinates())) {
      Point first = cell.get(0).point();
      List<Integer> measured = sizes.getOrDefault(first.coordinates(), List.of());
      List<Integer> won = cell.stream().map(contest -> contest.point().size()).toList();
      String trials = Words.runs(won, measured) + " trials";
      cells.add(
          tables.axes().isEmpty()
              ? "with " + trials
              : Words.cell(tables, first) + (measured.size() > 1 ? " (" + trials + ")" : ""));
    }
    return Listing.withAnd(cells, MOST_CELLS);
  }

  /** The leader's distance from its nearest rival. */
  private static String margin(Ranking contest) {
    return LeadText.full(contest, contest.own().get(0));
  }

  boolean restsOnOneTrainingSet() {
    return inferences.settings().stream()
            .noneMatch(setting -> setting.isPooled() || setting.independent())
        && inferences.summaries().stream().allMatch(s -> s.count() + s.failed() == 1);
  }

  /** A warning where there are too few subjects for any result to be significant. */
  private Optional<String> powerless() {
    if (!comparisons.stream()
        .allMatch(
            c ->
                c.difference().unit().equals("subject")
                    && !c.difference().method().equals("corrected-t"))) {
      return Optional.empty();
    }
    int subjects = comparisons.stream().mapToInt(c -> c.difference().count()).max().orElse(0);
    double least = Math.scalb(2.0, -subjects);
    if (least < Comparison.LEVEL) {
      return Optional.empty();
    }
    return Optional.of(
        "With %s no p-value can fall below %s, so none can be significant; comparisons_by_subject/ has the tests within each subject."
            .formatted(Words.count(subjects, "subject"), Words.difference(least)));
  }

  /** What the word "clearly" stands for, if anything was compared. */
  Optional<String> clearly() {
    return comparisons.stream().anyMatch(Comparison::aboveChance)
        ? Optional.of(
            "A lead is clear if it is significant and at least %s; the key smallest-difference sets that."
                .formatted(Words.smallest(comparisons.stream())))
        : Optional.empty();
  }

  /** How each pair of a few pipelines fares over the settings. */
  List<String> pairs() {
    List<List<Comparison>> pairs = Groups.by(comparisons, c -> List.of(c.a(), c.b()));
    if (inferences.plan().study().datasets().size() > 1
        || pairs.size() < 2
        || pairs.size() > MOST_PAIRS
        || inferences.settings().size() < 2
        || comparisons.stream()
            .noneMatch(
                c ->
                    c.is(DifferenceVerdict.Verdict.DIFFERENT)
                        || c.is(DifferenceVerdict.Verdict.EQUIVALENT))) {
      return List.of();
    }
    return pairs.stream().map(Findings::tally).toList();
  }

  private static String tally(List<Comparison> pair) {
    Comparison any = pair.get(0);
    long equivalent = pair.stream().filter(c -> c.is(DifferenceVerdict.Verdict.EQUIVALENT)).count();
    List<String> outcomes = new ArrayList<>();
    for (String leader : List.of(any.a(), any.b())) {
      DoubleSummaryStatistics leads =
          pair.stream()
              .filter(c -> c.is(DifferenceVerdict.Verdict.DIFFERENT) && c.leader().equals(leader))
              .mapToDouble(c -> Math.abs(c.difference().estimate().mean()))
              .summaryStatistics();
      outcomes.add(
          leads.getCount() == 0
              ? "none"
              : "%s (by up to %s)"
                  .formatted(
                      Words.whole((double) leads.getCount()), Words.difference(leads.getMax())));
    }
    return "Of %s, %s is clearly better than %s in %s, worse in %s, and equivalent in %s."
        .formatted(
            Words.count(pair.size(), "setting"),
            any.a(),
            any.b(),
            outcomes.get(0),
            outcomes.get(1),
            equivalent == 0 ? "none" : Words.whole((double) equivalent));
  }
}
