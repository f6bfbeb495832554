package discern.predict.internal;

import discern.data.internal.InputTrial;
import discern.linalg.Matrix;
import discern.stats.Performance;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Epochs with their scores. An epoch that was cut into packets has a row for each.
 *
 * @param trials for each row, where its epoch is in the input
 * @param labels for each row its class, or {@link #UNKNOWN}
 * @param scores as {@link Rule#scores} gives them
 */
public record ScoredEpochs(
    List<String> classes,
    List<InputTrial> trials,
    int[] packets,
    int[] labels,
    int[] predicted,
    Matrix scores) {
  public static final int UNKNOWN = -1;

  public int size() {
    return labels.length;
  }

  /** Of two classes the one score, above 0 for the second; of more, the predicted one's. */
  public double score(int row) {
    return scores.get(row, scores.cols() == 1 ? 0 : predicted[row]);
  }

  /** How well the rows were scored whose class is known, if there are any. */
  public Optional<Performance.Observed> performance() {
    int[] known = IntStream.range(0, size()).filter(row -> labels[row] != UNKNOWN).toArray();
    return known.length == 0
        ? Optional.empty()
        : Optional.of(
            new Performance.Observed(
                Arrays.stream(known).map(row -> labels[row]).toArray(),
                scores.selectRows(known),
                Arrays.stream(known).map(row -> predicted[row]).toArray()));
  }
}
