package discern.data.internal;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.List;

/** The names of classes, with what each was shown. As a list it equals the names alone. */
final class StimulusClasses extends AbstractList<String> implements Serializable {
  private final List<String> names;
  final Stimuli stimuli;

  StimulusClasses(List<String> names, Stimuli stimuli) {
    this.names = names;
    this.stimuli = stimuli;
  }

  @Override
  public String get(int index) {
    return names.get(index);
  }

  @Override
  public int size() {
    return names.size();
  }
}
