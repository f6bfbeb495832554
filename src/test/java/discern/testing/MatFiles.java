package discern.testing;

import discern.linalg.Matrix;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;

/** Writes small MATLAB files. */
public final class MatFiles {
  private MatFiles() {}

  /** An array whose values are given with the first index changing fastest. */
  public record Variable(double[] values, int... shape) {
    public static Variable of(Matrix matrix) {
      return new Variable(matrix.transpose().data(), matrix.rows(), matrix.cols());
    }

    public static Variable of(int[] column) {
      return new Variable(Arrays.stream(column).asDoubleStream().toArray(), column.length, 1);
    }
  }

  public static void write(Path file, Map<String, Variable> variables) {
    MatFile contents = Mat5.newMatFile();
    variables.forEach(
        (name, variable) -> {
          var array = Mat5.newMatrix(variable.shape());
          for (int i = 0; i < variable.values().length; i++) {
            array.setDouble(i, variable.values()[i]);
          }
          contents.addArray(name, array);
        });
    try {
      Mat5.writeToFile(contents, file.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
