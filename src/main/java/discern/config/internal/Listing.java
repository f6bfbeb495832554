package discern.config.internal;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a list into a sentence, with no more than {@code most} of its items spelled out. */
public final class Listing {
  private Listing() {}

  /** "a, b and c", or "a, b and 3 more". */
  public static String withAnd(List<String> items, int most) {
    int last = items.size() - 1;
    return last < 1 || items.size() > most
        ? withCommas(items, most)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  /** "a, b, c", or "a, b and 3 more". */
  public static String withCommas(List<String> items, int most) {
    return counted(items, most, ", ", " and ");
  }

  /** "a; b; c", or "a; b; and 3 more", for items that have commas of their own. */
  public static String withSemicolons(List<String> items, int most) {
    return counted(items, most, "; ", "; and ");
  }

  /** "a, b, c", or "a, b, ...". */
  public static String withEllipsis(Stream<String> items, int most) {
    List<String> first = items.limit(most + 1L).toList();
    return joined(first, most, ", ") + (first.size() > most ? ", ..." : "");
  }

  /** "3 because a channel is flat", or "3, each because it has no label". */
  public static String because(long count, String reason) {
    boolean each = count > 1 && (reason.startsWith("it ") || reason.startsWith("its "));
    return String.format(Locale.ROOT, "%,d%s because %s", count, each ? ", each" : "", reason);
  }

  private static String counted(List<String> items, int most, String separator, String and) {
    int rest = items.size() - most;
    return joined(items, most, separator)
        + (rest > 0 ? and + String.format(Locale.ROOT, "%,d more", rest) : "");
  }

  private static String joined(List<String> items, int most, String separator) {
    return items.stream().limit(most).collect(Collectors.joining(separator));
  }
}
