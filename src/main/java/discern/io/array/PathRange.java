package discern.io.array;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A range of cells in a path, such as {@code data{4:9}.X} or {@code data{:}.X}.
 *
 * @param holder the path of the cell array or struct array
 * @param cells as written
 * @param rest what follows the closing bracket
 */
record PathRange(String holder, String cells, String rest) {
  private static final Pattern RANGE =
      Pattern.compile(
          "[({] ?(:|\\d{1,9}(?::[1-9]\\d{0,8})?:(?:\\d{1,9}|end)|\\[[ ,]*+\\d[\\d ,]*+]) ?[)}]");

  static Optional<PathRange> in(String path) {
    Matcher range = RANGE.matcher(path);
    return range.find()
        ? Optional.of(
            new PathRange(
                path.substring(0, range.start()), range.group(1), path.substring(range.end())))
        : Optional.empty();
  }

  boolean isAll() {
    return cells.equals(":");
  }

  /** The path in one of the cells. */
  String at(int index) {
    return holder + "{" + index + "}" + rest;
  }

  int available(Variables variables) {
    return variables.get(holder).items().size();
  }

  /** The cells' numbers, from 1. */
  List<Integer> indices(Variables variables) {
    int count = available(variables);
    variables.file().requireRoomForEvents(count);
    double[] numbers =
        Arrays.stream(
                (isAll() ? "1:end" : cells).replace("end", Integer.toString(count)).split("\\D+"))
            .filter(number -> !number.isEmpty())
            .mapToDouble(Double::parseDouble)
            .toArray();
    if (Arrays.stream(numbers).anyMatch(n -> n < 1 || n > count)) {
      String advice = count > 0 ? ", and {:} takes all" : "";
      String cause =
          "'%s' is %s, so it has no cells {%s}. Indices count from 1%s."
              .formatted(holder, variables.get(holder).describe(), cells, advice);
      throw variables.file().refuse(cause);
    }
    int step = numbers.length == 3 ? (int) numbers[1] : 1;
    List<Integer> indices =
        cells.startsWith("[")
            ? Arrays.stream(numbers).mapToObj(n -> (int) n).toList()
            : Stream.iterate((int) numbers[0], i -> i <= numbers[numbers.length - 1], i -> i + step)
                .toList();
    if (indices.isEmpty() || Set.copyOf(indices).size() < indices.size()) {
      throw variables
          .file()
          .refuse("{%s} names no cell of '%s', or one twice.".formatted(cells, holder));
    }
    return indices;
  }
}
