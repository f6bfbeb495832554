package discern.model.logistic;

import breeze.linalg.DenseVector;
import breeze.linalg.DenseVector$;
import breeze.optimize.DiffFunction;
import breeze.optimize.FirstOrderMinimizer;
import breeze.optimize.LBFGS;
import discern.linalg.Vectors;
import discern.model.FitException;
import java.util.Arrays;
import java.util.function.Function;
import scala.Tuple2;
import scala.collection.Iterator;

/**
 * Breeze's L-BFGS on arrays. Spark brings Breeze for Scala 2.12 or 2.13, so this class uses only
 * signatures that the two builds share.
 */
final class Lbfgs {
  private static final int MOST_ITERATIONS = 20_000;
  private static final int MEMORY = 10;

  /** The gradient's length over the value. Much below this, rounding defeats the line search. */
  private static final double CONVERGED = 1e-7;

  private static final double CLOSE_ENOUGH = 1e-4;

  private Lbfgs() {}

  record Evaluation(double value, double[] gradient) {}

  /** The minimum of a positive, convex function whose variables are scaled alike. */
  static double[] minimize(Function<double[], Evaluation> function, int variables) {
    // Breeze's own test of the gradient is absolute, and ends too early where classes are
    // separable.
    FirstOrderMinimizer.ConvergenceCheck<DenseVector<Object>> giveUp =
        FirstOrderMinimizer.<DenseVector<Object>>maxIterationsReached(MOST_ITERATIONS)
            .$bar$bar(FirstOrderMinimizer.searchFailed());
    LBFGS<DenseVector<Object>> optimizer = new LBFGS<>(giveUp, MEMORY, DenseVector.space_Double());
    Iterator<? extends FirstOrderMinimizer.State<DenseVector<Object>, ?, ?>> states =
        optimizer.iterations(objective(function), vector(new double[variables]));
    FirstOrderMinimizer.State<DenseVector<Object>, ?, ?> state = states.next();
    while (steepness(state) > CONVERGED && states.hasNext()) {
      state = states.next();
    }
    if (!(steepness(state) <= CLOSE_ENOUGH)) {
      throw new FitException(
          "logistic regression did not converge in " + state.iter() + " iterations; lower c");
    }
    return values(state.x());
  }

  private static double steepness(FirstOrderMinimizer.State<DenseVector<Object>, ?, ?> state) {
    double[] gradient = values(state.grad());
    return Math.sqrt(Vectors.dot(gradient, gradient)) / state.value();
  }

  private static DenseVector<Object> vector(double[] values) {
    return DenseVector$.MODULE$.apply$mDc$sp(values);
  }

  private static double[] values(DenseVector<Object> vector) {
    // toArray needs a ClassTag, and those are got in another way in each Scala version.
    double[] values = new double[vector.length()];
    Arrays.setAll(values, i -> vector.apply$mcD$sp(i));
    return values;
  }

  /** Only a lambda will do: a Java class would inherit two methods {@code apply} that clash. */
  private static DiffFunction<DenseVector<Object>> objective(
      Function<double[], Evaluation> function) {
    return point -> {
      Evaluation evaluation = function.apply(values(point));
      return new Tuple2<>(evaluation.value(), vector(evaluation.gradient()));
    };
  }
}
