package discern.io.internal.cutting;

import discern.io.internal.events.LabelledEvent;
import discern.io.internal.events.Labelling;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Chooses the events of a run that become epochs; see {@link Labelling#trials}. */
interface TrialChoice {
  List<LabelledEvent> of(
      Labelling labelling,
      Optional<List<String>> listed,
      Optional<UnaryOperator<List<String>>> targets);
}
