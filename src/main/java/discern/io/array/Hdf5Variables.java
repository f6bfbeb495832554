package discern.io.array;

import discern.io.DataFile;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.Reference;
import java.lang.reflect.Array;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The variables of a MAT file of version 7.3. MATLAB stores an array with its axes reversed, a cell
 * array as references, and a struct array as a group with references for each field.
 */
final class Hdf5Variables {
  private static final int USER_BLOCK = 512;
  private static final String CLASS = "MATLAB_class";

  private final DataFile file;
  private final HdfFile hdf;
  private final Map<Long, Node> targets = new HashMap<>();
  private final Map<Long, Variable> known = new HashMap<>();

  private Hdf5Variables(DataFile file, byte[] bytes) {
    this.file = file;
    this.hdf = guarded(() -> HdfFile.fromBytes(bytes));
  }

  static boolean isOne(byte[] bytes) {
    return IntStream.of(0, USER_BLOCK)
        .anyMatch(
            at ->
                bytes.length > at + 4
                    && new String(bytes, at + 1, 3, StandardCharsets.US_ASCII).equals("HDF"));
  }

  static Variable open(DataFile file, byte[] bytes) {
    Hdf5Variables variables = new Hdf5Variables(file, bytes);
    return variables.guarded(() -> variables.struct(variables.hdf));
  }

  private <T> T guarded(Supplier<T> parser) {
    return file.parse("a MAT file of version 7.3", parser);
  }

  /** Links are not followed: they may lead to other files. */
  private Variable variable(Node node) {
    if (node.isLink()) {
      return new Variable.Unread("a link");
    }
    return known.computeIfAbsent(
        node.getAddress(),
        address -> node instanceof Group group ? struct(group) : array((Dataset) node));
  }

  /** MATLAB keeps all that is referred to in one group. */
  private Variable referenced(long address) {
    return guarded(
        () -> {
          if (targets.isEmpty()) {
            for (Node node : (Group) hdf.getChild("#refs#")) {
              if (!node.isLink()) {
                targets.put(node.getAddress(), node);
              }
            }
          }
          return variable(Objects.requireNonNull(targets.get(address)));
        });
  }

  private Variable struct(Group group) {
    if (group.getAttribute("MATLAB_sparse") != null) {
      return new Variable.Unread("a sparse matrix");
    }
    List<String> names =
        group.getChildren().keySet().stream()
            .filter(name -> !name.startsWith("#"))
            .sorted()
            .toList();
    Variable.Struct fields =
        new Variable.Struct(names, name -> guarded(() -> variable(group.getChild(name))));
    if (!names.isEmpty()
        && names.stream()
            .map(group::getChild)
            .allMatch(
                n ->
                    n instanceof Dataset d
                        && d.getDataType() instanceof Reference
                        && d.getAttribute(CLASS) == null)
        && group.getAttribute(CLASS) != null) {
      return Variable.Cells.of(
          (int) ((Dataset) group.getChild(names.get(0))).getSize(),
          i ->
              new Variable.Struct(
                  names, name -> guarded(() -> fields.fields().apply(name).items().get(i))));
    }
    return fields;
  }

  private Variable array(Dataset dataset) {
    if (dataset.getAttribute("MATLAB_empty") != null || dataset.isEmpty()) {
      return Variable.Numbers.of(new int[] {0, 0}, true, i -> Double.NaN);
    }
    if (dataset.getAttribute("MATLAB_object_decode") != null) {
      return new Variable.Unread("a MATLAB object, such as a table or a string");
    }
    if (dataset.isCompound()
        || dataset.getJavaType() == String.class
        || dataset.isVariableLength()) {
      return new Variable.Unread(dataset.isCompound() ? "complex numbers" : "not a MATLAB array");
    }
    int[] stored = dataset.getDimensions();
    int[] shape = new int[stored.length];
    Arrays.setAll(shape, axis -> stored[stored.length - 1 - axis]);
    file.requireRoom((long) Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b), 1);
    if (dataset.getDataType() instanceof Reference) {
      long[] addresses = (long[]) dataset.getDataFlat();
      return Variable.Cells.of(addresses.length, i -> referenced(addresses[i]));
    }
    Variable.Numbers numbers = Variable.Numbers.of(shape, true, new Values(dataset));
    Attribute kind = dataset.getAttribute(CLASS);
    return kind != null && "char".equals(kind.getData()) ? text(numbers) : numbers;
  }

  private static Variable text(Variable.Numbers codes) {
    int rows = codes.shape().length < 2 ? 1 : codes.shape()[0];
    return Variable.Texts.of(
        rows,
        row -> {
          StringBuilder text = new StringBuilder();
          for (int i = row; i < codes.size(); i += rows) {
            text.append((char) codes.values().applyAsDouble(i));
          }
          return text.toString().strip();
        });
  }

  /** A data set's numbers, unpacked when the first is asked for. */
  private final class Values implements IntToDoubleFunction {
    private final Dataset dataset;
    private Object flat = new double[0];
    private boolean unpacked;

    Values(Dataset dataset) {
      this.dataset = dataset;
    }

    @Override
    public double applyAsDouble(int index) {
      if (!unpacked) {
        flat = guarded(dataset::getDataFlat);
        unpacked = true;
      }
      if (flat instanceof double[] doubles) {
        return doubles[index];
      }
      return flat instanceof float[] floats
          ? floats[index]
          : guarded(() -> ((Number) Array.get(flat, index)).doubleValue());
    }
  }
}
