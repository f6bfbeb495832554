package discern.config;

import discern.api.Internal;
import discern.config.internal.Listing;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Suggests the valid name that a user most likely meant. */
@Internal
public final class Spelling {
  private static final int MOST_LISTED = 40;

  private Spelling() {}

  /** A sentence that names the nearest valid name, and lists them all if none is near. */
  public static String suggest(String given, Collection<String> valid) {
    Optional<String> nearest =
        valid.stream().min(Comparator.comparingInt(name -> distance(given, name)));
    if (nearest.isEmpty()) {
      return "There is none to choose from.";
    }
    String question = "Did you mean '" + nearest.get() + "'?";
    if (isNear(given, valid)) {
      return question;
    }
    String listed = Listing.withEllipsis(valid.stream(), MOST_LISTED);
    return question + " Choose from: " + listed + (valid.size() > MOST_LISTED ? "" : ".");
  }

  /** Whether a name looks like a slip for a valid one. */
  public static boolean isNear(String given, Collection<String> valid) {
    return valid.stream()
        .anyMatch(name -> distance(given, name) <= Math.max(2, given.length() / 3));
  }

  private static int distance(String a, String b) {
    return LevenshteinDistance.getDefaultInstance()
        .apply(a.toLowerCase(Locale.ROOT), b.toLowerCase(Locale.ROOT));
  }
}
