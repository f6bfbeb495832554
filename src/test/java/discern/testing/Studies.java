package discern.testing;

import static org.assertj.core.api.Assertions.assertThat;

import discern.io.Storage;
import discern.stats.Estimate;
import discern.study.Cell;
import discern.study.Study;
import discern.study.StudyFile;
import discern.study.protocol.SplitSeries;
import discern.study.run.Evaluator;
import discern.study.run.Outcome;
import discern.study.run.Plan;
import discern.study.run.SubjectCache;
import discern.study.run.Survey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Evaluates studies without Spark. */
public final class Studies {
  private Studies() {}

  /** One row of scores. */
  public record Score(
      int cell,
      String subject,
      int size,
      int repetition,
      Outcome outcome,
      Map<String, Double> values) {
    public String pipeline() {
      return outcome.pipeline();
    }

    public double get(String measure) {
      assertThat(outcome).isInstanceOf(Outcome.Scored.class);
      return values.get(measure);
    }
  }

  public static Study parse(String yaml) {
    return parse(yaml, Path.of("."));
  }

  public static Study parse(String yaml, Path dataRoot) {
    return Study.of(
        StudyFile.parse(yaml, "study.yaml", Storage.fromEnvironment().local(dataRoot.toString())));
  }

  /** A shipped job, with overrides as for {@code --set}. */
  public static Study job(String name, Path dataRoot, String... assignments) {
    Storage storage = Storage.fromEnvironment();
    StudyFile file = StudyFile.read(storage.local("jobs/" + name + ".yaml"), name + ".yaml");
    for (String assignment : assignments) {
      file = file.set(assignment);
    }
    return Study.of(file.withDataRoot(storage.local(dataRoot.toString())));
  }

  public static List<Score> evaluate(Study study) {
    SubjectCache cache = new SubjectCache();
    return evaluate(study, cache, Plan.of(study, cache).surveys());
  }

  public static List<Score> evaluate(Study study, SubjectCache cache, List<Survey> surveys) {
    List<Score> scores = new ArrayList<>();
    for (Survey survey : surveys) {
      Cell cell = study.cell(survey.cell());
      Evaluator evaluator = new Evaluator(cell, survey.classes());
      try (SplitSeries splits = cache.open(cell, survey.subject())) {
        for (int size : survey.design().sizes()) {
          for (int repetition = 0; repetition < survey.design().repetitions(); repetition++) {
            for (Outcome outcome :
                evaluator.evaluate(
                    splits.at(size, repetition), List.copyOf(cell.pipelines().keySet()))) {
              scores.add(
                  new Score(
                      cell.index(),
                      survey.subject(),
                      size,
                      repetition,
                      outcome,
                      values(evaluator, outcome)));
            }
          }
        }
      }
    }
    return scores;
  }

  /** A measure's mean over the rows that meet a condition. */
  public static Estimate mean(List<Score> scores, String measure, Predicate<Score> condition) {
    double[] values =
        scores.stream().filter(condition).mapToDouble(score -> score.get(measure)).toArray();
    assertThat(values).isNotEmpty();
    return Estimate.of(values);
  }

  private static Map<String, Double> values(Evaluator evaluator, Outcome outcome) {
    Map<String, Double> values = new HashMap<>();
    if (outcome instanceof Outcome.Scored scored) {
      for (int m = 0; m < scored.values().length; m++) {
        values.put(evaluator.measures().get(m).column(), scored.values()[m]);
      }
    }
    return values;
  }
}
