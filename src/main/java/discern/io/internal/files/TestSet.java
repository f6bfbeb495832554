package discern.io.internal.files;

import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.internal.keys.Covariate;
import discern.io.internal.keys.SpellerKeys;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Checks that {@code data.test} gives each subject test data that are not its training data. */
public record TestSet(Settings data, Node.Mapping written) {
  public void requireSeparate(String subject, List<SubjectFile> parts) {
    List<SubjectFile> training = parts.stream().filter(part -> !part.heldOut()).toList();
    List<SubjectFile> test = parts.stream().filter(SubjectFile::heldOut).toList();
    if (training.isEmpty() || test.isEmpty()) {
      throw data.refuse(
          DataKeys.TEST,
          "subject %s has %s but no %s file. Add one, or choose the others with data.subjects."
              .formatted(
                  subject, parts.get(0).match().path(), test.isEmpty() ? "test" : "training"));
    }
    for (SubjectFile heldOut : test) {
      training.forEach(trained -> requireSeparate(trained, heldOut));
    }
  }

  private void requireSeparate(SubjectFile trained, SubjectFile heldOut) {
    if (isSame(file(trained), file(heldOut))
        && trained.keys().get(DataKeys.SIGNAL).equals(heldOut.keys().get(DataKeys.SIGNAL))) {
      throw data.refuse(
          DataKeys.TEST,
          "the test set reads the same signal of "
              + heldOut.match().path()
              + " as the training set. Give it other files or another signal.");
    }
    boolean ownLabels = isWritten(DataKeys.LABEL) || isWritten(DataKeys.LABEL_FILE);
    if (!ownLabels && isSame(labelSource(trained), labelSource(heldOut))) {
      refuseInherited(DataKeys.LABEL_FILE, labelSource(heldOut));
      refuseInherited(DataKeys.LABEL, labelSource(heldOut));
    }
    DataFile events = eventSource(heldOut);
    if (isSame(eventSource(trained), events)) {
      refuseInherited(DataKeys.EVENTS_FILE, events);
      if (!data.has(DataKeys.EVENTS_FILE)) {
        refuseInherited(DataKeys.EVENTS, events);
        refuseInherited(DataKeys.EVENT_SAMPLES, events);
        refuseInherited(DataKeys.SESSION, events);
        refuseInherited(DataKeys.SUBJECT, events);
        refuseInherited(DataKeys.GROUP, events);
        if (SpellerKeys.of(data)
            .filter(speller -> speller.fields().findAny().isPresent())
            .isPresent()) {
          refuseInherited(SpellerKeys.SPELLER, events);
        }
        if (Covariate.all(data).stream().anyMatch(Covariate.Field.class::isInstance)) {
          refuseInherited(DataKeys.COVARIATES, events);
        }
      }
    }
  }

  private void refuseInherited(Parameter<?> key, DataFile source) {
    if (data.has(key) && !isWritten(key)) {
      throw data.refuse(
          DataKeys.TEST,
          "the test set would take the training set's '%s' from %s. Give '%s' under test, even if it is the same."
              .formatted(key.name(), source, key.name()));
    }
  }

  private boolean isWritten(Parameter<?> key) {
    return written.get(key.name()).isPresent();
  }

  private static boolean isSame(DataFile a, DataFile b) {
    return a.location().uri().equals(b.location().uri());
  }

  private static DataFile file(SubjectFile part) {
    return part.match().open(Map.of());
  }

  private static DataFile eventSource(SubjectFile part) {
    return part.keys().get(DataKeys.EVENTS_FILE).map(file(part)::sibling).orElse(file(part));
  }

  private static DataFile labelSource(SubjectFile part) {
    Optional<String> array = part.keys().get(DataKeys.LABEL).filter(name -> name.endsWith(".npy"));
    return part.keys()
        .get(DataKeys.LABEL_FILE)
        .or(() -> array)
        .map(file(part)::sibling)
        .orElseGet(() -> eventSource(part));
  }
}
