package discern.predict;

import static discern.testing.Fixtures.assertClose;

import discern.testing.Cli;
import discern.testing.Oddball;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveModelTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "[{bin-means: 5}, {transfer-erp: {adapt: true}}]",
        "[{bin-means: 5}, {align: {test-rows: past}}, pool-subjects, toeplitz-lda]",
        "[covariances, {align: {test-rows: past}}, mdwm]"
      })
  void aSavedModelAdaptsAsInTheStudy(String pipeline, @TempDir Path folder) {
    Workbench bench = new Workbench(folder).record(2);
    Oddball live = Oddball.of(11, 100, 2);
    live.write(bench.test(1));
    Path study = bench.study(Workbench.CAUSAL, ", sources: others", pipeline);
    double[] expected = bench.holdout(study, "1").data();
    Cli.run("fit", study, "--subject", 1, "--out", bench.model()).succeeded();
    assertClose(Workbench.numbers(bench.predict(bench.test(1)), "score"), expected, 1e-9);

    Model model = Model.load(bench.model());
    for (int chunk : new int[] {7, 1000}) {
      assertClose(Workbench.scores(streamed(model.stream(), live, chunk)), expected, 1e-8);
    }
  }

  private static List<Prediction> streamed(ModelStream stream, Oddball live, int chunk) {
    List<Prediction> predictions = new ArrayList<>();
    for (int start = 0; start < live.signal().cols(); start += chunk) {
      int from = start;
      int to = Math.min(live.signal().cols(), from + chunk);
      long[] events = Arrays.stream(live.events()).filter(t -> t >= from && t < to).toArray();
      predictions.addAll(stream.push(live.chunk(from, to), events));
    }
    return predictions;
  }
}
