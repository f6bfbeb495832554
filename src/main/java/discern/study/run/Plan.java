package discern.study.run;

import discern.study.Study;
import discern.study.metric.Measure;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A study whose data has been surveyed: every row that it will have is known. */
public record Plan(Study study, List<Survey> surveys) {
  /** Checks that the subjects of each cell have the same classes. */
  public Plan {
    Map<Integer, Survey> firstOfCell = new HashMap<>();
    for (Survey survey : surveys) {
      Survey first = firstOfCell.computeIfAbsent(survey.cell(), cell -> survey);
      if (!first.classes().equals(survey.classes())) {
        throw study
            .cell(survey.cell())
            .settings()
            .refuse(
                "subject %s has the classes %s, but subject %s has %s. Name those to use in data.classes."
                    .formatted(
                        first.subject(), first.classes(), survey.subject(), survey.classes()));
      }
    }
  }

  /** Surveys the data in this JVM, one subject at a time. */
  public static Plan of(Study study, SubjectCache cache) {
    return new Plan(
        study,
        Survey.requests(study).stream()
            .flatMap(request -> request.answer(study, cache).stream())
            .toList());
  }

  /** The number of rows in the scores table. */
  public long fits() {
    return surveys.stream()
        .mapToLong(
            s ->
                (long) s.design().sizes().size()
                    * s.design().repetitions()
                    * study.cell(s.cell()).pipelines().size())
        .sum();
  }

  /** The metrics' columns in all cells, with which way is better. */
  public Map<String, Measure.Goal> measures() {
    Map<String, Measure.Goal> goals = new LinkedHashMap<>();
    for (Survey survey : surveys) {
      study
          .cell(survey.cell())
          .measures(survey.classes())
          .forEach(m -> goals.putIfAbsent(m.column(), m.goal()));
    }
    return goals;
  }

  /** The SHA-256 of every data file, by path. */
  public Map<String, String> hashes() {
    Map<String, String> hashes = new TreeMap<>();
    surveys.forEach(survey -> hashes.putAll(survey.hashes()));
    return hashes;
  }
}
