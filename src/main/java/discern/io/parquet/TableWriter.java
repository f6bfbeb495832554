package discern.io.parquet;

import discern.api.Internal;
import discern.io.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.ParquetRuntimeException;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;

/** Writes rows to one Parquet file. NaN is written as null. */
@Internal
public final class TableWriter implements AutoCloseable {
  private static final long ROW_GROUP_BYTES = 16 << 20;

  /** The size of a row group is looked at after so many rows. */
  private static final int ROWS_PER_CHECK = 64;

  private final Location file;
  private final List<Column> columns;
  private final MessageType schema;
  private final FSDataOutputStream out;
  private final ParquetFileWriter writer;
  private ColumnChunk[] group;
  private int rows;
  private boolean closed;

  public TableWriter(Location file, List<Column> columns) {
    this.file = file;
    this.columns = columns;
    this.schema = schema(columns);
    this.group = emptyGroup();
    this.out = file.create();
    try {
      this.writer =
          new ParquetFileWriter(
              new Target(out),
              schema,
              ParquetFileWriter.Mode.CREATE,
              ROW_GROUP_BYTES,
              0,
              ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH,
              ParquetProperties.DEFAULT_STATISTICS_TRUNCATE_LENGTH,
              /* pageWriteChecksumEnabled= */ true);
      writer.start();
    } catch (IOException | ParquetRuntimeException e) {
      throw failure(e);
    }
  }

  public static void write(Location file, List<Column> columns, List<? extends List<?>> rows) {
    try (TableWriter writer = new TableWriter(file, columns)) {
      rows.forEach(writer::add);
    }
  }

  /** Adds a row: a value, or null, for each column. */
  public void add(List<?> row) {
    if (row.size() != group.length) {
      throw new IllegalArgumentException(row + " does not fit " + columns);
    }
    try {
      for (int c = 0; c < group.length; c++) {
        group[c].add(row.get(c));
      }
      if (++rows % ROWS_PER_CHECK == 0 && bytes() >= ROW_GROUP_BYTES) {
        writeGroup();
      }
    } catch (IOException | ParquetRuntimeException e) {
      throw failure(e);
    }
  }

  /** Nulls take next to no room, so each row counts a byte. */
  private long bytes() {
    long bytes = rows;
    for (ColumnChunk chunk : group) {
      bytes += chunk.bytes();
    }
    return bytes;
  }

  private void writeGroup() throws IOException {
    ColumnChunk[] full = group;
    int count = rows;
    // After a failure, closing must not write these rows again.
    group = emptyGroup();
    rows = 0;
    writer.startBlock(count);
    for (ColumnChunk chunk : full) {
      chunk.write(writer, count);
    }
    writer.endBlock();
  }

  private ColumnChunk[] emptyGroup() {
    List<ColumnDescriptor> descriptors = schema.getColumns();
    ColumnChunk[] chunks = new ColumnChunk[columns.size()];
    Arrays.setAll(chunks, c -> new ColumnChunk(columns.get(c).kind(), descriptors.get(c)));
    return chunks;
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try (out) {
      if (rows > 0) {
        writeGroup();
      }
      writer.end(Map.of());
    } catch (IOException | ParquetRuntimeException e) {
      throw failure(e);
    }
  }

  /** Parquet wraps some faults of the file system in exceptions of its own. */
  private RuntimeException failure(Exception thrown) {
    IOException innermost = null;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      innermost = cause instanceof IOException fault ? fault : innermost;
    }
    return innermost != null ? file.failure(innermost) : (RuntimeException) thrown;
  }

  private static MessageType schema(List<Column> columns) {
    Types.MessageTypeBuilder schema = Types.buildMessage();
    for (Column column : columns) {
      var field =
          switch (column.kind()) {
            case TEXT ->
                Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
            case INT -> Types.optional(PrimitiveTypeName.INT32);
            case LONG -> Types.optional(PrimitiveTypeName.INT64);
            case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE);
            case FLAG -> Types.optional(PrimitiveTypeName.BOOLEAN);
          };
      schema.addField(field.named(column.name()));
    }
    return schema.named("discern");
  }

  private record Target(FSDataOutputStream out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return HadoopStreams.wrap(out);
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return create(blockSizeHint);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
