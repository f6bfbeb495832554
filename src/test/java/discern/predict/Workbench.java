package discern.predict;

import static org.assertj.core.api.Assertions.assertThat;

import discern.io.Storage;
import discern.linalg.Matrix;
import discern.study.Cell;
import discern.study.Study;
import discern.study.StudyFile;
import discern.study.protocol.SplitSeries;
import discern.study.run.Evaluator;
import discern.study.run.Outcome;
import discern.study.run.SubjectCache;
import discern.testing.Cli;
import discern.testing.Oddball;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A folder with two subjects' calibration and test recordings, in which models are made. */
record Workbench(Path folder) {
  static final String CAUSAL = "filter: {band: [0.5, 20], causal: true}, epoch: [0, 0.5]";
  static final String LDA = "[{bin-means: 5}, shrinkage-lda]";

  Workbench record(int classes) {
    for (int subject = 1; subject <= 2; subject++) {
      Oddball.of(subject, 60, classes).write(folder.resolve("train" + subject + ".csv"));
      Oddball.of(10 + subject, 30, classes).write(test(subject));
    }
    return this;
  }

  Path test(int subject) {
    return folder.resolve("test" + subject + ".csv");
  }

  Path model() {
    return folder.resolve("p.model");
  }

  /** A holdout study that tests on the second recordings. */
  Path study(String preparation, String protocol, String pipeline) {
    return Cli.study(
        folder,
        "data: {files: 'train{subject}.csv', test: {files: 'test{subject}.csv'}, %s, %s}\nprotocol: {type: holdout%s}\npipelines: {p: %s}\n"
            .formatted(Oddball.KEYS, preparation, protocol, pipeline));
  }

  /** The model of subject 1. */
  Model fit(String preparation, String pipeline) {
    Cli.run("fit", study(preparation, "", pipeline), "--subject", 1, "--out", model()).succeeded();
    return Model.load(model());
  }

  /** What a study scores a subject's test epochs, computed as in a run. */
  Matrix holdout(Path study, String subject) {
    Cell cell =
        Study.of(StudyFile.read(Storage.fromEnvironment().local(study.toString()), "study.yaml"))
            .cell(0);
    try (SplitSeries splits = new SubjectCache().open(cell, subject)) {
      Outcome outcome =
          new Evaluator(cell, splits.data().epochs().classes())
              .evaluate(splits.at(splits.design().sizes().get(0), 0), List.of("p"))
              .get(0);
      assertThat(outcome).isInstanceOf(Outcome.Scored.class);
      return ((Outcome.Scored) outcome).tested().orElseThrow().performance().scores();
    }
  }

  /** The rows that {@code predict} prints for the model, by column. */
  List<Map<String, String>> predict(Object... words) {
    return rows(run(words).succeeded().out());
  }

  Cli run(Object... words) {
    return Cli.run(Stream.concat(Stream.of("predict", model()), Arrays.stream(words)).toArray());
  }

  static List<Map<String, String>> rows(String csv) {
    List<String[]> lines = csv.lines().map(line -> line.split(",", -1)).toList();
    return lines.stream()
        .skip(1)
        .map(
            cells ->
                IntStream.range(0, cells.length)
                    .boxed()
                    .collect(Collectors.toMap(c -> lines.get(0)[c], c -> cells[c])))
        .toList();
  }

  static double[] numbers(List<Map<String, String>> rows, String column) {
    return rows.stream().mapToDouble(row -> Double.parseDouble(row.get(column))).toArray();
  }

  static double[] scores(List<Prediction> predictions) {
    return predictions.stream().mapToDouble(Prediction::score).toArray();
  }
}
