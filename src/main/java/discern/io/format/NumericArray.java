package discern.io.format;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;

/**
 * An array of numbers of any rank.
 *
 * @param strides how far apart neighbours along each axis are in {@code values}
 */
record NumericArray(int[] shape, int[] strides, IntToDoubleFunction values) {
  /** An array in MATLAB's order, the first axis fastest. */
  static NumericArray columnMajor(int[] shape, IntToDoubleFunction values) {
    int[] strides = new int[shape.length];
    for (int axis = 0; axis < shape.length; axis++) {
      strides[axis] = axis == 0 ? 1 : strides[axis - 1] * shape[axis - 1];
    }
    return new NumericArray(shape, strides, values);
  }

  int size() {
    return Arrays.stream(shape).reduce(1, Math::multiplyExact);
  }

  boolean isVector() {
    return Arrays.stream(shape).filter(length -> length > 1).count() <= 1;
  }

  String describeShape() {
    return Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining(" × "));
  }
}
