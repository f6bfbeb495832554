package discern.results.internal.prose;

import discern.config.internal.Listing;
import discern.results.Point;
import discern.results.Tables;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.WholeCurve;
import discern.study.metric.Scale;
import discern.study.run.Plan;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Numbers and lists as they stand in a sentence, whatever the locale. */
final class Words {
  private static final int MOST_RUNS = 6;
  private static final int MOST_LISTED = 30;
  private static final int FIRST_LISTED = 3;

  private Words() {}

  /** A score to three decimals, or more where those would hide its distance from 0 or 1. */
  static String score(double value) {
    boolean nearOne = value > 0.999 && value < 1;
    return nearOne ? String.format(Locale.ROOT, "%.5f", value) : difference(value);
  }

  /** A value to three decimals, or to two digits if it is small. */
  static String difference(double value) {
    String text =
        value != 0 && Math.abs(value) < 0.01
            ? BigDecimal.valueOf(value).round(new MathContext(2)).toString()
            : String.format(Locale.ROOT, "%.3f", value + 0.0);
    return text.replace('-', '−').replace('E', 'e');
  }

  static String p(double value) {
    if (value < 0.001) {
      return "p < 0.001";
    }
    return String.format(Locale.ROOT, "p = %.3f", value);
  }

  /** A number as the user would write it. */
  static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  static String whole(double value) {
    return String.format(Locale.ROOT, "%,d", Math.round(value));
  }

  static String count(long count, String noun) {
    return whole((double) count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** The smallest and the largest, or the one value. */
  static String range(IntStream values) {
    IntSummaryStatistics all = values.summaryStatistics();
    return whole(all.getMin()) + (all.getMin() == all.getMax() ? "" : " to " + whole(all.getMax()));
  }

  /** Some of the ascending sizes, three or more neighbours being a range: "25 and 100 to 500". */
  static String runs(List<Integer> some, List<Integer> sizes) {
    List<String> parts = new ArrayList<>();
    int from = 0;
    while (from < some.size()) {
      int to = from;
      while (to + 1 < some.size()
          && sizes.indexOf(some.get(to + 1)) == sizes.indexOf(some.get(to)) + 1) {
        to++;
      }
      to = to - from < 2 ? from : to;
      parts.add(range(IntStream.of(some.get(from), some.get(to))));
      from = to + 1;
    }
    return Listing.withAnd(parts, MOST_RUNS);
  }

  /** "a, b and c". */
  static String all(Stream<String> items) {
    return Listing.withAnd(items.toList(), MOST_LISTED);
  }

  /** The distinct alternatives as "a, b or c". Of very many, the first few and the last stand. */
  static String either(Stream<String> alternatives) {
    return either(alternatives, MOST_LISTED);
  }

  static String either(Stream<String> alternatives, int most) {
    return alternatives(alternatives, ", ", " or ", most);
  }

  /** As {@link #either}, for clauses that a grid varies. */
  static String eitherClause(Stream<String> alternatives) {
    return alternatives(alternatives, ", or ", ", or, in other settings, ", MOST_LISTED);
  }

  private static String alternatives(
      Stream<String> alternatives, String comma, String or, int most) {
    List<String> all = alternatives.distinct().toList();
    int last = all.size() - 1;
    if (last < 1) {
      return String.join("", all);
    }
    return String.join(comma, all.subList(0, last >= most ? FIRST_LISTED : last))
        + (last >= most ? comma + "…" : "")
        + or
        + all.get(last);
  }

  /** The sentences that are not empty, one after another. */
  static String sentences(String... sentences) {
    return Stream.of(sentences).filter(text -> !text.isEmpty()).collect(Collectors.joining(" "));
  }

  static String capitalized(String text) {
    return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  /** A metric's name in a sentence. */
  static String measure(Plan plan, String column) {
    return plan.scales().getOrDefault(column, Scale.unknown(column)).label();
  }

  /** A cell, such as "variables = 5"; empty without a grid. */
  static String cell(Tables tables, Point point) {
    return IntStream.range(0, tables.axes().size())
        .mapToObj(a -> tables.axes().get(a).name() + " = " + point.coordinates().get(a))
        .collect(Collectors.joining(", "));
  }

  /** A setting, such as "at variables = 5 with 25 training trials". */
  static String setting(Tables tables, Point point) {
    return (tables.axes().isEmpty() ? "" : "at " + cell(tables, point) + " ")
        + (WholeCurve.is(point)
            ? "over the whole curve"
            : "with " + count(point.size(), "training trial"));
  }

  /** What a point is called where such points are counted. */
  static String place(Point point) {
    return WholeCurve.is(point) ? "cell" : "setting";
  }

  /** The smallest difference that matters: its value, if these comparisons agree in it. */
  static String smallest(Stream<Comparison> comparisons) {
    double[] values =
        comparisons
            .mapToDouble(c -> c.judgement().smallest())
            .filter(Double::isFinite)
            .distinct()
            .toArray();
    return values.length == 1
        ? plain(BigDecimal.valueOf(values[0]).round(new MathContext(3)).doubleValue())
        : "the smallest difference of interest";
  }
}
