package discern.model;

import discern.api.Internal;
import discern.data.Epochs;
import discern.data.RandomKey;
import discern.linalg.Matrix;
import discern.model.internal.ClassPowers;
import discern.model.internal.SharedWork;
import discern.model.internal.SourceSubjects;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Finds out whether a pipeline can learn from subjects' sums, by fitting it on made-up ones. */
@Internal
public final class RowProbe {
  /** So many that any covariance is regular. */
  private static final long ROWS_PER_CLASS = 1_000_000;

  private RowProbe() {}

  /** Whether steps that learn and a classifier, on epochs like these, need all rows at once. */
  public static boolean needsAllRows(Pipeline learner, Epochs sample) {
    long[] counts = new long[sample.classes().size()];
    Arrays.fill(counts, ROWS_PER_CLASS);
    try {
      learner.fit(Derived.ofParts(new MadeUp(sample, counts), Training.of(sample)));
      return false;
    } catch (RuntimeException asksForRowsOrCannotTell) {
      return true;
    }
  }

  /** White noise about a mean for each class. */
  private static final class MadeUp extends Parts {
    private final int width;
    private final int features;

    MadeUp(Epochs sample, long[] counts) {
      super(
          new SourceSubjects(List.of(), new SharedWork(), RandomKey.of(0)),
          new BitSet(),
          sample,
          counts);
      this.features = sample.features().cols();
      this.width = features + sample.covariates().count();
    }

    @Override
    List<ClassPowers> powers() {

      Matrix scatter = Matrix.identity(width).times(ROWS_PER_CLASS);
      return IntStream.range(0, counts().length)
          .mapToObj(
              label ->
                  new ClassPowers(
                      ROWS_PER_CLASS,
                      IntStream.range(0, width)
                          .mapToDouble(j -> Math.cos((label + 1.0) * j + label))
                          .toArray(),
                      scatter,
                      new double[features],
                      ROWS_PER_CLASS * (features + 2.0) * features))
          .toList();
    }

    @Override
    Epochs joined() {
      throw new UnsupportedOperationException("there are only sums");
    }
  }
}
