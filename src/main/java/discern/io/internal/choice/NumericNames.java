package discern.io.internal.choice;

import discern.io.DataFile;
import discern.io.NaturalOrder;
import discern.io.Text;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names that look like numbers, where the way in which they are written may matter. */
public final class NumericNames {
  private static final Pattern WHOLE = Pattern.compile("(-?\\d+)\\.0*");

  private NumericNames() {}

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
      String twin = byNumber.put(ClassMap.plain(name), name);
      if (twin != null && !twin.startsWith("-0") && !twin.startsWith("+")) {
        return Optional.of("'" + DataFile.excerpt(twin) + "' and '" + DataFile.excerpt(name) + "'");
      }
    }
    return Optional.empty();
  }
}
