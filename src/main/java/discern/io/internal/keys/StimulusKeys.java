package discern.io.internal.keys;

import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Spelling;
import discern.config.Type;
import discern.config.internal.keys.EitherKey;
import discern.data.internal.Stimuli;
import discern.linalg.Matrix;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The {@code stimuli} block of the data. */
public record StimulusKeys(Settings settings) {
  public static final Parameter<Optional<Node.Mapping>> STIMULI =
      Parameter.optional(
          "stimuli",
          Type.mapping("a block with 'frequencies' or 'codes'"),
          "The flicker that each class was shown, from the event on. A class without one is rest.");

  private static final Parameter<Optional<Node>> FREQUENCIES =
      Parameter.optional(
          "frequencies", byClass("Hz"), "Each class's frequency, by its name or in its order.");
  private static final Parameter<Optional<Node>> PHASES =
      Parameter.optional(
          "phases", byClass("radians"), "The φ of each class's sin(2πft + φ). Default: 0.");
  public static final Parameter<Optional<Node>> CODES =
      Parameter.optional(
          "codes",
          Type.node("")
              .where(
                  "a variable, a file, or {class: [values]}",
                  node -> !node.isNull() && !(node instanceof Node.Sequence)),
          "A row of brightness values for each class, in the classes' order; it repeats. A file's path starts at the data file's folder.");
  private static final Parameter<Optional<Double>> RATE =
      Parameter.optional(
          "rate",
          Type.positive(),
          "The codes' values per second. Default: the file's sample rate, before `resample`.");

  public static final Declaration DECLARATION =
      Declaration.of(
          "stimuli",
          "What the classes were shown, in `data.stimuli`.",
          FREQUENCIES,
          PHASES,
          CODES,
          RATE);

  private static Type<Node> byClass(String unit) {
    return Type.node("")
        .where("{class: " + unit + "}, or a list", node -> !(node instanceof Node.Scalar));
  }

  /** The checked keys of a data block, if it has them. */
  public static Optional<StimulusKeys> of(Settings data) {
    return data.get(STIMULI)
        .map(block -> new StimulusKeys(Settings.read(DECLARATION, block, data.catalogue())));
  }

  public StimulusKeys {
    EitherKey.require(settings, "stimuli", FREQUENCIES, CODES);
    if (settings.has(PHASES) && settings.has(CODES)) {
      throw settings.refuse(PHASES, "'phases' belong to frequencies, not to codes.");
    }
    if (settings.has(RATE) && settings.has(FREQUENCIES)) {
      throw settings.refuse(RATE, "'rate' belongs to codes, not to frequencies.");
    }
  }

  /** The variable or file that holds the codes, if they are not written out. */
  public Optional<String> codeSource() {
    return settings.get(CODES).filter(Node.Scalar.class::isInstance).map(Node::text);
  }

  /**
   * The stimuli of these classes.
   *
   * @param stored what {@link #codeSource} holds
   * @param sampleRate that of the file; 0 if it has none
   */
  public Stimuli forClasses(List<String> classes, Optional<Matrix> stored, double sampleRate) {
    if (settings.has(FREQUENCIES)) {
      return frequencies(classes);
    }
    double rate = settings.get(RATE).orElse(sampleRate);
    if (rate == 0) {
      throw settings.refuse(CODES, "codes need a sample rate. Give data.sample-rate.");
    }
    Matrix values = stored.orElseGet(() -> writtenCodes(classes));
    if (values.rows() != classes.size()) {
      throw settings.refuse(
          CODES,
          "the codes are %d × %d numbers, but need a row for each of the %d classes, in their order. A constant row stands for rest."
              .formatted(values.rows(), values.cols(), classes.size()));
    }
    Stimuli codes = new Stimuli.Codes(values, rate);
    if (!values.isFinite() || IntStream.range(0, classes.size()).allMatch(codes::isRest)) {
      throw settings.refuse(CODES, "the codes must be finite numbers that change over time.");
    }
    return codes;
  }

  private Stimuli frequencies(List<String> classes) {
    double[] hertz = new double[classes.size()];
    double[] phases = new double[classes.size()];
    entries(FREQUENCIES, classes)
        .forEach((k, node) -> hertz[k] = Type.positive().read("a frequency", node));
    if (settings.has(PHASES)) {
      entries(PHASES, classes)
          .forEach((k, node) -> phases[k] = Type.number().read("a phase", node));
    }
    if (Arrays.stream(phases).anyMatch(phase -> Math.abs(phase) >= 45 && phase % 15 == 0)) {
      throw settings.refuse(PHASES, "phases are in radians: write 1.5708 for 90°.");
    }
    return new Stimuli.Frequencies(hertz, phases);
  }

  private Matrix writtenCodes(List<String> classes) {
    Map<Integer, List<Double>> rows = new HashMap<>();
    entries(CODES, classes)
        .forEach((k, node) -> rows.put(k, Type.number().list().read("a code", node)));
    int[] lengths = rows.values().stream().mapToInt(List::size).distinct().toArray();
    if (lengths.length > 1) {
      throw settings.refuse(CODES, "the codes must all have the same number of values.");
    }
    List<Double> rest = Collections.nCopies(lengths[0], rows.values().iterator().next().get(0));
    return Matrix.of(classes.size(), lengths[0], (k, i) -> rows.getOrDefault(k, rest).get(i));
  }

  /** A key's values by the index of their class. A name that is no class's would make one rest. */
  private Map<Integer, Node> entries(Parameter<Optional<Node>> key, List<String> classes) {
    Map<Integer, Node> values = new TreeMap<>();
    Node written = settings.get(key).orElseThrow();
    if (written instanceof Node.Sequence list) {
      if (list.items().size() != classes.size()) {
        throw settings.refuse(
            key,
            "'%s' lists %d values for %d classes. To leave a class out, write {class: value}."
                .formatted(key.name(), list.items().size(), classes.size()));
      }
      list.items().forEach(item -> values.put(values.size(), item));
    } else if (written instanceof Node.Mapping map) {
      List<String> plain = classes.stream().map(ClassMap::plain).toList();
      for (Node.Entry entry : map.entries()) {
        int label = plain.indexOf(ClassMap.plain(entry.key()));
        if (label < 0) {
          throw entry
              .place()
              .refuse(
                  "there is no class '%s'. %s"
                      .formatted(entry.key(), Spelling.suggest(entry.key(), classes)));
        }
        if (values.put(label, entry.value()) != null) {
          throw entry.place().refuse("the class '" + classes.get(label) + "' is given twice.");
        }
      }
    }
    if (values.isEmpty()) {
      throw settings.refuse(key, "'" + key.name() + "' names no class.");
    }
    return values;
  }
}
