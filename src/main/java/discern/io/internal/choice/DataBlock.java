package discern.io.internal.choice;

import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.internal.files.FilePattern;
import discern.signal.internal.FilterChain;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What readers ask of a data block, beyond the value of one of its {@link DataKeys}. */
public final class DataBlock {
  private DataBlock() {}

  public static Optional<FilterChain> filters(Settings data) {
    return data.get(DataKeys.FILTER).map(node -> FilterChain.read(node, data.catalogue()));
  }

  public static boolean dropsMissing(Settings data) {
    return data.get(DataKeys.MISSING) == DataKeys.Missing.DROP;
  }

  /** Tells whether {@code classes} lists a label. */
  public static Predicate<String> namedByClasses(Settings data) {
    Optional<ClassMap> classes = data.get(DataKeys.CLASSES);
    return label -> classes.isPresent() && classes.get().classOf(label) >= 0;
  }

  /** The variables or columns that a reader must give each event as fields. */
  public static List<String> fields(Settings data) {
    return Stream.concat(namingFields(data).stream(), valueFields(data)).distinct().toList();
  }

  /**
   * Those of the {@link #fields} whose values are names: label, subject, session, group, and a
   * speller's.
   */
  public static List<String> namingFields(Settings data) {
    return Stream.concat(
            epochFields(data), SpellerKeys.of(data).stream().flatMap(SpellerKeys::fields))
        .distinct()
        .toList();
  }

  private static Stream<String> epochFields(Settings data) {
    return Stream.of(
            labelField(data),
            data.get(DataKeys.SUBJECT),
            data.get(DataKeys.SESSION),
            data.get(DataKeys.GROUP))
        .flatMap(Optional::stream);
  }

  /** Those of the {@link #fields} that only the speller reads. */
  public static List<String> spellerFields(Settings data) {
    List<String> others = Stream.concat(epochFields(data), valueFields(data)).toList();
    return namingFields(data).stream().filter(name -> !others.contains(name)).toList();
  }

  private static Stream<String> valueFields(Settings data) {
    return Stream.concat(
        Rejection.of(data).flatMap(Rejection::flag).stream(),
        Covariate.all(data).stream()
            .filter(Covariate.Field.class::isInstance)
            .map(Covariate::name));
  }

  /**
   * The field of the labels. Without one, a table of targets is compared with the speller's code.
   */
  public static Optional<String> labelField(Settings data) {
    if (data.has(DataKeys.LABEL_FILE)) {
      return Optional.empty();
    }
    return data.get(DataKeys.LABEL)
        .or(
            () ->
                data.has(TargetKeys.TARGETS)
                    ? SpellerKeys.of(data).flatMap(SpellerKeys::code)
                    : Optional.empty());
  }

  /** Refuses a block that names no labels for a file whose epochs have none of their own. */
  public static void requireLabels(Settings data, DataFile file) {
    if (!data.has(DataKeys.LABEL_FILE)
        && !file.fields().containsKey(FilePattern.LABEL)
        && labelField(data).isEmpty()) {
      needed(data, DataKeys.LABEL, file);
    }
  }

  /** The sample rate, if it is given as a number. */
  public static Optional<Double> sampleRate(Settings data) {
    return data.get(DataKeys.SAMPLE_RATE).flatMap(Type.positive().parser());
  }

  /** The one variable or column that {@code events} names. */
  public static String marker(Settings data, DataFile file) {
    List<String> names = needed(data, DataKeys.EVENTS, file);
    if (names.size() > 1) {
      throw data.refuse(
          DataKeys.EVENTS, "for " + file + ", events must name one variable or column.");
    }
    return names.get(0);
  }

  /** The value of a key that this file cannot be read without. */
  public static <T> T needed(Settings data, Parameter<Optional<T>> key, Object file) {
    return data.get(key)
        .orElseThrow(
            () -> data.refuse(file + " needs data." + key.name() + ". " + key.description()));
  }
}
