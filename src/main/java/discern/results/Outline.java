package discern.results;

import discern.config.Type;
import discern.io.parquet.Column;
import discern.study.metric.Measure;
import discern.study.run.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The contents of {@code outline.json}: what a reader of the tables must know of the study, and the
 * results in words.
 *
 * @param fits the rows of scores that the derived tables cover
 * @param verdict the first of the findings, which say what wins where
 * @param tellingScore the calibration's score that the findings speak of
 * @param analyses the names of the analyses' tables
 * @param failures the commonest of {@code failureKinds} kinds
 */
public record Outline(
    int formatVersion,
    String name,
    long fits,
    List<String> verdict,
    List<String> findings,
    @Nullable Double tellingScore,
    String methods,
    List<String> axes,
    List<String> pipelines,
    List<Metric> measures,
    List<String> analyses,
    boolean severalSubjects,
    int failureKinds,
    List<Failure> failures) {

  public static final String FILE = "outline.json";

  private static final int MOST_FAILURES = 100;

  /** A file that lacks a part fails here, and so is refused as damaged. */
  public Outline {
    Stream.of(name, verdict, findings, methods, axes, pipelines, measures, analyses, failures)
        .forEach(Objects::requireNonNull);
  }

  /** A metric's column, whose goal is {@code higher}, {@code lower} or {@code none}. */
  public record Metric(String name, String goal) {}

  public static Outline read(ResultFolder folder) {
    return VersionedJson.read(folder.root().child(FILE), Outline.class);
  }

  static Outline of(Answers answers) {
    Plan plan = answers.plan;
    List<Summary> summaries = answers.summaries();
    Optional<Findings> headline =
        plan.measures().entrySet().stream()
            .filter(measure -> measure.getValue() != Measure.Goal.NONE)
            .findFirst()
            .map(measure -> new Findings(answers, measure.getKey(), measure.getValue()));
    Optional<List<Calibration>> costs = CostFinding.mostTelling(answers);
    List<Failure> failures = Failure.of(summaries);
    long fits = summaries.stream().mapToLong(s -> (long) s.count() + s.failed()).sum();

    List<String> verdict =
        headline
            .map(Findings::verdict)
            .orElse(List.of("All metrics are reference values, so no pipeline is ranked."));
    List<String> findings = new ArrayList<>(verdict);
    headline.ifPresent(own -> findings.addAll(own.pairs()));
    costs.ifPresent(own -> findings.add(CostFinding.sentence(own, answers.tables)));
    Failure.sentence(failures, fits).ifPresent(findings::add);
    return new Outline(
        RunRecord.FORMAT_VERSION,
        plan.study().name(),
        fits,
        verdict,
        findings,
        costs.map(own -> own.get(0).target()).orElse(null),
        Methods.of(answers),
        answers.tables.axes().stream().map(Column::name).toList(),
        summaries.stream()
            .map(Summary::pipeline)
            .distinct()
            .sorted(Reduction.order(Reduction.plannedPipelines(plan)))
            .toList(),
        plan.measures().entrySet().stream()
            .map(measure -> new Metric(measure.getKey(), Type.word(measure.getValue())))
            .toList(),
        List.copyOf(AnalysisTables.of(plan.study()).columns().keySet()),
        answers.settings.stream().anyMatch(Setting::isPooled),
        failures.size(),
        failures.stream().limit(MOST_FAILURES).toList());
  }
}
