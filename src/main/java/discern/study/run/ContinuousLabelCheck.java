package discern.study.run;

import discern.data.Epochs;
import discern.io.NaturalOrder;
import discern.io.internal.keys.ClassMap;
import discern.study.Cell;
import discern.study.StudyKeys;
import discern.study.protocol.SourceScope;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;

/**
 * Refuses labels that measure a quantity, such as reaction times. Numbers with decimals can also be
 * classes, as SSVEP's frequencies are, so what counts is that they do not repeat.
 */
final class ContinuousLabelCheck {
  /** Fewer whole numbers than these are classes, however rare. */
  private static final int FEWEST_WHOLE = 10;

  private static final int MOST_DECIMALS_OF_A_CLASS = 2;

  private ContinuousLabelCheck() {}

  static void refuseRegression(Cell cell, String subject, Epochs epochs) {
    List<String> classes = epochs.classes();
    if (cell.settings().get(StudyKeys.DATA).get(ClassMap.CLASSES.name()).isPresent()
        || classes.size() < 3
        || !classes.stream().allMatch(NaturalOrder::isNumber)) {
      return;
    }
    long single = Arrays.stream(epochs.classCounts()).filter(count -> count == 1).count();
    int decimals = classes.stream().mapToInt(name -> new BigDecimal(name).scale()).max().orElse(0);
    boolean continuous =
        decimals > 0 ? single >= 2 : single >= FEWEST_WHOLE && 2 * single > classes.size();
    // One trial for each stimulus is enough for a subject who learns from others.
    boolean oneOfEach =
        single == classes.size()
            && decimals <= MOST_DECIMALS_OF_A_CLASS
            && (cell.protocol().crossesSubjects() || cell.sources() != SourceScope.NONE);
    if (continuous && !oneOfEach) {
      throw cell.settings()
          .refuse(
              StudyKeys.DATA,
              "the labels of subject %s look continuous: its %d trials have %d different numbers, from %s to %s. That is regression, and discern only classifies. Divide the values into classes or, if they are classes, list them under data.classes."
                  .formatted(
                      subject,
                      epochs.size(),
                      classes.size(),
                      classes.get(0),
                      classes.get(classes.size() - 1)));
    }
  }
}
