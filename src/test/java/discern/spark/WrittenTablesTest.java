package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;

import discern.io.Location;
import discern.io.Storage;
import discern.io.parquet.Column;
import discern.io.parquet.TableReader;
import discern.io.parquet.TableWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Spark, which decodes Parquet's pages by itself, reads what {@link TableWriter} was given. */
class WrittenTablesTest extends OnSession {
  private static final List<Column> COLUMNS =
      List.of(
          Column.text("text"),
          Column.integer("whole"),
          new Column("large", Column.Kind.LONG),
          Column.real("real"),
          new Column("flag", Column.Kind.FLAG),
          Column.text("constant"),
          Column.text("absent"));

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 9, 3000})
  void everyKindComesBackWithItsNulls(int count) {
    Random random = new Random(count);
    List<List<Object>> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Object[] row = {
        List.of("", "é", "ok", "𝛿 " + i).get(random.nextInt(4)),
        i / 3 - 50,
        random.nextLong(),
        random.nextGaussian(),
        random.nextBoolean(),
        "same",
        null
      };
      row[random.nextInt(5)] = null;
      rows.add(Arrays.asList(row));
    }
    Location file = write(COLUMNS, rows);
    List<List<Object>> own = new ArrayList<>();
    TableReader.forEachRow(file, COLUMNS.stream().map(Column::name).toList(), own::add);

    assertThat(own).isEqualTo(rows);
    assertThat(valuesOf(read())).isEqualTo(rows);
    // Spark skips a row group by its least and greatest values, and by its count of nulls.
    List<Object> last = count == 0 ? Arrays.asList(new Object[7]) : rows.get(count - 1);
    for (int c : count == 9 ? new int[] {0, 1, 2, 3, 4, 6} : new int[0]) {
      Dataset<Row> all = read();
      assertThat(valuesOf(all.where(all.col(COLUMNS.get(c).name()).eqNullSafe(last.get(c)))))
          .isEqualTo(rows.stream().filter(row -> Objects.equals(row.get(c), last.get(c))).toList());
    }
  }

  @Test
  void aLargeTableHasSeveralRowGroupsAndNaNIsNull() throws IOException {
    String filler = "x".repeat(100_000);
    write(
        List.of(Column.text("text"), Column.real("real")),
        IntStream.range(0, 300).mapToObj(i -> List.<Object>of(i + filler, Double.NaN)).toList());

    assertThat(valuesOf(read()))
        .isEqualTo(IntStream.range(0, 300).mapToObj(i -> Arrays.asList(i + filler, null)).toList());
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(new Path(path()), new Configuration()))) {
      assertThat(reader.getRowGroups()).hasSize(2);
    }
  }

  private String path() {
    return folder.resolve("table.parquet").toString();
  }

  private Location write(List<Column> columns, List<List<Object>> rows) {
    Location file = Storage.fromEnvironment().local(path());
    TableWriter.write(file, columns, rows);
    return file;
  }

  private Dataset<Row> read() {
    return spark.read().parquet(path());
  }

  private static List<List<Object>> valuesOf(Dataset<Row> table) {
    return table.collectAsList().stream()
        .map(row -> IntStream.range(0, row.size()).mapToObj(row::get).toList())
        .toList();
  }
}
