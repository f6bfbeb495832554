package discern.results.internal.influence;

import discern.data.Epochs;
import discern.linalg.Vectors;
import discern.model.Pipeline;
import discern.stats.Jackknife;
import discern.stats.TestBlocks;
import discern.study.metric.Measure;
import discern.study.protocol.SplitData;
import discern.study.run.Evaluator;
import discern.study.run.Outcome;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The jackknife values of one row of scores: how much each block of test trials adds to each score.
 * Tests over test trials need these, and they take far less room than the predictions.
 *
 * @param trials the test trials
 * @param rarest those of the rarest class
 * @param byMeasure {@link Jackknife#influence} by the measure's column, where it can be computed
 */
public record Influence(int trials, int rarest, Map<String, double[]> byMeasure)
    implements Serializable {
  /** Only so many repetitions are stored, since more would hardly change the variance. */
  public static final int REPETITIONS = 100;

  /** {@code blocksOf} divides a test set. */
  public static Influence of(
      int repetition,
      SplitData split,
      Outcome.Scored outcome,
      Evaluator evaluator,
      Function<Epochs, TestBlocks> blocksOf) {
    Pipeline pipeline = evaluator.cell().pipeline(outcome.pipeline());
    Outcome.Tested tested = outcome.tested().orElseThrow();
    Epochs test = split.test(pipeline, 0);
    TestBlocks blocks = blocksOf.apply(test);
    Map<String, double[]> byMeasure = new HashMap<>();
    int count = blocks.count(mostBlocks(repetition));
    if (count > 1) {
      int offset = test.origin(0).trial() - split.epochNumber(0, test.origin(0));
      IntFunction<Jackknife> dividing =
          n ->
              new Jackknife(
                  tested.performance(),
                  Arrays.stream(tested.epochs()).map(e -> blocks.blockOf(e + offset, n)).toArray(),
                  n);
      JackknifeRescoring rescoring =
          new JackknifeRescoring(split, pipeline, tested.performance(), dividing, count);
      for (int m = 0; m < outcome.values().length; m++) {
        Measure measure = evaluator.measures().get(m);
        if (measure.goal() != Measure.Goal.NONE) {
          rescoring
              .influence(measure, outcome.values()[m])
              .ifPresent(values -> byMeasure.put(measure.column(), values));
        }
      }
    }
    return new Influence(blocks.trials(), blocks.rarest(), byMeasure);
  }

  /** The first repetition is often the only one, and is worth a block per trial. */
  private static int mostBlocks(int repetition) {
    return repetition == 0 ? TestBlocks.FINE : TestBlocks.COARSE;
  }

  /** The blocks that the test set was divided into; 1 if no measure has any values. */
  public int blocks() {
    return byMeasure.values().stream().mapToInt(own -> own.length).max().orElse(1);
  }

  /** Whether the test set has fewer blocks than independent trials would have given. */
  public boolean hasDependentTrials(int repetition) {
    return !byMeasure.isEmpty() && blocks() < Math.min(trials, mostBlocks(repetition));
  }

  /** The mean of some rows in one measure. It has no values unless their test sets are alike. */
  public static Influence meanOf(List<Influence> rows, String measure) {
    Influence first = rows.get(0);
    double[] mean = new double[first.byMeasure.getOrDefault(measure, new double[0]).length];
    for (Influence row : rows) {
      double[] own = row.byMeasure.get(measure);
      if (own == null || own.length != mean.length || row.trials != first.trials) {
        return new Influence(first.trials, first.rarest, Map.of());
      }
      Vectors.addScaled(1.0 / rows.size(), own, mean);
    }
    return new Influence(first.trials, first.rarest, Map.of(measure, mean));
  }

  /** The values of the columns after the pipeline's. */
  public List<@Nullable Object> values(List<String> measures) {
    List<@Nullable Object> values = new ArrayList<>(List.of(trials, rarest));
    for (String measure : measures) {
      double[] own = byMeasure.get(measure);
      values.add(own == null ? null : encode(own));
    }
    return values;
  }

  /** The reverse of {@link #values}. */
  public static Influence read(List<@Nullable Object> values, List<String> measures) {
    Map<String, double[]> byMeasure = new HashMap<>();
    for (int m = 0; m < measures.size(); m++) {
      if (values.get(2 + m) instanceof String text) {
        DoubleBuffer buffer = ByteBuffer.wrap(Base64.getDecoder().decode(text)).asDoubleBuffer();
        double[] own = new double[buffer.remaining()];
        buffer.get(own);
        byMeasure.put(measures.get(m), own);
      }
    }
    return new Influence(
        (Integer) Objects.requireNonNull(values.get(0)),
        (Integer) Objects.requireNonNull(values.get(1)),
        byMeasure);
  }

  private static String encode(double[] values) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
    bytes.asDoubleBuffer().put(values);
    return Base64.getEncoder().encodeToString(bytes.array());
  }
}
