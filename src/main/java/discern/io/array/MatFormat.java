package discern.io.array;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.io.DataFile;
import discern.io.Format;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** MATLAB files: level 5, as MATLAB 5 to 7 and SciPy write them, and version 7.3, which is HDF5. */
@AutoService(Format.class)
@Internal
public final class MatFormat extends ArrayFormat {
  private static final int HEADER = 128;

  public MatFormat() {
    super(1);
  }

  @Override
  public List<String> endings() {
    return List.of(".mat");
  }

  @Override
  public Variable open(DataFile file) {
    byte[] bytes = file.bytes();
    if (Hdf5Variables.isOne(bytes)) {
      return Hdf5Variables.open(file, bytes);
    }
    requireWhole(file, bytes);
    Map<String, Array> variables = file.parse("a MAT file", () -> level5(file, bytes));
    return new Variable.Struct(
        List.copyOf(variables.keySet()),
        name -> variable(file, Objects.requireNonNull(variables.get(name))));
  }

  /** After the header, each variable states its size in its second word. */
  private static void requireWhole(DataFile file, byte[] bytes) {
    int mark = bytes.length < HEADER ? 0 : (bytes[HEADER - 2] << 8) | bytes[HEADER - 1];
    if (mark != (('I' << 8) | 'M') && mark != (('M' << 8) | 'I')) {
      throw file.refuse("truncated, or not a MAT file of version 5 to 7.3.");
    }
    ByteBuffer buffer =
        ByteBuffer.wrap(bytes)
            .order(bytes[HEADER - 2] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    long at = HEADER;
    while (at + 8 <= bytes.length) {
      at += 8 + Integer.toUnsignedLong(buffer.getInt((int) at + 4));
    }
    if (at > bytes.length) {
      throw file.refuse(
          "truncated: a variable would end at byte %s, but there are only %s."
              .formatted(at, bytes.length));
    }
  }

  private static Map<String, Array> level5(DataFile file, byte[] bytes) {
    Map<String, Array> variables = new LinkedHashMap<>();
    try {
      MatFile mat =
          Mat5.newReader(Sources.wrap(bytes))
              .setBufferAllocator(new Budget(file))
              .disableSubsystemProcessing()
              .readMat();
      mat.getEntries().forEach(entry -> variables.put(entry.getName(), entry.getValue()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    variables.remove("");
    return variables;
  }

  private static Variable variable(DataFile file, Array array) {
    if (array instanceof Matrix numbers && !numbers.isComplex() && !(array instanceof Sparse)) {
      int size = numbers.getNumElements();
      // A damaged file may declare more elements than it stores.
      file.parse("a MAT file", () -> size == 0 ? 0 : numbers.getDouble(size - 1));
      return Variable.Numbers.of(numbers.getDimensions(), true, numbers::getDouble);
    }
    if (array instanceof Char text) {
      return Variable.Texts.of(
          text.getNumRows(), row -> file.parse("a MAT file", () -> text.getRow(row).strip()));
    }
    if (array instanceof Cell cell) {
      return Variable.Cells.of(cell.getNumElements(), i -> variable(file, cell.get(i)));
    }
    if (array instanceof Struct struct && array.getType() == MatlabType.Structure) {
      List<String> names = struct.getFieldNames();
      Variable.Cells all =
          Variable.Cells.of(
              struct.getNumElements(),
              i -> new Variable.Struct(names, name -> variable(file, struct.get(name, i))));
      return all.items().size() == 1 ? all.items().get(0) : all;
    }
    return new Variable.Unread(
        array instanceof Sparse
            ? "a sparse matrix"
            : array instanceof Matrix
                ? "complex numbers"
                : "a MATLAB object, such as a table or a string");
  }

  /** Allocates on the heap, and refuses once the file's arrays would take too much of it. */
  private static final class Budget implements BufferAllocator {
    private final DataFile file;
    private long used;

    Budget(DataFile file) {
      this.file = file;
    }

    @Override
    public ByteBuffer allocate(int size) {
      used += size;
      file.requireRoom(used / Double.BYTES, 1);
      return ByteBuffer.allocate(size);
    }

    @Override
    public void release(ByteBuffer buffer) {}
  }
}
