package discern.predict.internal;

import discern.io.internal.speller.SelectionFinder;
import java.util.List;
import java.util.Map;

/**
 * What a model makes of some files.
 *
 * @param selections those of a speller
 * @param dropped the number of events or epochs that were not scored, by reason
 * @param notes why files have no labels
 */
public record Predictions(
    ScoredEpochs rows,
    List<SelectionFinder.Decision> selections,
    Map<String, Integer> dropped,
    List<String> notes,
    List<String> warnings) {}
