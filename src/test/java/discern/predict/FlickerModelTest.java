package discern.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.data.Epochs;
import discern.data.internal.Stimuli;
import discern.linalg.Matrix;
import discern.testing.Cli;
import discern.testing.Flickers;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The methods for flicker, saved and streamed. */
class FlickerModelTest {
  private static final String KEYS =
      "channels: 3, sample-rate: 100, seconds: 1.5, amplitude: 3, rest: true, ";
  private static final String FREQUENCIES = "frequencies: [8, 11]";

  @TempDir Path folder;

  /** Writes trials end to end, and returns the signal with a row per channel. */
  private static Matrix record(Path file, Epochs trials) throws IOException {
    Matrix signal = Matrix.of(trials.size() * 150, 3, trials.features().data());
    StringBuilder text = new StringBuilder("O1,Oz,O2,code\n");
    for (int t = 0; t < signal.rows(); t++) {
      Arrays.stream(signal.row(t)).forEach(value -> text.append(value).append(','));
      text.append(t % 150 == 1 ? trials.labels()[t / 150] + 1 : 0).append('\n');
    }
    Files.writeString(file, text);
    return signal.transpose();
  }

  private static double[][] chunk(Matrix signal, int from, int to) {
    return IntStream.range(0, signal.rows())
        .mapToObj(signal.columns(from, to)::row)
        .toArray(double[][]::new);
  }

  private Path study(String keys, String pipeline, String more) throws IOException {
    Epochs train = Flickers.draw(KEYS + keys, 15, 1, 1);
    record(folder.resolve("train.csv"), train);
    String stimuli = "frequencies: {1: 8, 2: 11}";
    if (Stimuli.of(train.classes()).orElseThrow() instanceof Stimuli.Codes codes) {
      Files.write(
          folder.resolve("codes.txt"),
          IntStream.range(0, 3)
              .mapToObj(k -> Arrays.toString(codes.values().row(k)).replaceAll("[\\[\\]]", ""))
              .toList());
      stimuli = "codes: codes.txt, rate: 60";
    }
    return Cli.study(
        folder,
        """
        data: {files: train.csv, test: {files: test.csv}, sample-rate: 100, events: code, epoch: [0, 1.4],
               filter: {high-pass: 2, causal: true}, stimuli: {%s}%s}
        protocol: {type: holdout, test-seconds: 0.8}
        pipelines: {p: %s}
        """
            .formatted(stimuli, more, pipeline));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[cca] | " + FREQUENCIES,
        "[fbcca] | " + FREQUENCIES,
        "[{crop: [0.1, 1.2]}, ecca] | " + FREQUENCIES,
        "[{filter-bank: [[6, 40], [14, 40]]}, trca] | " + FREQUENCIES,
        "[tdca] | " + FREQUENCIES,
        "[auto-vep] | " + FREQUENCIES,
        "[{filter-bank: [[7, 9], [10, 12]]}, covariances, mdm] | " + FREQUENCIES,
        "[{crop: [0, 0.05]}, shrinkage-lda] | " + FREQUENCIES,
        "[{filter-bank: [[7, 9], [10, 12]]}, covariances, {align: {test-rows: past}}, mdm] | "
            + FREQUENCIES,
        "[rcca] | codes: 2",
        "[auto-vep] | codes: 2"
      })
  void aModelScoresAsTheStudyDidAndAnswersAfterItsTestSeconds(String pipeline, String keys)
      throws IOException {
    Workbench bench = new Workbench(folder);
    Path test = folder.resolve("test.csv");
    Matrix signal = record(test, Flickers.draw(KEYS + keys, 6, 1, 2));
    Path study = study(keys, pipeline, "");
    Cli.run("fit", study, "--out", bench.model()).succeeded();
    Matrix held =
        bench.holdout(
            study, Studies.parse(Files.readString(study), folder).cell(0).subjects().get(0));
    Files.deleteIfExists(folder.resolve("codes.txt"));
    Model model = Model.load(bench.model());
    double[] expected = Workbench.scores(model.predict(test).predictions());
    for (int row = 0; row < 6; row++) {
      assertThat(expected[row])
          .isCloseTo(Arrays.stream(held.row(row)).max().orElseThrow(), within(1e-9));
    }
    ModelStream stream = model.stream();
    for (int trial = 0; trial < 6; trial++) {
      int onset = 150 * trial + 1;
      assertThat(stream.push(chunk(signal, onset - 1, onset + 79), onset)).isEmpty();
      List<Prediction> live = stream.push(chunk(signal, onset + 79, onset + 80));
      assertThat(Workbench.scores(live))
          .containsExactly(new double[] {expected[trial]}, within(1e-9));
      stream.push(chunk(signal, onset + 80, onset + 149));
    }
  }

  @Test
  void covariatesAreStillMeasuredOverTheWholeEpoch() throws IOException {
    Workbench bench = new Workbench(folder);
    Path test = folder.resolve("test.csv");
    record(test, Flickers.draw(KEYS + FREQUENCIES, 6, 1, 2));
    Path study =
        study(
            FREQUENCIES,
            "[log-variance, append-covariates, shrinkage-lda]",
            ", covariates: [{mean: O2}]");
    Cli.run("fit", study, "--out", bench.model()).succeeded();
    Matrix held =
        bench.holdout(
            study, Studies.parse(Files.readString(study), folder).cell(0).subjects().get(0));
    assertThat(Model.load(bench.model()).predict(test).predictions().get(0).score())
        .isCloseTo(Arrays.stream(held.row(0)).max().orElseThrow(), within(1e-9));
    assertThat(
            Cli.run(
                    "fit",
                    study(FREQUENCIES, "[{bin-means: 5}, lda]", ""),
                    "--out",
                    folder.resolve("q.model"))
                .refusal())
        .contains("cannot score the first 0.8 s alone");
  }
}
