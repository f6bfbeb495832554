package discern.results;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A point of a learning curve: a cell, by its value on each grid axis, a subject and a size. */
public record Point(List<Object> coordinates, String subject, int size) implements Serializable {
  /** The subject of a point that stands for several. No subject has an empty name. */
  static final String ALL_SUBJECTS = "";

  /** One point for the same cell of several subjects, at their mean size. */
  static Point pooled(List<Point> points) {
    double size = points.stream().distinct().mapToInt(Point::size).average().orElseThrow();
    return new Point(points.get(0).coordinates, ALL_SUBJECTS, (int) Math.round(size));
  }

  public boolean isPooled() {
    return subject.equals(ALL_SUBJECTS);
  }

  /** The start of a table's row: the grid's columns, subject and train_size, then {@code rest}. */
  public List<@Nullable Object> row(@Nullable Object... rest) {
    List<@Nullable Object> row = new ArrayList<>(coordinates.size() + rest.length + 8);
    row.addAll(coordinates);
    row.add(subject);
    row.add(size);
    Collections.addAll(row, rest);
    return row;
  }

  /** The point that a row starts with. */
  public static Point of(List<@Nullable Object> row, int axes) {
    return new Point(
        List.copyOf(row.subList(0, axes)),
        (String) Objects.requireNonNull(row.get(axes)),
        (Integer) Objects.requireNonNull(row.get(axes + 1)));
  }
}
