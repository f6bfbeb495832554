package discern.predict.internal;

import discern.config.Catalogue;
import discern.io.Location;
import discern.io.Storage;
import discern.predict.Model;
import discern.testing.BuiltInPipelines;
import discern.testing.Cli;
import discern.testing.Fixtures;
import discern.testing.Oddball;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.FileUtils;

/**
 * Keeps a model file of each of the {@link BuiltInPipelines}, with its scores on made epochs. Run
 * it after adding one. Users have such files, so what has been written is never made anew: a test
 * that fails on one needs code that reads it.
 */
final class ReleasedModels {
  static final Path FOLDER = Path.of("src/test/resources/released/models");

  private ReleasedModels() {}

  static FittedModel fit(String pipeline, int classes) {
    return ModelFit.onArrays(
        Fixtures.pipeline(pipeline),
        BuiltInPipelines.training(pipeline, classes),
        0,
        Catalogue.load());
  }

  static Location locate(Path file) {
    return Storage.fromEnvironment().local(file.toAbsolutePath().toString());
  }

  static FittedModel load(Path file) {
    return new ModelFile(locate(file), file.getFileName().toString()).load(Optional.empty());
  }

  /** The scores of the same noise for every model, shaped as its epochs. */
  static double[] scores(FittedModel model) {
    ModelDescription about = model.description();
    return model
        .score(
            Fixtures.normal(4, about.epoch().features(), 9),
            Fixtures.normal(4, about.covariates().size(), 10))
        .scores()
        .data();
  }

  static Path scoresOf(Path model) {
    return Path.of(model.toString().replace(".model", ".scores"));
  }

  public static void main(String[] args) throws IOException {
    for (String pipeline : BuiltInPipelines.all()) {
      Path file =
          FOLDER.resolve(
              ModelFile.FORMAT_VERSION
                  + "/"
                  + pipeline
                      .replaceAll(":[^,}]*", "")
                      .replaceAll("[^a-z]+", " ")
                      .strip()
                      .replace(' ', '-')
                  + ".model");
      if (!Files.exists(file)) {
        ModelFile.write(fit(pipeline, 2), locate(file));
        recordScores(file);
      }
    }
    Path file = FOLDER.resolve(ModelFile.FORMAT_VERSION + "/recording.model");
    if (!Files.exists(file)) {
      ofRecordings(file);
    }
  }

  private static void recordScores(Path file) throws IOException {
    Files.write(
        scoresOf(file), Arrays.stream(scores(load(file))).mapToObj(Double::toString).toList());
  }

  /** A model with every kind of preparation, and what it predicts for a file. */
  private static void ofRecordings(Path file) throws IOException {
    Path data = Files.createTempDirectory("discern");
    Oddball.of(1, 60, 2).write(data.resolve("1.csv"));
    Oddball.of(2, 60, 2).write(data.resolve("2.csv"), List.of("Pz", "M1", "Fz", "Cz", "EOG"), true);
    Path study =
        Cli.study(
            data,
            """
    data:
      files: '{subject}.csv'
      sample-rate: 100
      events: code
      filter: {band: [1, 20], notch: 25, causal: true}
      resample: 50
      epoch: [-0.1, 0.5]
      reference: [M1]
      baseline: [-0.1, 0]
      reject: {peak-to-peak: 5}
      covariates: [{log-power: EOG, band: [1, 4]}]
    protocol: {type: holdout, train: 40, sources: others}
    pipelines: {p: [{bin-means: 5}, align, pool-subjects, regress-out-covariates, lda]}
    """);
    System.out.print(
        Cli.run("fit", study, "--subject", 1, "--out", file.toAbsolutePath()).succeeded().out());
    recordScores(file);
    Files.write(
        file.resolveSibling("recording.predicted"),
        Model.load(file)
            .predict(Oddball.of(11, 30, 2).write(data.resolve("new.csv")))
            .predictions()
            .stream()
            .map(row -> Double.toString(row.score()))
            .toList());
    FileUtils.deleteDirectory(data.toFile());
  }
}
