package discern.linalg;

import discern.api.Internal;
import java.util.List;

/**
 * The linear map V ↦ Uᵀ(K ∘ UVUᵀ)U of symmetric matrices: it weighs each element of V in the basis
 * of U's rows. The derivative of a function of a symmetric matrix has this form (Daleckii and
 * Krein). It computes in single precision, to six digits, and so is for small corrections.
 */
@Internal
public final class BasisFilter {
  private final int size;
  private final float[] basis;
  private final float[] weights;

  /** The filter with a square, orthogonal U and a symmetric K. */
  public BasisFilter(Matrix basis, Matrix weights) {
    this.size = basis.rows();
    this.basis = singles(basis);
    this.weights = singles(weights);
  }

  /** The sum of what several filters make of one matrix. */
  public static Matrix sum(List<BasisFilter> filters, Matrix symmetric) {
    float[] input = singles(symmetric);
    float[] output = new float[input.length];
    float[] scratch = new float[input.length];
    Matrix sum = Matrix.zeros(symmetric.rows(), symmetric.cols());
    for (BasisFilter filter : filters) {
      filter.apply(input, output, scratch);
      add(output, sum.data());
    }
    return sum.plus(1, sum.transpose()).times(0.5);
  }

  private void apply(float[] input, float[] output, float[] scratch) {
    // To BLAS, which reads column by column, the basis is Uᵀ.
    Blas blas = Backend.blas();
    blas.sgemm(false, false, size, input, basis, scratch);
    blas.sgemm(true, false, size, basis, scratch, output);
    multiply(weights, output);
    blas.sgemm(false, false, size, basis, output, scratch);
    blas.sgemm(false, true, size, scratch, basis, output);
  }

  private static void multiply(float[] factors, float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factors[i];
    }
  }

  private static void add(float[] values, double[] sums) {
    for (int i = 0; i < values.length; i++) {
      sums[i] += values[i];
    }
  }

  private static float[] singles(Matrix matrix) {
    double[] values = matrix.data();
    float[] singles = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      singles[i] = (float) values[i];
    }
    return singles;
  }
}
