package discern.results.internal.prose;

import discern.results.Summary;
import discern.results.Tables;
import discern.results.internal.inference.Calibration;
import discern.results.internal.inference.ChanceTests;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.MetaAnalysis;
import discern.results.internal.inference.PairedDifference;
import discern.stats.Estimate;
import discern.study.metric.Measure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The answer in three lines at most: which pipeline wins over the whole curve, what the single
 * sizes add and how many trials it needs, and what would settle the rest.
 */
final class VerdictText {
  private final Inferences inferences;
  private final Findings findings;
  private final Measure.Goal goal;
  private final String measure;
  private final String name;
  private final boolean combined;
  private final boolean hasCurves;
  private final Tables tables;
  private final StandingsText sizes;

  /** What the answer opens with: the whole curves, or the settings if each cell has one size. */
  private final StandingsText opening;

  /** {@code name} stands for the measure of the findings in a sentence. */
  VerdictText(Inferences inferences, Findings findings, String name) {
    this.inferences = inferences;
    this.findings = findings;
    this.goal = findings.goal();
    this.measure = findings.measure();
    this.name = name;
    Standings together = Standings.combined(inferences, measure);
    Tables all = inferences.tables();
    this.combined = !together.sizes().isEmpty();
    this.tables = combined ? new Tables(all.axes().stream().skip(1).toList(), all.measures()) : all;
    Standings standings = combined ? together : findings.standings();
    this.hasCurves = standings.hasCurves();
    this.sizes = new StandingsText(standings.sizes(), tables);
    this.opening = hasCurves ? new StandingsText(standings.curves(), tables) : sizes;
  }

  /**
   * {@code costs} are the calibration costs to quote, and {@code shuffled} is what the permutation
   * tests say.
   */
  List<String> sentences(List<Calibration> costs, Optional<String> shuffled) {
    if (sizes.standings().isEmpty()) {
      return List.of("No fit gave a value of " + name + ".");
    }
    if (opening.areAll(RankingVerdict.Status.AT_CHANCE)) {
      return List.of(
          "No pipeline does significantly better than chance in " + name + ".",
          basis(),
          combined
              ? shuffled.orElse("There are too few data, or no signal in them.")
              : peak() + " " + shuffled.orElseGet(this::luck));
    }
    Optional<TimeFinding> time = TimeFinding.of(inferences, measure, goal);
    if (time.isPresent()) {
      return opening.isContested()
          ? List.of(time.get().best(name), scope() + opening.outcome(), time.get().basis())
          : List.of(time.get().best(name), time.get().basis());
    }
    if (!opening.isContested()) {
      return List.of(
          peak(),
          cheapest(costs).orElseGet(this::basis),
          "There is no other pipeline's score to compare it with.");
    }
    List<String> sentences = new ArrayList<>();
    boolean single = sizes.standings().size() == 1;
    sentences.add(
        scope()
            + opening.outcome()
            + (isPartial() && !single
                ? " Some fits failed, so each pair is compared on what both have."
                : "")
            + (!single && !combined && findings.restsOnOneTrainingSet()
                ? " This rests on one training set of each size."
                : ""));
    sentences.add(single ? basis() : details(costs));
    NextStep.sentence(opening.standings()).ifPresent(sentences::add);
    return sentences;
  }

  private String scope() {
    String curves =
        opening.standings().size() == 1 ? " over the whole curve" : " over whole curves";
    return (combined ? "Over all data sets, in " : "In ") + name + (hasCurves ? curves : "") + ", ";
  }

  /** The second line for several settings. */
  private String details(List<Calibration> costs) {
    List<String> parts = new ArrayList<>();
    SizeFindings pairs =
        new SizeFindings(
            sizes,
            Standings.scored(
                    combined
                        ? inferences.metaAnalyses().stream().map(MetaAnalysis::combined)
                        : inferences.comparisons().stream(),
                    measure)
                .toList());
    boolean someBest = !sizes.with(RankingVerdict.Status.BEST).isEmpty();
    if (hasCurves && someBest) {
      parts.add("Size by size, " + sizes.several());
    }
    Optional<String> crossing = pairs.crossing();
    crossing.ifPresent(parts::add);
    if (!someBest && crossing.isEmpty()) {
      pairs.clearPairs(opening).ifPresent(parts::add);
    }
    cheapest(costs).ifPresent(parts::add);
    return parts.isEmpty()
        ? sizes
            .widestLead(RankingVerdict.Status.BEST)
            .or(() -> combined ? sizes.widestLead(RankingVerdict.Status.OPEN) : Optional.of(peak()))
            .orElseGet(this::basis)
        : String.join(" ", parts);
  }

