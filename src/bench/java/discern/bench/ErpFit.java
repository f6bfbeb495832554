package discern.bench;

import discern.config.Catalogue;
import discern.config.YamlReader;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.linalg.Matrix;
import discern.model.Pipeline;
import discern.model.Training;
import discern.simulate.Draws;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Times fits of the structured ERP classifiers on 400 epochs of 32 channels × 40 points. */
public final class ErpFit {
  private static final int EPOCHS = 400;
  private static final int FITS = 15;

  private ErpFit() {}

  public static void main(String[] args) {
    Layout layout = new Layout(Layout.numbered(32), 40, 50, 0);
    Matrix features = Draws.normal(EPOCHS, layout.features(), RandomKey.of(1).stream());
    int[] labels = IntStream.range(0, EPOCHS).map(i -> i % 6 == 0 ? 1 : 0).toArray();
    Epochs epochs = Epochs.of(features, layout, labels, Layout.numbered(2));
    Catalogue catalogue = Catalogue.load();
    for (String name : new String[] {"auto-erp", "toeplitz-lda", "kronecker-lda"}) {
      Pipeline pipeline = Pipeline.read(YamlReader.file(name, name), catalogue);
      long[] millis = new long[FITS];
      for (int i = 0; i < FITS; i++) {
        long began = System.nanoTime();
        pipeline.fit(Training.of(epochs));
        millis[i] = (System.nanoTime() - began) / 1_000_000;
      }
      long first = millis[0];
      Arrays.sort(millis);
      System.out.printf("%s: first fit %d ms, median %d ms%n", name, first, millis[FITS / 2]);
    }
  }
}
