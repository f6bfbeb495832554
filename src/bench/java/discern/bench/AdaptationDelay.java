package discern.bench;

import discern.config.Catalogue;
import discern.config.YamlReader;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.linalg.Matrix;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Training;
import discern.model.TransferClassifier;
import discern.model.internal.online.Adaptive;
import discern.simulate.Draws;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The processor time that an adapting rule takes for each epoch of 32 channels × 20 points. */
public final class AdaptationDelay {
  private static final Layout LAYOUT = new Layout(Layout.numbered(32), 20, 25, 0);
  private static final int EPOCHS = 5000;

  private AdaptationDelay() {}

  public static void main(String[] args) {
    Catalogue catalogue = Catalogue.load();
    Training own = Training.of(epochs(100, 1));
    Epochs test = epochs(EPOCHS, 2);
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    for (String name :
        List.of("{transfer-erp: {adapt: true}}", "[{align: {test-rows: past}}, toeplitz-lda]")) {
      Pipeline pipeline = Pipeline.read(YamlReader.file(name, name), catalogue);
      Rule session =
          Adaptive.session(
              Rule.class,
              pipeline.classifier() instanceof TransferClassifier<?> transfer
                  ? withSource(transfer, own)
                  : pipeline.fit(own));
      double[] millis = new double[EPOCHS];
      for (int row = 0; row < EPOCHS; row++) {
        Epochs one = test.select(new int[] {row});
        long began = clock.getCurrentThreadCpuTime();
        session.scores(one);
        millis[row] = (clock.getCurrentThreadCpuTime() - began) / 1e6;
      }
      Arrays.sort(millis);
      System.out.printf(
          "%s: median %.2f ms, 99th percentile %.2f ms, longest %.2f ms%n",
          name, millis[EPOCHS / 2], millis[EPOCHS * 99 / 100], millis[EPOCHS - 1]);
    }
  }

  private static <S> Rule withSource(TransferClassifier<S> classifier, Training own) {
    return classifier.given(List.of(classifier.summarize(Training.of(epochs(600, 3))))).fit(own);
  }

  /** White noise, and a bump in every sixth epoch. */
  private static Epochs epochs(int size, long seed) {
    int[] labels = IntStream.range(0, size).map(i -> i % 6 == 0 ? 1 : 0).toArray();
    Matrix bumps =
        Matrix.of(size, LAYOUT.features(), (i, j) -> labels[i] * Math.exp(-Math.abs(j / 64.0 - 4)));
    Matrix noise = Draws.normal(size, LAYOUT.features(), RandomKey.of(seed).stream());
    return Epochs.of(noise.plus(0.3, bumps), LAYOUT, labels, Layout.numbered(2));
  }
}
