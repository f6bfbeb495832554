package discern.io.internal.events;

import discern.io.DataFile;
import discern.io.NaturalOrder;
import discern.io.Text;
import discern.io.internal.keys.ClassMap;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Compares labels and subjects that are numbers, such as 1, 1.0 and 01. */
public final class NumericNames {
  private static final Pattern WHOLE = Pattern.compile("(-?\\d+)\\.0*");

  private NumericNames() {}

  /** The distinct labels in natural order, with 1 and 1.0 as one. */
  public static List<String> sorted(Collection<String> labels) {
    return labels.stream().map(ClassMap::plain).distinct().sorted(NaturalOrder.INSTANCE).toList();
  }

  /** A name as written, but for the fraction of zeros that programs add to whole numbers. */
  public static String bare(String name) {
    Matcher whole = WHOLE.matcher(name);
    return whole.matches() ? whole.group(1) : name;
  }

  /** Two of these names that are one number, such as "'1.1' and '1.10'". */
  public static Optional<String> spelledTwoWays(Collection<String> names) {
    Map<String, String> byNumber = new HashMap<>();
    for (String name :
        names.stream()
            .map(Text::tidy)
            .filter(NaturalOrder::isNumber)
            .map(NumericNames::bare)
            .distinct()
            .sorted()
            .toList()) {
      String other = byNumber.put(ClassMap.plain(name), name);
      if (other != null && !other.startsWith("-0") && !other.startsWith("+")) {
        return Optional.of(
            "'" + DataFile.excerpt(other) + "' and '" + DataFile.excerpt(name) + "'");
      }
    }
    return Optional.empty();
  }
}
