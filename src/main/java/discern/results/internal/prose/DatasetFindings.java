package discern.results.internal.prose;

import discern.config.internal.Listing;
import discern.results.Point;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.MetaAnalysis;
import discern.results.internal.inference.SettingResults;
import discern.study.Study;
import discern.study.metric.Measure;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * What several data sets say about the headline metric: all together, and then each in a sentence.
 */
final class DatasetFindings {
  private static final int MOST_DATASETS = 8;
  private static final int MOST_LEADERS = 3;

  private final Inferences inferences;
  private final Study study;
  private final String measure;
  private final Measure.Goal goal;
  private final Findings findings;
  private final List<MetaAnalysis> pairs;

  /** {@code findings} puts points in words that lack the data set. */
  DatasetFindings(Inferences inferences, Findings findings) {
    this.inferences = inferences;
    this.study = inferences.plan().study();
    this.measure = findings.measure();
    this.goal = findings.goal();
    this.findings = findings;
    this.pairs =
        inferences.metaAnalyses().stream()
            .filter(
                own ->
                    own.combined().measure().equals(measure)
                        && own.combined().aboveChance()
                        && !own.counts().isEmpty())
            .toList();
  }

  List<String> verdict() {
    List<String> sentences = new ArrayList<>();
    if (!pairs.isEmpty()) {
      sentences.addAll(together());
      sentences.add(scope());
    }
    study.datasets().stream().limit(MOST_DATASETS).map(this::alone).forEach(sentences::add);
    if (study.datasets().size() > MOST_DATASETS) {
      sentences.add(
          "The tables have "
              + Words.count(study.datasets().size() - MOST_DATASETS, "more data set")
              + ".");
    }
    findings.chance().ifPresent(sentences::add);
    return sentences;
  }

  private List<String> together() {
    Standings combined = Standings.combined(inferences, measure);
    List<Ranking> contests =
        combined.sizes().stream()
            .map(RankingVerdict::contest)
            .filter(Ranking::aboveChance)
            .toList();
    List<String> sentences = new ArrayList<>(findings.overCurves(combined));
    sentences.addAll(
        contests.size() == 1
            ? List.of(findings.single(contests.get(0)))
            : findings.several(contests, ""));
    return sentences.stream()
        .map(
            text ->
                "With the data sets combined, "
                    + (contests.size() > 1
                        ? text.replaceFirst("^In (all|the other) ", "in $1 ")
                        : text))
        .toList();
  }

  /** What the combined figures rest on. */
  private String scope() {
    String datasets = Words.range(pairs.stream().mapToInt(own -> own.counts().size()));
    String text =
        "These figures rest on %s %ss of %s data set%s. Their p-values are about these data sets; their intervals also allow for data sets that differ, and are wide when there are few."
            .formatted(
                Words.range(pairs.stream().mapToInt(own -> own.combined().difference().count())),
                pairs.get(0).combined().difference().unit(),
                datasets,
                datasets.equals("1") ? "" : "s");
    List<String> single =
        study.datasets().stream()
            .filter(
                name ->
                    pairs.stream()
                            .mapToInt(own -> own.counts().getOrDefault(name, 0))
                            .max()
                            .orElse(0)
                        == 1)
            .toList();
    return single.isEmpty()
        ? text
        : text
            + " A data set of one subject ("
            + Listing.withAnd(single, MOST_DATASETS)
            + ") counts as one person, and adds to no significance.";
  }

  private String alone(String dataset) {
    List<SettingResults> settings =
        inferences.settings().stream().filter(s -> isIn(dataset, s.point())).toList();
    List<Ranking> contests =
        findings.standings().sizes().stream()
            .map(RankingVerdict::contest)
            .filter(c -> c.aboveChance() && isIn(dataset, c.point()))
            .map(c -> c.at(MetaAnalysis.withoutDataset(c.point())))
            .toList();
    String start = "In " + dataset + people(dataset);
    String name = Words.measure(inferences.plan(), measure);
    if (contests.isEmpty()) {
      boolean scored =
          settings.stream()
              .flatMap(s -> s.summaries().stream())
              .anyMatch(s -> !Double.isNaN(s.estimate(measure).mean()));
      return start
          + (scored
              ? ", no pipeline does significantly better than chance."
              : ", no fit gave a value of " + name + ".");
    }
    DoubleSummaryStatistics scores =
        contests.stream().mapToDouble(Ranking::score).summaryStatistics();
    return "%s, %s reaches %s.%s"
        .formatted(
            start,
            name,
            Words.score(goal == Measure.Goal.LOWER ? scores.getMin() : scores.getMax()),
            leaders(contests));
  }

  private String leaders(List<Ranking> all) {
    List<Ranking> contests = all.stream().filter(contest -> !contest.own().isEmpty()).toList();
    if (contests.isEmpty()) {
      return "";
    }
    List<String> leaders =
        Findings.byLeader(contests).stream()
            .map(own -> own.get(0).leader() + " " + where(own, contests))
            .toList();
    List<Ranking> clear = contests.stream().filter(Ranking::isClear).toList();
    return " First is %s; %s."
        .formatted(
            String.join(", ", leaders.subList(0, Math.min(MOST_LEADERS, leaders.size())))
                + (leaders.size() > MOST_LEADERS ? ", and others elsewhere" : ""),
            clear.isEmpty()
                ? "no lead over all the rest is clear"
                : "the lead is clear"
                    + (clear.size() == contests.size() ? "" : " " + where(clear, contests)));
  }

  private String where(List<Ranking> some, List<Ranking> all) {
    return some.get(0).point().coordinates().isEmpty()
        ? findings.region(some, all)
        : "in " + Words.whole(some.size()) + " of " + Words.count(all.size(), "setting");
  }

  private String people(String dataset) {
    long subjects =
        inferences.plan().surveys().stream()
            .filter(
                s -> study.cell(s.cell()).dataset().orElseThrow().equals(dataset) && s.trials() > 0)
            .map(Survey::subject)
            .distinct()
            .count();
    return subjects == 0
        ? ""
        : subjects == 1
            ? " (tested within its one subject)"
            : " (" + Words.count(subjects, "subject") + ")";
  }

  private boolean isIn(String dataset, Point point) {
    return study.datasetAt(point.coordinates()).orElseThrow().equals(dataset);
  }
}
