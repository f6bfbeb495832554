package discern.io.internal.keys;

import discern.config.Parameter;
import discern.config.Type;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The keys of the data block that say where an epoch's label, subject, session and group are. */
public final class FieldKeys {
  /** The placeholder that gives all of a file's epochs their label. */
  public static final String LABEL_PLACEHOLDER = "label";

  public static final Type<String> FILE_NAME =
      Type.text().where("a file's name", name -> !name.isBlank());

  public static final Parameter<Optional<String>> LABEL =
      Parameter.optional(
          "label",
          Type.text(),
          "The variable, column or event field of the labels. Default: each event's own value.");
  public static final Parameter<Optional<String>> LABEL_FILE =
      Parameter.optional(
          "label-file",
          FILE_NAME,
          "Another file that holds a label for each event or epoch, from the data file's folder.");
  public static final Parameter<Optional<String>> SUBJECT =
      Parameter.optional(
          "subject",
          Type.text(),
          "The variable, column or event field that names each epoch's subject. Default: `{subject}`.");
  public static final Parameter<Optional<String>> SESSION =
      Parameter.optional(
          "session",
          Type.text(),
          "The variable, column or event field that names each epoch's session. Default: `{session}`.");
  public static final Parameter<Optional<String>> GROUP =
      Parameter.optional(
          "group",
          Type.text(),
          "The variable, column or event field whose rows of one value stay together in every split.");

  public static final Parameter<Optional<Pattern>> LABEL_PATTERN =
      Parameter.optional(
          "label-pattern",
          Type.of(
              "a regular expression",
              node -> Type.text().parser().apply(node).flatMap(FieldKeys::compiled)),
          "What this expression, or its first group, finds in a label is taken as the label. Events without a match are left out.");

  private FieldKeys() {}

  private static Optional<Pattern> compiled(String expression) {
    try {
      return Optional.of(Pattern.compile(expression));
    } catch (PatternSyntaxException malformed) {
      return Optional.empty();
    }
  }
}
