package discern.study.analysis;

import discern.io.parquet.Column;
import java.util.List;
import java.util.stream.IntStream;

/** Two classes by label, the first before the second. */
record ClassPair(int a, int b) {
  static final List<Column> COLUMNS = List.of(Column.text("class_a"), Column.text("class_b"));

  static List<ClassPair> among(int classes) {
    return IntStream.range(0, classes)
        .boxed()
        .flatMap(a -> IntStream.range(a + 1, classes).mapToObj(b -> new ClassPair(a, b)))
        .toList();
  }

  List<String> names(List<String> classes) {
    return List.of(classes.get(a), classes.get(b));
  }
}
