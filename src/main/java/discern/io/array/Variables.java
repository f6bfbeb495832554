package discern.io.array;

import discern.config.Spelling;
import discern.io.DataFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A file's variables, found by paths as in MATLAB: {@code data.X}, {@code runs{2}.y}, {@code
 * info(:,3)}.
 */
record Variables(DataFile file, Variable root) {
  private static final Pattern STEP =
      Pattern.compile(
          "\\.?(?<field>[^.({]+)|[({](?<item>\\d{1,9})[)}]|\\(:, ?(?<column>\\d{1,9})\\)|\\((?<row>\\d{1,9}), ?:\\)");
  private static final int DEEPEST_LISTED = 3;
  private static final int MOST_LISTED = 200;
  private static final int MOST_COMPARED = 20;

  Variable get(String path) {
    Optional<Variable> whole = root.field(path);
    if (whole.isPresent()) {
      return whole.get();
    }
    if (path.endsWith(".npy")) {
      DataFile other = file.sibling(path);
      return Npy.read(other, other.bytes());
    }
    Optional<PathRange> range = PathRange.in(path);
    if (range.isPresent()) {
      return new Variable.Cells(
          range.get().indices(this).stream().map(i -> get(range.get().at(i))).toList());
    }
    Variable value = root;
    Matcher step = STEP.matcher(path);
    for (int at = 0; at < path.length(); at = step.end()) {
      if (!step.region(at, path.length()).lookingAt()) {
        throw file.refuse(
            "'" + path + "' is not a path such as data.X, runs{2}.X, runs{:}.X or info(:,3).");
      }
      value =
          step.group("field") != null
              ? field(value, step.group("field"), path, at)
              : part(value, step, path);
    }
    return value;
  }

  private Variable field(Variable value, String name, String path, int at) {
    Variable struct = value.items().size() == 1 ? value.items().get(0) : value;
    if (!(struct instanceof Variable.Struct)) {
      String holder = path.substring(0, at);
      String advice =
          value.items().isEmpty()
              ? ""
              : " Choose one or all, as in %1$s{1}.%2$s or %1$s{:}.%2$s.".formatted(holder, name);
      throw file.refuse(
          "'%s' is %s, so it has no field '%s'.%s"
              .formatted(holder, value.describe(), name, advice));
    }
    Optional<Variable> found = struct.field(name);
    if (found.isEmpty()) {
      throw file.refuse(
          "there is no variable '" + path + "'. " + Spelling.suggest(name, struct.names()));
    }
    return found.get();
  }

  private Variable part(Variable value, Matcher step, String path) {
    if (step.group("item") != null) {
      int index = Integer.parseInt(step.group("item"));
      if (index >= 1 && index <= value.items().size()) {
        return value.items().get(index - 1);
      }
    } else if (value instanceof Variable.Numbers matrix && matrix.shape().length == 2) {
      int axis = step.group("row") != null ? 0 : 1;
      int index = Integer.parseInt(step.group(axis == 0 ? "row" : "column"));
      if (index >= 1 && index <= matrix.shape()[axis]) {
        return matrix.slice(axis, index - 1);
      }
    }
    throw file.refuse(
        "'%s' is %s, so it has no part %s. Indices count from 1."
            .formatted(path.substring(0, step.start()), value.describe(), step.group()));
  }

  /** Whether a path ends in no values, or in a field that its struct lacks. */
  boolean isEmpty(String path) {
    int dot = path.lastIndexOf('.');
    if (dot > 0 && path.substring(dot).matches("\\.\\w+") && PathRange.in(path).isEmpty()) {
      Variable holder = get(path.substring(0, dot));
      if (holder.items().size() <= 1
          && holder.items().stream().noneMatch(s -> s.names().contains(path.substring(dot + 1)))) {
        return true;
      }
    }
    return get(path).vector().filter(List::isEmpty).isPresent()
        || (get(path) instanceof Variable.Numbers n && n.size() == 0);
  }

  Variable.Numbers numbers(String path) {
    return numbers(path, get(path));
  }

  /** The value at a path as numbers. Cells of one number each are a vector. */
  Variable.Numbers numbers(String path, Variable value) {
    if (value instanceof Variable.Cells cells
        && !cells.items().isEmpty()
        && cells.items().stream()
            .allMatch(item -> item instanceof Variable.Numbers n && n.size() == 1)) {
      return Variable.Numbers.of(
          new int[] {cells.items().size()}, true, i -> cells.items().get(i).number());
    }
    if (value instanceof Variable.Numbers numbers && numbers.size() > 0) {
      return numbers;
    }
    throw file.refuse("'" + path + "' is " + value.describe() + ", but real numbers are needed.");
  }

  List<String> vector(String path) {
    return vector(path, get(path));
  }

  List<String> vector(String path, Variable value) {
    String advice =
        value instanceof Variable.Numbers ? " Choose a column, as in " + path + "(:,1)." : "";
    Optional<List<String>> vector = value.vector();
    if (vector.isEmpty()) {
      throw file.refuse(
          "'%s' is %s, but a vector is needed.%s".formatted(path, value.describe(), advice));
    }
    return vector.get();
  }

  /** The variables by path, with the fields of structs and of the fullest of an array of them. */
  Map<String, Variable> listing() {
    Map<String, Variable> listed = new LinkedHashMap<>();
    list(root, "", 0, listed);
    return listed;
  }

  private static void list(
      Variable struct, String prefix, int depth, Map<String, Variable> listed) {
    for (String name : struct.names()) {
      if (listed.size() < MOST_LISTED) {
        listed.put(prefix + name, struct.field(name).orElseThrow());
      }
    }
    for (String name : struct.names()) {
      Variable value = listed.get(prefix + name);
      if (value != null
          && depth < DEEPEST_LISTED
          && !value.items().isEmpty()
          && !name.equals("cfg")) {
        int item = fullest(value.items());
        if (value.items().get(item) instanceof Variable.Numbers array && array.size() > 1) {
          listed.put(prefix + name + "{" + (item + 1) + "}", array);
        }
        list(
            value.items().get(item),
            prefix + name + (value instanceof Variable.Cells ? "{" + (item + 1) + "}." : "."),
            depth + 1,
            listed);
      }
    }
  }

  /** The first runs of a session are often calibrations, whose lists of trials are empty. */
  private static int fullest(List<Variable> structs) {
    long[] filled =
        structs.stream()
            .limit(MOST_COMPARED)
            .mapToLong(
                struct ->
                    struct.names().stream()
                        .limit(MOST_LISTED)
                        .filter(
                            name ->
                                !(struct.field(name).orElseThrow() instanceof Variable.Numbers n
                                    && n.size() == 0))
                        .count())
            .toArray();
    return IntStream.range(0, filled.length)
        .reduce((best, i) -> filled[i] > filled[best] ? i : best)
        .orElseThrow();
  }
}
