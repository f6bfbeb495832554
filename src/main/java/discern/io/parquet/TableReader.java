package discern.io.parquet;

import discern.api.Internal;
import discern.io.Location;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a flat Parquet file. */
@Internal
public final class TableReader {
  private TableReader() {}

  /** The names of a file's columns. */
  public static List<String> columns(Location file) {
    try (ParquetFileReader reader = open(file)) {
      return reader.getFileMetaData().getSchema().getFields().stream()
          .map(f -> f.getName())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(file + ": " + e.getMessage(), e);
    }
  }

  /**
   * Passes on each row's values of the named columns, typed as in {@link Column.Kind}. A column
   * that the file lacks, or that is nested, is null throughout.
   */
  public static void forEachRow(
      Location file, List<String> names, Consumer<List<@Nullable Object>> action) {
    try (ParquetFileReader reader = open(file)) {
      MessageType schema = reader.getFileMetaData().getSchema();
      // A column can be read only once, however often it is named.
      int[] firsts = firstPlaces(names);
      String writer = reader.getFileMetaData().getCreatedBy();
      for (PageReadStore group = reader.readNextRowGroup();
          group != null;
          group = reader.readNextRowGroup()) {
        ColumnReadStore store =
            new ColumnReadStoreImpl(
                group, new DummyRecordConverter(schema).getRootConverter(), schema, writer);
        ColumnValues[] columns = new ColumnValues[names.size()];
        for (int c = 0; c < columns.length; c++) {
          if (firsts[c] == c
              && schema.containsField(names.get(c))
              && isFlat(schema.getType(names.get(c)))) {
            columns[c] =
                ColumnValues.of(
                    store.getColumnReader(
                        schema.getColumnDescription(new String[] {names.get(c)})));
          }
        }
        for (long row = 0; row < group.getRowCount(); row++) {
          action.accept(nextRow(columns, firsts));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(file + ": " + e.getMessage(), e);
    }
  }

  private static List<@Nullable Object> nextRow(ColumnValues[] columns, int[] firsts) {
    @Nullable Object[] values = new Object[columns.length];
    for (int c = 0; c < columns.length; c++) {
      values[c] = columns[c] == null ? values[firsts[c]] : columns[c].next();
    }
    return Arrays.asList(values);
  }

  private static int[] firstPlaces(List<String> names) {
    Map<String, Integer> places = new HashMap<>();
    int[] firsts = new int[names.size()];
    for (int c = 0; c < firsts.length; c++) {
      firsts[c] = places.merge(names.get(c), c, Math::min);
    }
    return firsts;
  }

  private static boolean isFlat(Type field) {
    return field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED);
  }

  private static ParquetFileReader open(Location file) throws IOException {
    return ParquetFileReader.open(
        new Source(file),
        HadoopReadOptions.builder(new Configuration(false))
            .usePageChecksumVerification(true)
            .build());
  }

  private record Source(Location file) implements InputFile {
    @Override
    public long getLength() {
      return file.length();
    }

    @Override
    public SeekableInputStream newStream() {
      return HadoopStreams.wrap(file.open());
    }

    @Override
    public String toString() {
      return file.toString();
    }
  }
}
