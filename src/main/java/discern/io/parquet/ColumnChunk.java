package discern.io.parquet;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.plain.BooleanPlainValuesWriter;
import org.apache.parquet.column.values.plain.PlainValuesWriter;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;

/**
 * One column of a row group, which becomes a single page. Texts and whole numbers go into a
 * dictionary. Parquet's own record writer would look up and compare every value, although most of
 * them repeat the row before.
 */
final class ColumnChunk {
  private static final int FIRST_BYTES = 64;
  private static final int SLAB_BYTES = 1 << 20;

  private final Column.Kind kind;
  private final ColumnDescriptor descriptor;
  private final boolean hasDictionary;
  private final Statistics<?> statistics;

  /** 1 for a row with a value, and 0 for a null. */
  private final RunLengthBitPackingHybridEncoder definitionLevels = encoder(1);

  /** The dictionary's entries or, without one, all values. */
  private final ValuesWriter plain;

  private final Map<Object, Integer> dictionary = new HashMap<>();
  private int[] codes = new int[FIRST_BYTES / Integer.BYTES];
  private int coded;
  private @Nullable Object latest;
  private int latestCode;

  ColumnChunk(Column.Kind kind, ColumnDescriptor descriptor) {
    this.kind = kind;
    this.descriptor = descriptor;
    this.hasDictionary = kind != Column.Kind.DOUBLE && kind != Column.Kind.FLAG;
    this.statistics = Statistics.createStats(descriptor.getPrimitiveType());
    this.plain =
        kind == Column.Kind.FLAG
            ? new BooleanPlainValuesWriter()
            : new PlainValuesWriter(FIRST_BYTES, SLAB_BYTES, new HeapByteBufferAllocator());
  }

  private static RunLengthBitPackingHybridEncoder encoder(int bits) {
    return new RunLengthBitPackingHybridEncoder(
        bits, FIRST_BYTES, SLAB_BYTES, new HeapByteBufferAllocator());
  }

  void add(@Nullable Object value) throws IOException {
    if (value == null || (value instanceof Double number && number.isNaN())) {
      definitionLevels.writeInt(0);
      statistics.incrementNumNulls();
      return;
    }
    if (hasDictionary) {
      addCode(value);
    } else {
      store(value);
    }
    definitionLevels.writeInt(1);
  }

  private void addCode(Object value) {
    if (!value.equals(latest)) {
      Integer code = dictionary.get(value);
      if (code == null) {
        store(value);
        code = dictionary.size();
        dictionary.put(value, code);
      }
      latest = value;
      latestCode = code;
    }
    if (coded == codes.length) {
      codes = Arrays.copyOf(codes, 2 * coded);
    }
    codes[coded++] = latestCode;
  }

  private void store(Object value) {
    switch (kind) {
      case TEXT -> {
        Binary text =
            Binary.fromConstantByteArray(((String) value).getBytes(StandardCharsets.UTF_8));
        plain.writeBytes(text);
        statistics.updateStats(text);
      }
      case INT -> {
        plain.writeInteger((Integer) value);
        statistics.updateStats((Integer) value);
      }
      case LONG -> {
        plain.writeLong((Long) value);
        statistics.updateStats((Long) value);
      }
      case DOUBLE -> {
        plain.writeDouble((Double) value);
        statistics.updateStats((Double) value);
      }
      case FLAG -> {
        plain.writeBoolean((Boolean) value);
        statistics.updateStats((Boolean) value);
      }
    }
  }

  /** About the memory that it takes. A dictionary's entry is also held as an object. */
  long bytes() {
    return plain.getBufferedSize() + (long) Integer.BYTES * coded + 64L * dictionary.size();
  }

  void write(ParquetFileWriter file, int rows) throws IOException {
    file.startColumn(descriptor, rows, CompressionCodecName.SNAPPY);
    BytesInput values = plain.getBytes();
    if (coded > 0) {
      file.writeDictionaryPage(
          new DictionaryPage(
              compressed(values), (int) values.size(), dictionary.size(), Encoding.PLAIN));
      values = packedCodes();
    }
    BytesInput levels = definitionLevels.toBytes();
    BytesInput page = BytesInput.concat(BytesInput.fromInt((int) levels.size()), levels, values);
    file.writeDataPage(
        rows,
        (int) page.size(),
        compressed(page),
        statistics,
        rows,
        Encoding.RLE,
        Encoding.RLE,
        coded > 0 ? Encoding.RLE_DICTIONARY : Encoding.PLAIN);
    file.endColumn();
  }

  private BytesInput packedCodes() throws IOException {
    int bits = BytesUtils.getWidthFromMaxInt(dictionary.size() - 1);
    RunLengthBitPackingHybridEncoder packed = encoder(bits);
    for (int i = 0; i < coded; i++) {
      packed.writeInt(codes[i]);
    }
    return BytesInput.concat(BytesInput.from(new byte[] {(byte) bits}), packed.toBytes());
  }

  @SuppressWarnings("deprecation") // Its successor is missing from the Parquet of Spark 3.5.
  private static BytesInput compressed(BytesInput bytes) throws IOException {
    return BytesInput.from(Snappy.compress(bytes.toByteArray()));
  }
}
