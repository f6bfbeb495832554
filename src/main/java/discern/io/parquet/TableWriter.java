package discern.io.parquet;

import discern.api.Internal;
import discern.io.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.ParquetRuntimeException;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Writes rows to one Parquet file. NaN is written as null. */
@Internal
public final class TableWriter implements AutoCloseable {
  private static final long ROW_GROUP_BYTES = 16 << 20;

  private final Location file;
  private final ParquetWriter<List<?>> writer;

  public TableWriter(Location file, List<Column> columns) {
    this.file = file;
    try {
      this.writer =
          new Builder(file, columns)
              .withConf(new Configuration(false))
              .withRowGroupSize(ROW_GROUP_BYTES)
              .withCompressionCodec(CompressionCodecName.SNAPPY)
              .build();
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
    try {
      writer.write(row);
    } catch (IOException | ParquetRuntimeException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      writer.close();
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

  private record Target(Location file) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return HadoopStreams.wrap(file.create());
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

  private static final class Builder extends ParquetWriter.Builder<List<?>, Builder> {
    private final List<Column> columns;

    Builder(Location file, List<Column> columns) {
      super(new Target(file));
      this.columns = columns;
      // Scores seldom repeat, so Parquet would give up each dictionary after building it.
      columns.stream()
          .filter(column -> column.kind() == Column.Kind.DOUBLE)
          .forEach(column -> withDictionaryEncoding(column.name(), false));
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Its successor is missing from the Parquet of Spark 3.5.
    protected WriteSupport<List<?>> getWriteSupport(Configuration configuration) {
      return new Rows(columns);
    }
  }

  private static final class Rows extends WriteSupport<List<?>> {
    private final List<Column> columns;
    private final RecentValues<String, Binary> texts =
        new RecentValues<>(
            text -> Binary.fromConstantByteArray(text.getBytes(StandardCharsets.UTF_8)));
    private @Nullable RecordConsumer consumer;

    Rows(List<Column> columns) {
      this.columns = columns;
    }

    @Override
    @SuppressWarnings("deprecation") // As above.
    public WriteContext init(Configuration configuration) {
      return new WriteContext(schema(columns), Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer recordConsumer) {
      consumer = recordConsumer;
    }

    @Override
    public void write(List<?> row) {
      if (row.size() != columns.size()) {
        throw new IllegalArgumentException(row + " does not fit " + columns);
      }
      RecordConsumer out = Objects.requireNonNull(consumer);
      out.startMessage();
      for (int c = 0; c < columns.size(); c++) {
        Object value = row.get(c);
        if (value != null && !(value instanceof Double number && number.isNaN())) {
          Column column = columns.get(c);
          out.startField(column.name(), c);
          switch (column.kind()) {
            case TEXT -> out.addBinary(texts.of((String) value));
            case INT -> out.addInteger((Integer) value);
            case LONG -> out.addLong((Long) value);
            case DOUBLE -> out.addDouble((Double) value);
            case FLAG -> out.addBoolean((Boolean) value);
          }
          out.endField(column.name(), c);
        }
      }
      out.endMessage();
    }
  }
}
