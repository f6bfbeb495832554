package discern.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import discern.config.Type;
import discern.io.parquet.Column;
import discern.study.metric.Measure;
import discern.study.run.Plan;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The contents of {@code outline.json}: what a reader of the tables must know of the study, and the
 * results in words. With it, a report needs neither the data nor the study's plugins.
 */
final class Outline {
  private static final int MOST_REASONS = 100;
  private static final int LONGEST_REASON = 500;

  private final Answers answers;
  private final JsonGenerator json;

  private Outline(Answers answers, JsonGenerator json) {
    this.answers = answers;
    this.json = json;
  }

  static String of(Answers answers) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
      new Outline(answers, json).write();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private void write() throws IOException {
    Plan plan = answers.plan;
    json.writeStartObject();
    json.writeStringField("name", plan.study().name());
    findings();
    json.writeStringField("methods", Methods.of(answers));
    texts("axes", answers.tables.axes().stream().map(Column::name).toList());
    texts(
        "pipelines",
        answers.summaries().stream()
            .map(Summary::pipeline)
            .distinct()
            .sorted(Reduction.order(Reduction.plannedPipelines(plan)))
            .toList());
    json.writeArrayFieldStart("measures");
    for (Map.Entry<String, Measure.Goal> measure : plan.measures().entrySet()) {
      json.writeStartObject();
      json.writeStringField("name", measure.getKey());
      json.writeStringField("goal", Type.word(measure.getValue()));
      json.writeEndObject();
    }
    json.writeEndArray();
    texts(
        "analyses",
        plan.study().cells().stream()
            .flatMap(cell -> cell.analyses().stream())
            .flatMap(analysis -> analysis.tables().keySet().stream())
            .distinct()
            .sorted()
            .toList());
    json.writeBooleanField(
        "several_subjects", answers.settings.stream().anyMatch(Setting::isPooled));
    failures();
    json.writeEndObject();
  }

  private void findings() throws IOException {
    Optional<Findings> findings =
        answers.plan.measures().entrySet().stream()
            .filter(measure -> measure.getValue() != Measure.Goal.NONE)
            .findFirst()
            .map(measure -> new Findings(answers, measure.getKey(), measure.getValue()));
    List<String> verdict = findings.map(Findings::verdict).orElse(List.of());
    List<String> all = new ArrayList<>(verdict);
    findings.ifPresent(own -> all.addAll(own.pairs()));
    Optional<List<Calibration>> costs = CostFinding.mostTelling(answers);
    if (costs.isPresent()) {
      all.add(CostFinding.sentence(costs.get(), answers.tables));
      json.writeNumberField("telling_score", costs.get().get(0).target());
    }
    long failed = answers.summaries().stream().mapToLong(Summary::failed).sum();
    if (failed > 0) {
      List<String> pipelines =
          answers.summaries().stream()
              .filter(s -> s.failed() > 0)
              .map(Summary::pipeline)
              .distinct()
              .toList();
      all.add(
          "%s of %s failed (%s). Means and comparisons leave them out."
              .formatted(
                  Words.whole((double) failed),
                  Words.count(
                      failed + answers.summaries().stream().mapToLong(Summary::count).sum(), "fit"),
                  Words.list(pipelines, 5)));
    }
    texts("verdict", verdict);
    texts("findings", all);
  }

  private record Failure(Summary summary, String reason, int count) {}

  private void failures() throws IOException {
    List<Failure> all = new ArrayList<>();
    answers
        .summaries()
        .forEach(s -> s.failures().forEach((reason, n) -> all.add(new Failure(s, reason, n))));
    List<List<Failure>> kinds =
        new ArrayList<>(Setting.groups(all, f -> List.of(f.summary().pipeline(), f.reason())));
    kinds.sort(Comparator.comparingLong(kind -> -total(kind)));
    json.writeNumberField("failure_kinds", kinds.size());
    json.writeArrayFieldStart("failures");
    for (List<Failure> kind : kinds.subList(0, Math.min(MOST_REASONS, kinds.size()))) {
      String reason = kind.get(0).reason();
      json.writeStartObject();
      json.writeStringField("pipeline", kind.get(0).summary().pipeline());
      json.writeNumberField("fits", total(kind));
      json.writeStringField(
          "train_sizes", Words.range(kind.stream().mapToInt(f -> f.summary().point().size())));
      json.writeStringField(
          "reason", reason.substring(0, Math.min(LONGEST_REASON, reason.length())));
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static long total(List<Failure> failures) {
    return failures.stream().mapToLong(Failure::count).sum();
  }

  private void texts(String name, List<String> values) throws IOException {
    json.writeArrayFieldStart(name);
    for (String value : values) {
      json.writeString(value);
    }
    json.writeEndArray();
  }
}
