package discern.results.internal.prose;

import discern.config.internal.Listing;
import discern.results.Tables;
import discern.results.internal.inference.Calibration;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.DifferenceVerdict;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.PairedDifference;
import discern.stats.Estimate;
import discern.study.metric.Measure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The answer in three sentences at most: which pipeline, by how much or with how many trials, and
 * what would settle the rest.
 */
final class VerdictText {
  private static final int MOST_NAMED = 3;

  private final Inferences inferences;
  private final Measure.Goal goal;
  private final String measure;
  private final String name;
  private final boolean combined;
  private final Tables tables;
  private final List<RankingVerdict> standings;

  VerdictText(Inferences inferences, String measure, Measure.Goal goal) {
    this.inferences = inferences;
    this.goal = goal;
    this.measure = measure;
    this.name = Words.measure(inferences.plan(), measure);
    List<RankingVerdict> together = RankingVerdict.combined(inferences, measure);
    Tables all = inferences.tables();
    this.combined = !together.isEmpty();
    this.tables = combined ? new Tables(all.axes().stream().skip(1).toList(), all.measures()) : all;
    this.standings =
        combined
            ? together
            : RankingVerdict.of(
                inferences.settings(),
                inferences.comparisons(),
                inferences.chances(),
                measure,
                goal);
  }

  /**
   * {@code costs} are the calibration's most telling ones, and {@code shuffled} is what the
   * permutation tests say.
   */
  List<String> sentences(List<Calibration> costs, Optional<String> shuffled) {
    if (standings.isEmpty()) {
      return List.of("No fit gave a value of " + name + ".");
    }
    if (with(RankingVerdict.Status.AT_CHANCE).size() == standings.size()) {
      return List.of(
          (shuffled.isPresent() ? "By the intervals, no" : "No")
              + " pipeline does significantly better than chance in "
              + name
              + ".",
          basis(),
          combined
              ? shuffled.orElse("There are too few data, or no signal in them.")
              : peak() + " " + shuffled.orElseGet(this::luck));
    }
    boolean contested =
        with(RankingVerdict.Status.ALONE).size() + with(RankingVerdict.Status.AT_CHANCE).size()
            < standings.size();
    List<String> sentences = new ArrayList<>();
    if (!contested) {
      sentences.add(peak());
      sentences.add(cheapest(costs).orElseGet(this::basis));
      sentences.add("There is no other pipeline's score to compare it with.");
    } else if (standings.size() == 1) {
      sentences.add(scope() + single(standings.get(0)));
      sentences.add(basis());
    } else {
      sentences.add(
          scope()
              + several()
              + (isPartial()
                  ? " Some fits failed, so each pair is compared on what both have."
                  : ""));
      sentences.add(
          cheapest(costs)
              .or(() -> widestLead(RankingVerdict.Status.BEST))
              .or(() -> combined ? widestLead(RankingVerdict.Status.OPEN) : Optional.of(peak()))
              .orElseGet(this::basis));
    }
    NextStep.sentence(standings).ifPresent(sentences::add);
    return sentences;
  }

  private List<RankingVerdict> with(RankingVerdict.Status status) {
    return standings.stream().filter(s -> s.status() == status).toList();
  }

  private String scope() {
    return (combined ? "Over all data sets, in " : "In ") + name + ", ";
  }

  private String single(RankingVerdict standing) {
    Ranking contest = standing.contest();
    String leader = contest.leader() + (combined ? "" : " (" + Words.score(contest.score()) + ")");
    List<Comparison> close = standing.close();
    if (standing.status() == RankingVerdict.Status.EQUIVALENT) {
      return "%s %s %s%s."
          .formatted(
              leader,
              close.stream().allMatch(VerdictText::isIdentical)
                  ? "scores exactly as"
                  : "is equivalent, within " + smallest() + ", to",
              Listing.withAnd(close.stream().map(contest::rival).toList(), MOST_NAMED),
              close.size() < contest.own().size() ? ", and clearly ahead of the rest" : "");
    }
    if (standing.status() == RankingVerdict.Status.BEST) {
      return leader + " is clearly best: " + lead(contest, contest.own().get(0)) + ".";
    }
    Comparison open =
        close.stream()
            .filter(c -> !c.is(DifferenceVerdict.Verdict.EQUIVALENT))
            .findFirst()
            .orElseThrow();
    return "none is clearly best: %s is %s.".formatted(leader, lead(contest, open));
  }

