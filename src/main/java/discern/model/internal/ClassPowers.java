package discern.model.internal;

import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Moments;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Sums of powers of one class's residuals r, from which those of several sets of rows together
 * follow (Pébay 2008). Lengths are over the features, and leave out the covariates. It is no
 * record, because Spark 3.5's Kryo cannot write those.
 */
public final class ClassPowers implements Serializable {
  private static final long serialVersionUID = 1;

  private final long count;

  /** Of the features and then the covariates, as is the scatter Σ rrᵀ. */
  private final double[] mean;

  private final Matrix scatter;

  /** Σ ‖r‖² r, over the features. */
  private final double[] cubes;

  private final double fourthPowers;

  private ClassPowers(
      long count, double[] mean, Matrix scatter, double[] cubes, double fourthPowers) {
    this.count = count;
    this.mean = mean;
    this.scatter = scatter;
    this.cubes = cubes;
    this.fourthPowers = fourthPowers;
  }

  /** Σ ‖r‖⁴. */
  public double fourthPowers() {
    return fourthPowers;
  }

  /** Those of each class. */
  public static List<ClassPowers> of(Epochs epochs) {
    Matrix joint = epochs.joint();
    return IntStream.range(0, epochs.classes().size())
        .mapToObj(label -> joint.selectRows(epochs.rowsWhere(row -> epochs.labels()[row] == label)))
        .map(rows -> of(rows, epochs.features().cols()))
        .toList();
  }

  public static ClassPowers of(Matrix rows, int features) {
    Moments moments = Moments.of(rows, new int[rows.rows()], 1);
    double[] mean = moments.means().row(0);
    double[] cubes = new double[features];
    double fourthPowers = 0;
    for (int row = 0; row < rows.rows(); row++) {
      double[] residual = rows.row(row);
      Vectors.addScaled(-1, mean, residual);
      double squared = Vectors.dot(residual, 0, residual, 0, features);
      Vectors.addScaled(squared, residual, 0, cubes, 0, features);
      fourthPowers += squared * squared;
    }
    return new ClassPowers(rows.rows(), mean, moments.scatter(), cubes, fourthPowers);
  }

  /** Those of several sets of rows together, class by class. */
  public static List<ClassPowers> together(List<List<ClassPowers>> sets) {
    return IntStream.range(0, sets.get(0).size())
        .mapToObj(label -> merged(sets.stream().map(set -> set.get(label)).toList()))
        .toList();
  }

  public ClassPowers merge(ClassPowers other) {
    return merged(List.of(this, other));
  }

  private static ClassPowers merged(List<ClassPowers> all) {
    List<ClassPowers> parts = all.stream().filter(part -> part.count > 0).toList();
    if (parts.size() < 2) {
      return parts.isEmpty() ? all.get(0) : parts.get(0);
    }
    long count = parts.stream().mapToLong(part -> part.count).sum();
    double[] first = parts.get(0).mean;
    int features = parts.get(0).cubes.length;
    // Averaging the differences from one part keeps a constant's mean exact.
    double[] mean = first.clone();
    for (ClassPowers part : parts) {
      Vectors.addScaled((double) part.count / count, Vectors.minus(part.mean, first), mean);
    }
    Matrix scatter =
        Matrix.of(
                parts.size(),
                mean.length,
                (i, j) -> Math.sqrt((double) parts.get(i).count) * (parts.get(i).mean[j] - mean[j]))
            .scatter();
    double[] cubes = new double[features];
    double fourthPowers = 0;
    for (ClassPowers part : parts) {
      Vectors.addScaled(1, part.scatter.data(), scatter.data());
      // Each residual grows by the shift d; the sums of ‖r + d‖²(r + d) and ‖r + d‖⁴ follow.
      double[] d = Vectors.minus(part.mean, mean);
      Arrays.fill(d, features, d.length, 0);
      double[] scattered = part.scatter.times(d);
      double squared = Vectors.dot(d, d);
      double trace = Arrays.stream(part.scatter.diagonal(), 0, features).sum();
      for (int j = 0; j < features; j++) {
        cubes[j] += part.cubes[j] + 2 * scattered[j] + (trace + part.count * squared) * d[j];
      }
      fourthPowers +=
          part.fourthPowers
              + 4 * Vectors.dot(d, 0, part.cubes, 0, features)
              + 4 * Vectors.dot(d, scattered)
              + (2 * trace + part.count * squared) * squared;
    }
    return new ClassPowers(count, mean, scatter, cubes, fourthPowers);
  }

  /** The moments of some of the classes, with the others' counts at zero. */
  public static Moments moments(List<ClassPowers> classes, IntPredicate chosen) {
    int width = classes.get(0).mean.length;
    long[] counts = new long[classes.size()];
    Matrix means = Matrix.zeros(counts.length, width);
    Matrix scatter = Matrix.zeros(width, width);
    for (int label = 0; label < counts.length; label++) {
      if (chosen.test(label)) {
        counts[label] = classes.get(label).count;
        means.setRow(label, classes.get(label).mean);
        Vectors.addScaled(1, classes.get(label).scatter.data(), scatter.data());
      }
    }
    return new Moments(counts, means, scatter);
  }

  private Object writeReplace() {
    byte[][] triangle = new byte[mean.length][];
    for (int i = 0; i < mean.length; i++) {
      triangle[i] = new byte[(i + 1) * Double.BYTES];
      Packed.doubles(triangle[i]).put(scatter.data(), i * mean.length, i + 1);
    }
    return new Packed(count, mean, triangle, cubes, fourthPowers);
  }

  /** The serialized form. It has half of the scatter, as bytes, which Java copies in bulk. */
  private record Packed(
      long count, double[] mean, byte[][] triangle, double[] cubes, double fourthPowers)
      implements Serializable {
    static DoubleBuffer doubles(byte[] bytes) {
      return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    }

    private Object readResolve() {
      int width = triangle.length;
      Matrix scatter = Matrix.zeros(width, width);
      double[] data = scatter.data();
      for (int i = 0; i < width; i++) {
        doubles(triangle[i]).get(data, i * width, i + 1);
        for (int j = 0; j < i; j++) {
          data[j * width + i] = data[i * width + j];
        }
      }
      return new ClassPowers(count, mean, scatter, cubes, fourthPowers);
    }
  }

  static long bytes(List<ClassPowers> classes) {
    return (long) classes.size() * classes.get(0).scatter.data().length * Double.BYTES;
  }
}
