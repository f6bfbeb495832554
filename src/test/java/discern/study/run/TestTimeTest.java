package discern.study.run;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import discern.config.Declaration;
import discern.config.InputException;
import discern.config.Settings;
import discern.linalg.Matrix;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.testing.Cli;
import discern.testing.Rows;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code test-seconds}, {@code bit-rate} and size 0, in whole studies. */
public class TestTimeTest {
  private static final String DATA =
      "data: {simulate: flicker, frequencies: [8, 11, 14], channels: 3, sample-rate: 100, amplitude: 2";
  private static final String SUBJECT = DATA + ", epochs: 42}\n";
  private static final AtomicInteger FITS = new AtomicInteger();

  /** Counts its fits on 18 trials, and scores by the last sample that it is given. */
  public static final class Counting implements ClassifierPlugin {
    @Override
    public Declaration declaration() {
      return Declaration.of("counting", "For a test.");
    }

    @Override
    public Classifier configure(Settings settings) {
      return training -> {
        FITS.addAndGet(training.size() == 18 ? 1 : 0);
        return epochs ->
            epochs.features().columns(epochs.features().cols() - 3, epochs.features().cols());
      };
    }
  }

  private static Studies.Score only(String study) {
    List<Studies.Score> scores = Studies.evaluate(Studies.parse(study));
    assertThat(scores).hasSize(1);
    return scores.get(0);
  }

  private static Matrix scores(String protocol, String pipeline) {
    Studies.Score score =
        only(
            SUBJECT
                + "protocol: {type: holdout, train: 18"
                + protocol
                + "}\npipelines: {a: "
                + pipeline
                + "}");
    assertThat(score.outcome()).isInstanceOf(Outcome.Scored.class);
    return ((Outcome.Scored) score.outcome()).tested().orElseThrow().performance().scores();
  }

  @Test
  void theEpochEndsBeforeAnyFilterSeesIt() {
    String bank = "{filter-bank: [[6, 45], [14, 45]]}, ";
    assertClose(
        scores(", test-seconds: 0.8", "[" + bank + "cca]"),
        scores("", "[{crop: [0, 0.8]}, " + bank + "cca]"),
        1e-9);
    assertClose(
        scores(", test-seconds: 0.8", "[{pick-channels: [3, 1]}, {crop: [0.2, 1.5]}, cca]"),
        scores("", "[{pick-channels: [3, 1]}, {crop: [0.2, 0.8]}, cca]"),
        1e-9);
    assertClose(scores(", test-seconds: 2", "[trca]"), scores("", "[trca]"), 0);
    assertClose(
        scores(", test-seconds: 1", "[{crop: [0, 0.1]}, lda]"),
        scores("", "[{crop: [0, 0.1]}, lda]"),
        0);
  }

