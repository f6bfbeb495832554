package discern.linalg;

import discern.api.Internal;

/**
 * A square matrix in single precision. It computes to six digits, and so is for small corrections.
 */
@Internal
public record Singles(int size, float[] data) {
  public static Singles of(Matrix square) {
    double[] values = square.data();
    float[] singles = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      singles[i] = (float) values[i];
    }
    return new Singles(square.rows(), singles);
  }

  /** AB. */
  public Singles times(Singles b) {
    float[] product = new float[data.length];
    Backend.blas().sgemm(false, false, size, b.data, data, product);
    return new Singles(size, product);
  }

  /** UAUᵀ: this matrix in the basis of U's rows. */
  public Singles into(Singles basis) {
    return congruent(true, basis);
  }

  /** UᵀAU, which undoes {@link #into} for an orthogonal U. */
  public Singles outOf(Singles basis) {
    return congruent(false, basis);
  }

  private Singles congruent(boolean into, Singles basis) {
    float[] result = new float[data.length];
    Backend.blas().congruence(into, size, basis.data, data, result);
    return new Singles(size, result);
  }

  /** Overwrites another matrix by Uᵀ(K ∘ UAUᵀ)U: this one weighted in the basis of U's rows. */
  public void weighIn(Singles basis, Singles weights, Singles result) {
    Backend.blas().congruence(true, size, basis.data, data, result.data);
    multiply(weights.data, result.data);
    Backend.blas().congruence(false, size, basis.data, result.data, result.data);
  }

  /** The product element by element. */
  public Singles weighted(Singles weights) {
    float[] product = data.clone();
    multiply(weights.data, product);
    return new Singles(size, product);
  }

  private static void multiply(float[] factors, float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factors[i];
    }
  }

  /** The root of the sum of the elements' squares. */
  public double length() {
    float[] sums = new float[size];
    float[] row = new float[size];
    for (int at = 0; at < data.length; at += size) {
      System.arraycopy(data, at, row, 0, size);
      for (int j = 0; j < size; j++) {
        sums[j] += row[j] * row[j];
      }
    }
    double sum = 0;
    for (float own : sums) {
      sum += own;
    }
    return Math.sqrt(sum);
  }

  /** Adds a multiple of this to a matrix that its caller is still making. */
  public void addTo(double factor, Matrix sum) {
    double[] sums = sum.data();
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * data[i];
    }
  }
}