  private static boolean isIdentical(Comparison c) {
    return c.difference().estimate().low() == 0 && c.difference().estimate().high() == 0;
  }

  private String several() {
    List<Ranking> clear =
        with(RankingVerdict.Status.BEST).stream().map(RankingVerdict::contest).toList();
    List<String> rest = new ArrayList<>();
    tally(RankingVerdict.Status.EQUIVALENT, "the leaders are equivalent", rest);
    tally(RankingVerdict.Status.OPEN, "the winner is open", rest);
    tally(RankingVerdict.Status.ALONE, "only one has a score", rest);
    tally(RankingVerdict.Status.AT_CHANCE, "none surely beats chance", rest);
    if (clear.isEmpty()) {
      return withoutWinner(rest);
    }
    List<String> winners = new ArrayList<>();
    for (List<Ranking> wins : Findings.byLeader(clear)) {
      boolean first = winners.isEmpty();
      winners.add(wins.get(0).leader() + (first ? " is clearly best " : " ") + where(wins, first));
    }
    return Listing.withAnd(winners, MOST_NAMED)
        + (rest.isEmpty() ? "" : "; " + Listing.withAnd(rest, rest.size()))
        + ".";
  }

  private String withoutWinner(List<String> outcomes) {
    String all = Words.count(standings.size(), "setting");
    if (with(RankingVerdict.Status.EQUIVALENT).size() == standings.size()) {
      return "the leaders are equivalent, within %s, in all %s.".formatted(smallest(), all);
    }
    if (with(RankingVerdict.Status.OPEN).size() < standings.size()) {
      return "no pipeline is clearly best: " + Listing.withAnd(outcomes, outcomes.size()) + ".";
    }
    List<Ranking> most =
        Findings.byLeader(standings.stream().map(RankingVerdict::contest).toList()).get(0);
    return "no pipeline is clearly best in any setting; %s leads %s."
        .formatted(most.get(0).leader(), where(most, true));
  }

  private void tally(RankingVerdict.Status status, String outcome, List<String> parts) {
    List<Ranking> own = with(status).stream().map(RankingVerdict::contest).toList();
    if (!own.isEmpty()) {
      parts.add(
          outcome
              + " "
              + where(own, parts.isEmpty() && with(RankingVerdict.Status.BEST).isEmpty()));
    }
  }

  private String where(List<Ranking> some, boolean inFull) {
    if (tables.axes().isEmpty()) {
      String sizes =
          Words.runs(
              some.stream().map(c -> c.point().size()).toList(),
              standings.stream().map(s -> s.contest().point().size()).toList());
      return "with " + sizes + (inFull ? " trials" : "");
    }
    String all = Words.count(standings.size(), "setting");
    return some.size() == standings.size()
        ? "in all " + all
        : "in " + Words.whole(some.size()) + (inFull ? " of " + all : "");
  }

  /** A number, unless the settings differ in it. */
  private String smallest() {
    return Words.smallest(standings.stream().flatMap(s -> s.contest().own().stream()));
  }

  private static String lead(Ranking contest, Comparison c) {
    Estimate e = c.difference().estimate();
    double sign = Ranking.sign(contest.leader(), c);
    String distance =
        e.mean() == 0
            ? "level with "
            : Words.difference(Math.abs(e.mean()))
                + (sign * e.mean() > 0 ? " ahead of " : " behind ");
    return distance
        + contest.rival(c)
        + (Double.isNaN(e.low())
            ? ""
            : " (95 %% interval %s to %s)"
                .formatted(
                    Words.difference(Math.min(sign * e.low(), sign * e.high())),
                    Words.difference(Math.max(sign * e.low(), sign * e.high()))));
  }

