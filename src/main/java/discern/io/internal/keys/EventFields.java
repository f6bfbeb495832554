package discern.io.internal.keys;

import discern.config.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Lists the variables or columns that a study reads for each event, such as its label. */
public final class EventFields {
  private EventFields() {}

  /** The variables or columns that a reader must give each event as fields. */
  public static List<String> all(Settings data) {
    return Stream.concat(namingFields(data).stream(), valueFields(data)).distinct().toList();
  }

  /** Those fields whose values are names: label, subject, session, group, and a speller's. */
  public static List<String> namingFields(Settings data) {
    return Stream.concat(
            epochFields(data), SpellerKeys.of(data).stream().flatMap(SpellerKeys::fields))
        .distinct()
        .toList();
  }

  private static Stream<String> epochFields(Settings data) {
    return Stream.of(
            labelField(data),
            data.get(FieldKeys.SUBJECT),
            data.get(FieldKeys.SESSION),
            data.get(FieldKeys.GROUP))
        .flatMap(Optional::stream);
  }

  /** Those fields that only the speller reads. */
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
    if (data.has(FieldKeys.LABEL_FILE)) {
      return Optional.empty();
    }
    return data.get(FieldKeys.LABEL)
        .or(
            () ->
                data.has(TargetKeys.TARGETS)
                    ? SpellerKeys.of(data).flatMap(SpellerKeys::code)
                    : Optional.empty());
  }
}
