package discern.study.analysis;

import discern.model.FitException;
import discern.stats.Sample;
import java.util.ArrayList;
import java.util.List;

/** Values sorted into their classes. */
final class ClassValues {
  private final List<String> classes;
  private final String unit;
  private final List<List<Double>> values = new ArrayList<>();

  /** {@code unit} is what each value is of, in the plural, for messages. */
  ClassValues(List<String> classes, String unit) {
    this.classes = classes;
    this.unit = unit;
    classes.forEach(name -> values.add(new ArrayList<>()));
  }

  void add(int label, double value) {
    values.get(label).add(value);
  }

  /** A class's values, or a failure if they are too few to test. */
  Sample sample(int label) {
    List<Double> own = values.get(label);
    if (own.size() < 2) {
      throw new FitException(
          "a test needs 2 %s of class '%s', but has %s"
              .formatted(unit, classes.get(label), own.size()));
    }
    return Sample.of(own.stream().mapToDouble(value -> value).toArray());
  }
}
