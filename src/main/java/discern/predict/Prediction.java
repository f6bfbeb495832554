package discern.predict;

import discern.api.Supported;
import discern.predict.internal.ScoredEpochs;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a model makes of one epoch.
 *
 * @param index the epoch's place from 0 among the input's, before any was dropped
 * @param onset of its event, in seconds from the start of its recording or stream; NaN if unknown
 * @param label its class, if the input has one for it
 * @param score of two classes, above 0 for the second; of more, that of the predicted class
 * @param classScores a score for each of the model's classes; empty if it has only two
 */
@Supported
public record Prediction(
    int index,
    double onset,
    Optional<String> label,
    String predicted,
    double score,
    List<Double> classScores) {
  static List<Prediction> of(ScoredEpochs rows) {
    List<String> classes = rows.classes();
    int[] predicted = rows.predicted();
    return IntStream.range(0, rows.size())
        .mapToObj(
            row ->
                new Prediction(
                    rows.trials().get(row).index(),
                    rows.trials().get(row).onset(),
                    Optional.of(rows.labels()[row])
                        .filter(label -> label != ScoredEpochs.UNKNOWN)
                        .map(classes::get),
                    classes.get(predicted[row]),
                    rows.score(row),
                    classes.size() > 2
                        ? Arrays.stream(rows.scores().row(row)).boxed().toList()
                        : List.of()))
        .toList();
  }
}
