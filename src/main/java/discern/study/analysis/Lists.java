package discern.study.analysis;

import discern.io.parquet.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Rows and lists of columns, put together from parts. */
final class Lists {
  private Lists() {}

  /** The parts' columns, or their values, which may be null. */
  @SafeVarargs
  static <T> List<T> joined(List<? extends T>... parts) {
    List<T> all = new ArrayList<>();
    for (List<? extends T> part : parts) {
      all.addAll(part);
    }
    return Collections.unmodifiableList(all);
  }

  static List<Column> reals(String... names) {
    return Arrays.stream(names).map(Column::real).toList();
  }

  /** The values of columns that a failure leaves empty. */
  static List<?> nulls(int count) {
    return Arrays.asList(new Object[count]);
  }
}
