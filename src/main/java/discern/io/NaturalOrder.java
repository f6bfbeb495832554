package discern.io;

import discern.api.Internal;
import discern.io.internal.Names;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Orders names as people do: run2 before run10, and numbers by value. */
@Internal
public final class NaturalOrder implements Comparator<String>, Serializable {
  public static final Comparator<String> INSTANCE = new NaturalOrder();

  private static final Pattern PIECE = Pattern.compile("\\d+|\\D+");

  private NaturalOrder() {}

  /** Whether text is a decimal number. */
  public static boolean isNumber(String text) {
    return Names.isNumber(text);
  }

  @Override
  public int compare(String a, String b) {
    if (isNumber(a) != isNumber(b)) {
      return isNumber(a) ? -1 : 1;
    }
    int order = isNumber(a) ? new BigDecimal(a).compareTo(new BigDecimal(b)) : byPieces(a, b);
    return order != 0 ? order : a.compareTo(b);
  }

  private static int byPieces(String a, String b) {
    Matcher left = PIECE.matcher(a);
    Matcher right = PIECE.matcher(b);
    while (left.find()) {
      if (!right.find()) {
        return 1;
      }
      String x = left.group();
      String y = right.group();
      boolean digits = Character.isDigit(x.charAt(0)) && Character.isDigit(y.charAt(0));
      int order = digits ? new BigDecimal(x).compareTo(new BigDecimal(y)) : x.compareTo(y);
      if (order != 0) {
        return order;
      }
    }
    return right.find() ? -1 : 0;
  }
}
