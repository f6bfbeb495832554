package discern.study.run;

import discern.io.NaturalOrder;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A subject's sessions from the earliest to the latest.
 *
 * @param isStated whether their names say so; otherwise they are in the order in which they were
 *     read
 */
record SessionOrder(List<String> names, boolean isStated) {
  /** A date with its year first, or else a count. Other long numbers may be dates of any form. */
  private static final Pattern RANK =
      Pattern.compile("(?<!\\d)((19|20)\\d\\d[-_.]?[01]\\d[-_.]?[0-3]\\d|\\d{1,3})(?!\\d)");

  /** Names state an order if they differ in one count or date, and in nothing else. */
  static SessionOrder of(List<String> asRead) {
    int places = (int) RANK.matcher(asRead.get(0)).results().count();
    boolean stated =
        asRead.size() == 1
            || IntStream.range(0, places)
                .anyMatch(
                    place ->
                        asRead.stream().map(name -> without(name, place)).distinct().count() == 1);
    return new SessionOrder(
        stated ? asRead.stream().sorted(NaturalOrder.INSTANCE).toList() : asRead, stated);
  }

  /** What stands before and after one of a name's counts or dates. */
  private static List<String> without(String name, int place) {
    return RANK.matcher(name)
        .results()
        .skip(place)
        .findFirst()
        .map(rank -> List.of(name.substring(0, rank.start()), name.substring(rank.end())))
        .orElse(List.of(name));
  }

  String last() {
    return names.get(names.size() - 1);
  }
}
