package discern.io.internal;

import discern.config.Node;
import discern.config.Type;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the names and numbers that files and studies write as text. */
public final class Names {
  private static final Pattern SPACES = Pattern.compile("[\\s\\h]+");
  private static final Pattern INVISIBLE = Pattern.compile("[\\u200B\\uFEFF]");

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");

  /**
   * Channels by name, or by position. A bare number is a position, kept as "#3"; a quoted one is a
   * name.
   */
  public static final Type<List<String>> CHANNEL_LIST =
      Type.integer(0)
          .map(position -> "#" + position)
          .or(Type.text())
          .described("a name, or a number from 1")
          .withCanonical(Names::definition)
          .distinctList();

  private Names() {}

  /** Keeps the name "3" apart from the position 3 in the text that defines the data. */
  private static String definition(Node item) {
    return Type.integer(0).parser().apply(item).isPresent()
        ? item.canonical()
        : Type.node("").canonical().apply(item);
  }

  /** A name without stray or invisible spaces, and with its accents composed. */
  public static String tidy(String name) {
    String spaced = SPACES.matcher(INVISIBLE.matcher(name).replaceAll("")).replaceAll(" ");
    return Normalizer.normalize(spaced.strip(), Normalizer.Form.NFC);
  }

  public static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  /**
   * The pairs of names that differ only in case, character width or a final dot, such as Anna and
   * ANNA.
   */
  public static List<List<String>> similar(Collection<String> names) {
    Map<String, String> bySpelling = new HashMap<>();
    List<List<String>> pairs = new ArrayList<>();
    for (String name : names) {
      String bare = Normalizer.normalize(name, Normalizer.Form.NFKC).replaceAll("\\.$", "");
      String other = bySpelling.put(bare.toLowerCase(Locale.ROOT), name);
      if (other != null) {
        pairs.add(List.of(other, name));
      }
    }
    return pairs;
  }

  /** A number with either decimal mark; NaN if the text is none. */
  public static double number(String text) {
    String plain = text.strip().replace(',', '.');
    return isNumber(plain) ? Double.parseDouble(plain) : Double.NaN;
  }

  /** The value of a name, in any case if no key is exactly that name. */
  public static <T> Optional<T> lookUp(Map<String, T> values, String name) {
    return Optional.ofNullable(values.get(name))
        .or(
            () ->
                values.entrySet().stream()
                    .filter(entry -> entry.getKey().equalsIgnoreCase(name))
                    .map(Map.Entry::getValue)
                    .findFirst());
  }
}
