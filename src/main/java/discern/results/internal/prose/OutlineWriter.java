package discern.results.internal.prose;

import discern.config.Type;
import discern.io.parquet.Column;
import discern.results.AnalysisTables;
import discern.results.Failure;
import discern.results.Outline;
import discern.results.RunRecord;
import discern.results.Summary;
import discern.results.internal.inference.Calibration;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.SettingResults;
import discern.results.internal.inference.TrustChecks;
import discern.study.metric.Measure;
import discern.study.run.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Puts the results in words. */
public final class OutlineWriter {
  private static final int MOST_FAILURES = 100;
  private static final int MOST_LINES = 3;

  private OutlineWriter() {}

  public static Outline of(Inferences inferences, TrustChecks checks) {
    Plan plan = inferences.plan();
    List<Summary> summaries = inferences.summaries();
    Map<String, Measure.Goal> measures = Headline.measures(inferences);
    Optional<Map.Entry<String, Measure.Goal>> first =
        measures.entrySet().stream()
            .filter(measure -> measure.getValue() != Measure.Goal.NONE)
            .findFirst();
    Optional<Findings> headline =
        first.map(measure -> new Findings(inferences, measure.getKey(), measure.getValue()));
    Optional<List<Calibration>> costs = CostFinding.mostTelling(inferences);
    List<Failure> failures = FailureFinding.of(FailureFinding.unexpected(inferences));
    long fits = summaries.stream().mapToLong(s -> (long) s.count() + s.failed()).sum();

    List<String> verdict =
        new ArrayList<>(
            headline
                .map(Findings::verdict)
                .orElse(List.of("All metrics are reference values, so no pipeline is ranked.")));
    first
        .flatMap(measure -> TimeFinding.of(inferences, measure.getKey(), measure.getValue()))
        .ifPresent(time -> verdict.addAll(0, time.sentences()));
    Optional<String> shuffled =
        first.flatMap(measure -> ShuffleFinding.sentence(inferences, measure.getKey()));
    shuffled.ifPresent(verdict::add);
    FailureFinding.withoutTrials(inferences).ifPresent(verdict::add);
    headline.flatMap(Findings::clearly).ifPresent(verdict::add);
    List<String> findings = new ArrayList<>(verdict);
    headline.ifPresent(own -> findings.addAll(own.pairs()));
    costs.ifPresent(own -> findings.add(CostFinding.sentence(own, inferences)));
    findings.addAll(ExtrapolationFinding.sentences(inferences));
    SpellerFinding.accuracy(inferences).ifPresent(findings::add);
    findings.addAll(SpellerFinding.sentences(inferences));
    FailureFinding.sentence(failures, fits).ifPresent(findings::add);
    MethodsParagraph methods = new MethodsParagraph(inferences);
    return new Outline(
        RunRecord.FORMAT_VERSION,
        plan.study().name(),
        fits,
        verdict,
        findings,
        costs.map(own -> own.get(0).target()).orElse(null),
        methods.text(),
        inferences.tables().axes().stream().map(Column::name).toList(),
        plan.pipelines(),
        measures.entrySet().stream()
            .map(measure -> new Outline.Metric(measure.getKey(), Type.word(measure.getValue())))
            .toList(),
        List.copyOf(AnalysisTables.of(plan.study()).columns().keySet()),
        inferences.settings().stream().anyMatch(SettingResults::isPooled),
        failures.size(),
        failures.stream().limit(MOST_FAILURES).toList(),
        checks.storedFits(),
        WarningText.of(checks.warnings(), plan.accepted()),
        WarningText.accepted(checks.warnings(), plan.accepted()),
        plan.study().datasets(),
        headline
            .map(own -> answer(inferences, own, costs.orElse(List.of()), shuffled))
            .orElse(verdict.subList(0, 1)),
        methods.references());
  }

  /** A speller's selections come first, in place of the details of the single flashes. */
  private static List<String> answer(
      Inferences inferences,
      Findings findings,
      List<Calibration> costs,
      Optional<String> shuffled) {
    Plan plan = inferences.plan();
    Optional<String> selections =
        Headline.isSpeller(plan) ? SpellerFinding.accuracy(inferences) : Optional.empty();
    String name =
        (selections.isPresent() ? "single-flash " : "") + Words.measure(plan, findings.measure());
    List<Calibration> telling =
        costs.stream()
            .filter(
                cost -> cost.measure().equals(findings.measure()) || CostFinding.isAskedFor(plan))
            .toList();
    List<String> lines =
        new ArrayList<>(new VerdictText(inferences, findings, name).sentences(telling, shuffled));
    if (selections.isPresent()) {
      if (lines.size() == MOST_LINES) {
        lines.remove(1);
      }
      lines.add(0, selections.get());
    }
    return lines;
  }
}
