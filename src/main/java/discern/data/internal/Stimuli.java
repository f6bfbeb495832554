package discern.data.internal;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The flicker that each class was shown, timed from the epochs' event. It travels with the list of
 * the classes' names, so whatever selects, joins or transforms epochs keeps it.
 */
public sealed interface Stimuli extends Serializable {
  /** Whether a class was shown no flicker. */
  boolean isRest(int label);

  /** The stimuli of some classes, in the order given. */
  Stimuli select(int[] labels);

  /** Numbers that are equal for classes that were shown the same. */
  double[] valuesOf(int label);

  /**
   * Class k flickers as sin(2π · hertz[k] · t + phases[k]).
   *
   * @param hertz 0 for rest
   */
  record Frequencies(double[] hertz, double[] phases) implements Stimuli {
    @Override
    public boolean isRest(int label) {
      return hertz[label] == 0;
    }

    @Override
    public Frequencies select(int[] labels) {
      return new Frequencies(Vectors.select(hertz, labels), Vectors.select(phases, labels));
    }

    @Override
    public double[] valuesOf(int label) {
      return new double[] {hertz[label], phases[label]};
    }
  }

  /**
   * Each class's brightness follows a code, which repeats.
   *
   * @param values a row per class; that of rest is constant
   * @param rate the values per second
   */
  record Codes(Matrix values, double rate) implements Stimuli {
    @Override
    public boolean isRest(int label) {
      return Arrays.stream(values.row(label)).allMatch(value -> value == values.get(label, 0));
    }

    @Override
    public Codes select(int[] labels) {
      return new Codes(values.selectRows(labels), rate);
    }

    @Override
    public double[] valuesOf(int label) {
      return DoubleStream.concat(DoubleStream.of(rate), Arrays.stream(values.row(label))).toArray();
    }
  }

  /** The stimuli that go with some epochs' classes, if the data say what was shown. */
  static Optional<Stimuli> of(List<String> classes) {
    return classes instanceof StimulusClasses shown ? Optional.of(shown.stimuli) : Optional.empty();
  }

  /** The same names as a list that carries these stimuli. */
  default List<String> attachedTo(List<String> classes) {
    return new StimulusClasses(List.copyOf(classes), this);
  }

  /** Whether classes of the same name were shown the same, as far as both lists say. */
  static boolean agree(List<String> classes, List<String> others) {
    if (!(classes instanceof StimulusClasses one && others instanceof StimulusClasses other)) {
      return true;
    }
    return IntStream.range(0, one.size())
        .filter(k -> other.contains(one.get(k)))
        .allMatch(
            k ->
                Arrays.equals(
                    one.stimuli.valuesOf(k), other.stimuli.valuesOf(other.indexOf(one.get(k)))));
  }
}
