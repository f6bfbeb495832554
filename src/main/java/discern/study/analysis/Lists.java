package discern.study.analysis;

import discern.io.parquet.Column;
import java.util.Arrays;
import java.util.List;

/** Rows and lists of columns, put together from parts. */
final class Lists {
  private Lists() {}

  /** One row of the parts' values, which may be null. */
  static List<?> joined(List<?>... parts) {
    return Arrays.stream(parts).flatMap(List::stream).toList();
  }

  static List<Column> columns(List<List<Column>> parts) {
    return parts.stream().flatMap(List::stream).toList();
  }

  static List<Column> reals(String... names) {
    return Arrays.stream(names).map(Column::real).toList();
  }

  /** The values of columns that a failure leaves empty. */
  static List<?> nulls(int count) {
    return Arrays.asList(new Object[count]);
  }
}
