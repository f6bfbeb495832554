package discern.results.internal.prose;

import discern.config.internal.Listing;
import discern.results.Tables;
import discern.results.internal.inference.Comparison;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Who wins in some settings, or on some whole curves, in a clause that ends a sentence.
 *
 * @param tables has the axes of their points
 */
record StandingsText(List<RankingVerdict> standings, Tables tables) {
  private static final int MOST_NAMED = 3;

  List<Ranking> with(RankingVerdict.Status status) {
    return standings.stream()
        .filter(s -> s.status() == status)
        .map(RankingVerdict::contest)
        .toList();
  }

  boolean areAll(RankingVerdict.Status status) {
    return with(status).size() == standings.size();
  }

  /** Whether two pipelines have a score somewhere above chance. */
  boolean isContested() {
    return with(RankingVerdict.Status.ALONE).size() + with(RankingVerdict.Status.AT_CHANCE).size()
        < standings.size();
  }

  /** Who is best; or else who is ruled out, and who remains. */
  String outcome() {
    return (standings.size() == 1 ? single(standings.get(0)) : several()) + ruledOut();
  }

  private String single(RankingVerdict standing) {
    Ranking contest = standing.contest();
    String leader =
        contest.leader()
            + (Double.isNaN(contest.score()) ? "" : " (" + Words.score(contest.score()) + ")");
    List<Comparison> close = standing.close();
    if (standing.status() == RankingVerdict.Status.EQUIVALENT) {
      return "%s %s %s%s."
          .formatted(
              leader,
              close.stream().allMatch(StandingsText::isIdentical)
                  ? "scores exactly as"
                  : "is equivalent, within " + smallest() + ", to",
              Listing.withAnd(close.stream().map(contest::rival).toList(), MOST_NAMED),
              contest.beaten().isEmpty()
                  ? ""
                  : ", and clearly ahead of " + Listing.withAnd(contest.beaten(), MOST_NAMED));
    }
    if (standing.status() == RankingVerdict.Status.BEST) {
      return leader + " is clearly best: " + LeadText.brief(contest, contest.own().get(0)) + ".";
    }
    return "none is clearly best: %s is %s."
        .formatted(leader, LeadText.brief(contest, standing.open()));
  }

  private static boolean isIdentical(Comparison c) {
    return c.difference().estimate().low() == 0 && c.difference().estimate().high() == 0;
  }

  /** Where a winner is open: the pipelines that every leader clearly beats, and the others. */
  private String ruledOut() {
    if (with(RankingVerdict.Status.OPEN).isEmpty()) {
      return "";
    }
    List<Ranking> contests =
        standings.stream().map(RankingVerdict::contest).filter(Ranking::aboveChance).toList();
    List<String> all =
        contests.stream()
            .flatMap(c -> Stream.concat(Stream.of(c.leader()), c.own().stream().map(c::rival)))
            .distinct()
            .toList();
    List<String> out =
        all.stream()
            .filter(name -> contests.stream().allMatch(c -> c.beaten().contains(name)))
            .toList();
    if (out.isEmpty()) {
      return "";
    }
    return " %s %s ruled out%s; %s remain."
        .formatted(
            Listing.withAnd(out, MOST_NAMED + 1),
            out.size() == 1 ? "is" : "are",
            contests.size() == 1 ? "" : " throughout",
            Listing.withAnd(
                all.stream().filter(name -> !out.contains(name)).toList(), MOST_NAMED + 1));
  }

  String several() {
    List<Ranking> clear = with(RankingVerdict.Status.BEST);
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
    if (areAll(RankingVerdict.Status.EQUIVALENT)) {
      return "the leaders are equivalent, within %s, in all %s."
          .formatted(smallest(), Words.count(standings.size(), noun()));
    }
    if (!areAll(RankingVerdict.Status.OPEN)) {
      return "no pipeline is clearly best: " + Listing.withAnd(outcomes, outcomes.size()) + ".";
    }
    List<Ranking> most = Findings.byLeader(with(RankingVerdict.Status.OPEN)).get(0);
    return "no pipeline is clearly best in any %s; %s leads %s."
        .formatted(noun(), most.get(0).leader(), where(most, true));
  }

  private void tally(RankingVerdict.Status status, String outcome, List<String> parts) {
    List<Ranking> own = with(status);
    if (!own.isEmpty()) {
      boolean first = parts.isEmpty() && with(RankingVerdict.Status.BEST).isEmpty();
      parts.add(outcome + " " + where(own, first));
    }
  }

  /** Such as "with 20 to 80 trials", or in a grid "in 3 of 8 settings". */
  String where(List<Ranking> some, boolean inFull) {
    if (tables.axes().isEmpty()) {
      String sizes =
          Words.runs(
              some.stream().map(c -> c.point().size()).toList(),
              standings.stream().map(s -> s.contest().point().size()).toList());
      return "with " + sizes + (inFull ? " trials" : "");
    }
    String all = Words.count(standings.size(), noun());
    return some.size() == standings.size()
        ? "in all " + all
        : "in " + Words.whole(some.size()) + (inFull ? " of " + all : "");
  }

  private String noun() {
    return Words.place(standings.get(0).contest().point());
  }

  /** A number, unless the settings differ in it. */
  private String smallest() {
    return Words.smallest(standings.stream().flatMap(s -> s.contest().own().stream()));
  }

  Optional<String> widestLead(RankingVerdict.Status status) {
    return with(status).stream()
        .max(Comparator.comparingDouble(Ranking::lead))
        .map(
            c ->
                "The widest lead is %s: %s is %s."
                    .formatted(
                        Words.setting(tables, c.point()),
                        c.leader(),
                        LeadText.brief(c, c.own().get(0))));
  }
}
