package discern.model.internal.patterns;

import discern.config.Interval;
import discern.data.Epochs;
import discern.data.RandomKey;
import discern.model.Stage;
import discern.model.Training;
import java.util.List;
import java.util.Optional;

/**
 * The trials of one subject.
 *
 * @param passBand that of the filter which {@code raw} has been through
 * @param preparation the steps that learn nothing, which made {@code training} of {@code raw}
 */
public record SubjectTrials(
    Epochs raw,
    Optional<Interval> passBand,
    List<Stage> preparation,
    Training training,
    RandomKey key) {}