  private Optional<String> widestLead(RankingVerdict.Status status) {
    return with(status).stream()
        .map(RankingVerdict::contest)
        .max(Comparator.comparingDouble(Ranking::lead))
        .map(
            c ->
                "The widest lead is %s: %s is %s."
                    .formatted(
                        Words.setting(tables, c.point()), c.leader(), lead(c, c.own().get(0))));
  }

  private boolean isPartial() {
    return !combined && standings.stream().anyMatch(s -> s.contest().partial());
  }

  /** The leader with the best score. */
  private Ranking top() {
    boolean allAtChance = with(RankingVerdict.Status.AT_CHANCE).size() == standings.size();
    return Collections.max(
        standings.stream()
            .filter(s -> allAtChance || s.status() != RankingVerdict.Status.AT_CHANCE)
            .map(RankingVerdict::contest)
            .toList(),
        Comparator.comparingDouble(c -> goal == Measure.Goal.LOWER ? -c.score() : c.score()));
  }

  /** Where fits failed, a pipeline that does not lead may have a better mean, over easier data. */
  private String peak() {
    Ranking top = top();
    String form =
        standings.size() == 1 || isPartial()
            ? "%s has %s %s %s."
            : "%s has the " + (goal == Measure.Goal.LOWER ? "lowest" : "highest") + " %s, %s, %s.";
    return form.formatted(
        top.leader(), name, Words.score(top.score()), Words.setting(tables, top.point()));
  }

  /** A wide interval shows that the data are too few to tell, and not that they have no signal. */
  private String luck() {
    Ranking top = top();
    return inferences.settings().stream()
        .flatMap(setting -> setting.summaries().stream())
        .filter(own -> own.point().equals(top.point()) && own.pipeline().equals(top.leader()))
        .map(own -> own.estimate(measure))
        .filter(own -> own.low() < own.high())
        .findFirst()
        .map(
            own ->
                "These data cannot tell that from luck: its 95 %% interval is %s to %s."
                    .formatted(Words.score(own.low()), Words.score(own.high())))
        .orElse("That may be luck.");
  }

  /** Only of a study with one set of curves, since one of many cells would be no answer. */
  private Optional<String> cheapest(List<Calibration> costs) {
    if (!inferences.tables().axes().isEmpty()) {
      return Optional.empty();
    }
    return costs.stream()
        .min(Comparator.comparingDouble(cost -> cost.own().size()))
        .filter(Calibration::crosses)
        .map(
            cost ->
                "%s training trials to reach %s %s: %s."
                    .formatted(
                        costs.size() > 1 ? "Fewest" : "The",
                        Words.measure(inferences.plan(), cost.measure()),
                        Words.plain(cost.target()),
                        CostFinding.part(cost)));
  }

  /** What the tests are over, and the level of chance. */
  private String basis() {
    List<PairedDifference> tests =
        standings.stream()
            .flatMap(s -> s.contest().own().stream())
            .map(Comparison::difference)
            .toList();
    Findings findings = new Findings(inferences, measure, goal);
    List<String> parts = new ArrayList<>();
    if (!tests.isEmpty() && tests.stream().map(PairedDifference::unit).distinct().count() == 1) {
      String unit = tests.get(0).unit();
      String counts = Words.range(tests.stream().mapToInt(PairedDifference::count));
      String units =
          unit.equals("subject") || unit.equals("repetition")
              ? counts + " " + unit + (counts.equals("1") ? "" : "s")
              : findings.restsOnOneTrainingSet()
                  ? "one training set of one subject"
                  : "one subject";
      parts.add("This rests on " + units + (isPartial() ? ", less the fits that failed." : "."));
    }
    findings.chance().ifPresent(parts::add);
    return parts.isEmpty() ? "The metric states no level of chance." : String.join(" ", parts);
  }
}