  @Test
  void trainingKeepsItsWholeEpochs() {
    Matrix difference =
        scores(", test-seconds: 0.8", "[trca]").plus(-1, scores("", "[{crop: [0, 0.8]}, trca]"));
    assertThat(difference.squaredNorm()).isGreaterThan(1e-3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[lda]",
        "[{bin-means: 8}, shrinkage-lda]",
        "[{bin-means: 8}, standardize, knn]",
        "[{bin-means: 8}, nearest-mean]",
        "[{bin-means: 4}, {qda: {shrinkage: 0.5}}]",
        "[{bin-means: 4}, {qda: {covariance: diagonal}}]",
        "[{bin-means: 4}, {mdbc: {shrinkage: 0.5}}]",
        "[{bin-means: 8}, logistic-regression]",
        "[{bin-means: 8}, auto-erp]",
        "[{bin-means: 8}, transfer-erp]",
        "[{bin-means: 8}, fisher-projection, knn]",
        "[wavelet, shrinkage-lda]",
        "[xdawn-covariances, mdm]",
        "[{crop: [1.2, 2]}, cca]",
        "[{band-amplitudes: {window: hann, bands: [[8, 12]]}}, lda]",
        "[{band-power: {bands: [[8, 12]], segment: 150}}, lda]",
        "[{packets: 150}, cca]"
      })
  void aPipelineThatNeedsLaterSamplesIsRefused(String pipeline) {
    assertThatThrownBy(() -> scores(", test-seconds: 1", pipeline))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the pipeline 'a' cannot score the first 1 s alone");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[{band-power: {bands: [[7, 9], [10, 12], [13, 15]], segment: 100}}, log, shrinkage-lda]",
        "[{filter-bank: [[7, 9], [10, 12], [13, 15]]}, {csp: 1}, shrinkage-lda]",
        "[{filter-bank: [[7, 9], [10, 12], [13, 15]]}, covariances, align, mdm]"
      })
  void featuresOfAnyLengthServe(String pipeline) {
    String study =
        SUBJECT.replace("amplitude: 2", "amplitude: 10")
            + "protocol: {type: holdout, train: 18, test-seconds: 1.5}\npipelines: {a: "
            + pipeline
            + "}";
    assertThat(only(study).get("accuracy")).isGreaterThan(0.8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ", test-seconds: 0.5 | [cca] | 0.5",
        ", test-seconds: 0.5 | [{crop: [0.1, 1]}, cca] | 0.5",
        ", test-size: 30 | [{crop: [0, 0.6]}, cca] | 0.6",
        ", test-size: 30 | [cca] | 2"
      })
  void theBitRateIsWolpawsOverTheSecondsUsedAndThePause(
      String keys, String pipeline, double seconds) {
    Studies.Score score =
        only(
            DATA.replace("amplitude: 2", "amplitude: 1")
                + "}\nprotocol: {type: monte-carlo, train-sizes: 0, repetitions: 1"
                + keys
                + "}\npipelines: {a: "
                + pipeline
                + "}\nmetrics: [accuracy, {bit-rate: {pause: 1.5}}]");
    double p = score.get("accuracy");
    assertThat(p).isStrictlyBetween(1.0 / 3, 1.0);
    double bits = (Math.log(3) + p * Math.log(p) + (1 - p) * Math.log((1 - p) / 2)) / Math.log(2);
    assertThat(score.get("bit_rate")).isCloseTo(bits * 60 / (seconds + 1.5), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "protocol: {type: k-fold, test-seconds: 2.5} | the epochs, which last 2 s",
        "protocol: {type: learning-curve, train-sizes: [0, 9]} | Only cca, fbcca and auto-vep need no training"
      })
  void whatCannotBeDoneIsRefused(String protocol, String reason) {
    assertThatThrownBy(
            () -> Studies.evaluate(Studies.parse(SUBJECT + protocol + "\npipelines: {a: [trca]}")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void oneFitServesAllSecondsAndTheReportCountsTheCalibrationInSeconds(@TempDir Path folder)
      throws IOException {
    String study =
        SUBJECT
            + "grid: {seconds: [0.5, 1, 2]}\nmetrics: [accuracy, {bit-rate: 0.5}]\ncalibration: 0.6\n"
            + "protocol: {type: learning-curve, order: random, repetitions: 3, train-sizes: [0, 6, 18], test-size: 21, test-seconds: $seconds}\n"
            + "pipelines: {cca: [cca], trca: [trca], last: ['discern.study.run.TestTimeTest$Counting']}";
    Path out = folder.resolve("out");
    FITS.set(0);
    Cli.run("run", Cli.study(folder, study), "--out", out).succeeded();
    assertThat(FITS).hasValue(3);
    List<Double> apart =
        Studies.evaluate(Studies.parse(study)).stream()
            .flatMap(row -> Stream.ofNullable(row.values().get("bit_rate")))
            .toList();
    assertThat(
            Rows.read(out, "scores").stream()
                .flatMap(row -> Stream.ofNullable((Double) row.get("bit_rate"))))
        .hasSize(3 * 3 * 7)
        .containsExactlyInAnyOrderElementsOf(apart);
    assertThat(Rows.read(out, "trial_times"))
        .contains(Map.of("seconds", 0.5, "epoch_seconds", 2.0, "test_seconds", 0.5, "pause", 0.5));
    assertThat(Files.readString(out.resolve("report.html")))
        .contains(
            "At 2.5 s a trial, the seconds of calibration are: ",
            "cut after their first 0.5, 1 or 2 s");
  }
}
