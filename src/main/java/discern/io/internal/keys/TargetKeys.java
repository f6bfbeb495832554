package discern.io.internal.keys;

import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import java.util.Optional;

/** What {@code data.targets} says: a table with a row per file, and two of its columns. */
public record TargetKeys(String table, String fileColumn, String targetColumn) {
  public static final Parameter<Optional<Node>> TARGETS =
      Parameter.optional(
          "targets",
          Type.node("a table's name, or {table: NAME, file: COLUMN, target: COLUMN}"),
          "A table with the columns `file` and `target`, from the data file's folder. An event is then labelled `target` if its label is its file's target, and else `nontarget`.");

  private static final Parameter<String> TABLE =
      Parameter.required("table", FieldKeys.FILE_NAME, "");
  private static final Parameter<String> FILE =
      Parameter.withDefault("file", Type.text(), "file", "");
  private static final Parameter<String> TARGET =
      Parameter.withDefault("target", Type.text(), "target", "");
  private static final Declaration DECLARATION = Declaration.of("targets", "", TABLE, FILE, TARGET);

  public static Optional<TargetKeys> of(Settings data) {

    return data.get(TARGETS)
        .map(node -> Settings.read(DECLARATION, node, data.catalogue()))
        .map(keys -> new TargetKeys(keys.get(TABLE), keys.get(FILE), keys.get(TARGET)));
  }
}
