package discern.study.analysis;

import discern.data.Epochs;
import discern.data.RandomKey;
import discern.study.run.Trial;

/**
 * One training size and repetition of a protocol.
 *
 * @param data the subject's epochs or, under Monte Carlo, a few drawn ones
 * @param key this replication's own randomness
 */
public record Replication(int size, int repetition, Trial trial, Epochs data, RandomKey key) {}