  private boolean isPartial() {
    return !combined && sizes.standings().stream().anyMatch(s -> s.contest().partial());
  }

  /** The leader with the best score, of those above chance if there are any. */
  private Ranking top() {
    return Collections.max(
        sizes.standings().stream().map(RankingVerdict::contest).toList(),
        Comparator.comparing(Ranking::aboveChance)
            .thenComparingDouble(c -> goal == Measure.Goal.LOWER ? -c.score() : c.score()));
  }

  private Summary topSummary() {
    Ranking top = top();
    return inferences.settings().stream()
        .flatMap(setting -> setting.summaries().stream())
        .filter(own -> own.point().equals(top.point()) && own.pipeline().equals(top.leader()))
        .findFirst()
        .orElseThrow();
  }

  /** Where fits failed, a pipeline that does not lead may have a better mean, over easier data. */
  private String peak() {
    Ranking top = top();
    String form =
        sizes.standings().size() == 1 || isPartial()
            ? "%s has %s %s %s."
            : "%s has the " + (goal == Measure.Goal.LOWER ? "lowest" : "highest") + " %s, %s, %s.";
    return form.formatted(
        top.leader(), name, Words.score(top.score()), Words.setting(tables, top.point()));
  }

  /** A wide interval shows that the data are too few to tell, and not that they have no signal. */
  private String luck() {
    Summary top = topSummary();
    Estimate e = top.estimate(measure);
    double chance = inferences.chances().of(top, measure);
    double p = inferences.chanceTests().pValue(top, measure);
    if (p < ChanceTests.LEVEL) {
      return "Alone it would pass (one-sided %s), but as the best of several it may be luck."
          .formatted(Words.p(p));
    }
    if (e.low() < e.high() && e.low() <= chance && chance <= e.high()) {
      return "These data cannot tell that from luck: its 95 %% interval is %s to %s."
          .formatted(Words.score(e.low()), Words.score(e.high()));
    }
    return Double.isNaN(p)
        ? "That may be luck."
        : "That may be luck (one-sided %s, where %s is needed)."
            .formatted(Words.p(p), Words.plain(ChanceTests.LEVEL));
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

  /** What the tests are over, the level of chance, and whether the best score is above it. */
  private String basis() {
    String text =
        Stream.of(units(), findings.chance(), aboveChance())
            .flatMap(Optional::stream)
            .collect(Collectors.joining(" "));
    return text.isEmpty() ? "The metric states no level of chance." : text;
  }

  private Optional<String> units() {
    List<PairedDifference> tests =
        sizes.standings().stream()
            .flatMap(s -> s.contest().own().stream())
            .map(Comparison::difference)
            .toList();
    if (tests.stream().map(PairedDifference::unit).distinct().count() != 1) {
      return Optional.empty();
    }
    String unit = tests.get(0).unit();
    String counts = Words.range(tests.stream().mapToInt(PairedDifference::count));
    String units =
        unit.equals("subject") || unit.equals("repetition")
            ? counts + " " + unit + (counts.equals("1") ? "" : "s")
            : findings.restsOnOneTrainingSet() ? "one training set of one subject" : "one subject";
    return Optional.of(
        "This rests on " + units + (isPartial() ? ", less the fits that failed." : "."));
  }

  private Optional<String> aboveChance() {
    if (combined || !top().aboveChance()) {
      return Optional.empty();
    }
    double p = inferences.chanceTests().pValue(topSummary(), measure);
    return p < ChanceTests.LEVEL
        ? Optional.of("%s is above chance (one-sided %s).".formatted(top().leader(), Words.p(p)))
        : Optional.empty();
  }
}
