package discern.io.parquet;

import discern.io.binary.SampleType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * One column's values in turn, typed as in {@link Column.Kind}. A type whose stored bits are not
 * the number itself gives doubles.
 */
record ColumnValues(ColumnReader column, int present, Supplier<Object> current) {
  static ColumnValues of(ColumnReader column) {
    PrimitiveType type = column.getDescriptor().getPrimitiveType();
    int present = column.getDescriptor().getMaxDefinitionLevel();
    return new ColumnValues(
        column, present, annotated(column, type).orElseGet(() -> plain(column, type)));
  }

  @Nullable Object next() {
    Object value = column.getCurrentDefinitionLevel() == present ? current.get() : null;
    column.consume();
    return value;
  }

  private static Supplier<Object> plain(ColumnReader column, PrimitiveType type) {
    return switch (type.getPrimitiveTypeName()) {
      case INT32 -> column::getInteger;
      case INT64 -> column::getLong;
      case FLOAT -> () -> (double) column.getFloat();
      case DOUBLE -> column::getDouble;
      case BOOLEAN -> column::getBoolean;
      default -> {
        // A dictionary gives the same constant object for each occurrence of a text.
        RecentValues<Binary, String> texts = new RecentValues<>(Binary::toStringUsingUTF8);
        yield () -> {
          Binary text = column.getBinary();
          return text.isBackingBytesReused() ? text.toStringUsingUTF8() : texts.of(text);
        };
      }
    };
  }

  private static Optional<Supplier<Object>> annotated(ColumnReader column, PrimitiveType type) {
    LogicalTypeAnnotation annotation = type.getLogicalTypeAnnotation();
    PrimitiveTypeName stored = type.getPrimitiveTypeName();
    if (annotation instanceof DecimalLogicalTypeAnnotation decimal) {
      return Optional.of(
          () -> new BigDecimal(unscaled(column, stored), decimal.getScale()).doubleValue());
    }
    if (annotation instanceof IntLogicalTypeAnnotation whole && !whole.isSigned()) {
      return Optional.of(
          () ->
              stored == PrimitiveTypeName.INT32
                  ? (double) Integer.toUnsignedLong(column.getInteger())
                  : Double.parseDouble(Long.toUnsignedString(column.getLong())));
    }
    // By name, since the Parquet library of Spark 3.5 has no class for it.
    if (String.valueOf(annotation).equals("FLOAT16")) {
      return Optional.of(
          () ->
              SampleType.FLOAT16.read(
                  ByteBuffer.wrap(column.getBinary().getBytes()).order(ByteOrder.LITTLE_ENDIAN),
                  0));
    }
    return Optional.empty();
  }

  private static BigInteger unscaled(ColumnReader column, PrimitiveTypeName stored) {
    return switch (stored) {
      case INT32 -> BigInteger.valueOf(column.getInteger());
      case INT64 -> BigInteger.valueOf(column.getLong());
      default -> new BigInteger(column.getBinary().getBytes());
    };
  }
}
