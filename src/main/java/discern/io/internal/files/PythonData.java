package discern.io.internal.files;

import discern.io.Location;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tells the files in which {@code discern.run} keeps data from memory from the user's own. */
public final class PythonData {
  private static final Pattern ENDING = Pattern.compile("(\\.npz|-epo\\.fif|_raw\\.fif)$");

  private PythonData() {}

  /** Whether this is such a file, or their folder. */
  public static boolean isAt(Location place) {
    return isAt(place.toString());
  }

  private static boolean isAt(String path) {
    return path.matches("(?s).*/_state/inputs/data-\\p{XDigit}+(/[^/]*)?");
  }

  /**
   * Puts the argument that the caller knows in place of such files' names, as in "data (subject 2)"
   * for {@code 2.npz}. The package does the same for refusals.
   *
   * @param root the data's folder; if it is the user's own, no text changes
   * @param files all that were read from there
   */
  public static UnaryOperator<String> rewording(String root, Set<String> files) {
    List<String> own =
        files.stream().filter(file -> !file.contains("/")).filter(ENDING.asPredicate()).toList();
    if (!isAt(root) || own.isEmpty()) {
      return text -> text;
    }
    Pattern names =
        Pattern.compile(
            own.stream()
                .map(Pattern::quote)
                .collect(Collectors.joining("|", "(?<![\\w./-])(", ")(?!\\w)")));
    return text ->
        names
            .matcher(text)
            .replaceAll(
                name ->
                    own.size() == 1
                        ? "data"
                        : Matcher.quoteReplacement(
                            "data (subject "
                                + ENDING.matcher(name.group()).replaceFirst("")
                                + ")"));
  }
}
