package discern.results.internal.prose;

import discern.results.Tables;
import discern.results.internal.inference.Calibration;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.Judgement;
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
final class Upshot {
  private static final int MOST_NAMED = 3;

  private final Inferences inferences;
  private final Measure.Goal goal;
  private final String measure;
  private final String name;
  private final boolean combined;
  private final Tables tables;
  private final List<Standing> standings;

  Upshot(Inferences inferences, String measure, Measure.Goal goal) {
    this.inferences = inferences;
    this.goal = goal;
    this.measure = measure;
    this.name = Words.measure(inferences.plan(), measure);
    List<Standing> together = Standing.combined(inferences, measure);
    Tables all = inferences.tables();
    this.combined = !together.isEmpty();
    this.tables = combined ? new Tables(all.axes().stream().skip(1).toList(), all.measures()) : all;
    this.standings =
        combined
            ? together
            : Standing.of(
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
    if (with(Standing.Status.AT_CHANCE).size() == standings.size()) {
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
        with(Standing.Status.ALONE).size() + with(Standing.Status.AT_CHANCE).size()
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
              .or(() -> widestLead(Standing.Status.BEST))
              .or(() -> combined ? widestLead(Standing.Status.OPEN) : Optional.of(peak()))
              .orElseGet(this::basis));
    }
    NextStep.sentence(standings).ifPresent(sentences::add);
    return sentences;
  }

  private List<Standing> with(Standing.Status status) {
    return standings.stream().filter(s -> s.status() == status).toList();
  }

  private String scope() {
    return (combined ? "Over all data sets, in " : "In ") + name + ", ";
  }

  private String single(Standing standing) {
    Contest contest = standing.contest();
    String leader = contest.leader() + (combined ? "" : " (" + Words.score(contest.score()) + ")");
    List<Comparison> close = standing.close();
    if (standing.status() == Standing.Status.EQUIVALENT) {
      return "%s %s %s%s."
          .formatted(
              leader,
              close.stream().allMatch(Upshot::isIdentical)
                  ? "scores exactly as"
                  : "is equivalent, within " + smallest() + ", to",
              Words.list(close.stream().map(contest::rival).toList(), MOST_NAMED),
              close.size() < contest.own().size() ? ", and clearly ahead of the rest" : "");
    }
    if (standing.status() == Standing.Status.BEST) {
      return leader + " is clearly best: " + lead(contest, contest.own().get(0)) + ".";
    }
    Comparison open =
        close.stream().filter(c -> !c.is(Judgement.Verdict.EQUIVALENT)).findFirst().orElseThrow();
    return "none is clearly best: %s is %s.".formatted(leader, lead(contest, open));
  }

  private static boolean isIdentical(Comparison c) {
    return c.difference().estimate().low() == 0 && c.difference().estimate().high() == 0;
  }

  private String several() {
    List<Contest> clear = with(Standing.Status.BEST).stream().map(Standing::contest).toList();
    List<String> rest = new ArrayList<>();
    tally(Standing.Status.EQUIVALENT, "the leaders are equivalent", rest);
    tally(Standing.Status.OPEN, "the winner is open", rest);
    tally(Standing.Status.ALONE, "only one has a score", rest);
    tally(Standing.Status.AT_CHANCE, "none surely beats chance", rest);
    if (clear.isEmpty()) {
      return withoutWinner(rest);
    }
    List<String> winners = new ArrayList<>();
    for (List<Contest> wins : Findings.byLeader(clear)) {
      boolean first = winners.isEmpty();
      winners.add(wins.get(0).leader() + (first ? " is clearly best " : " ") + where(wins, first));
    }
    return Words.list(winners, MOST_NAMED)
        + (rest.isEmpty() ? "" : "; " + Words.list(rest, rest.size()))
        + ".";
  }

  private String withoutWinner(List<String> outcomes) {
    String all = Words.count(standings.size(), "setting");
    if (with(Standing.Status.EQUIVALENT).size() == standings.size()) {
      return "the leaders are equivalent, within %s, in all %s.".formatted(smallest(), all);
    }
    if (with(Standing.Status.OPEN).size() < standings.size()) {
      return "no pipeline is clearly best: " + Words.list(outcomes, outcomes.size()) + ".";
    }
    List<Contest> most =
        Findings.byLeader(standings.stream().map(Standing::contest).toList()).get(0);
    return "no pipeline is clearly best in any setting; %s leads %s."
        .formatted(most.get(0).leader(), where(most, true));
  }

  private void tally(Standing.Status status, String outcome, List<String> parts) {
    List<Contest> own = with(status).stream().map(Standing::contest).toList();
    if (!own.isEmpty()) {
      parts.add(
          outcome + " " + where(own, parts.isEmpty() && with(Standing.Status.BEST).isEmpty()));
    }
  }

  private String where(List<Contest> some, boolean inFull) {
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

  private static String lead(Contest contest, Comparison c) {
    Estimate e = c.difference().estimate();
    double sign = Contest.sign(contest.leader(), c);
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

  private Optional<String> widestLead(Standing.Status status) {
    return with(status).stream()
        .map(Standing::contest)
        .max(Comparator.comparingDouble(Contest::lead))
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
  private Contest top() {
    boolean allAtChance = with(Standing.Status.AT_CHANCE).size() == standings.size();
    return Collections.max(
        standings.stream()
            .filter(s -> allAtChance || s.status() != Standing.Status.AT_CHANCE)
            .map(Standing::contest)
            .toList(),
        Comparator.comparingDouble(c -> goal == Measure.Goal.LOWER ? -c.score() : c.score()));
  }

  /** Where fits failed, a pipeline that does not lead may have a better mean, over easier data. */
  private String peak() {
    Contest top = top();
    String form =
        standings.size() == 1 || isPartial()
            ? "%s has %s %s %s."
            : "%s has the " + (goal == Measure.Goal.LOWER ? "lowest" : "highest") + " %s, %s, %s.";
    return form.formatted(
        top.leader(), name, Words.score(top.score()), Words.setting(tables, top.point()));
  }

  /** A wide interval shows that the data are too few to tell, and not that they have no signal. */
  private String luck() {
    Contest top = top();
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
