package discern.study.internal;

import discern.data.Epochs;
import discern.data.RandomKey;
import discern.data.internal.Caveat;
import discern.model.Stage;
import discern.model.Training;
import java.util.List;
import java.util.Map;

/**
 * All the trials that a pipeline can learn from when none is kept back for a test, prepared as for
 * the splits of a study.
 *
 * @param preparation the steps that learn nothing, which {@code training} has been through
 * @param sample one subject's training epochs before those steps
 * @param microvolts whether those are known to be in µV
 * @param trials by class, those of the subject or, without one, of all subjects
 * @param subjects all who are learned from
 * @param hashes the SHA-256 of each file that was read, by its path
 */
public record WholeTraining(
    List<Stage> preparation,
    Training training,
    RandomKey key,
    Epochs sample,
    boolean microvolts,
    int[] trials,
    List<String> subjects,
    Map<String, String> hashes,
    List<Caveat> caveats) {}
