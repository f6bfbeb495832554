package discern.spark.ml;

import java.io.Serializable;
import scala.Function1;

/** A parameter's condition, in the form that Spark takes and can send to executors. */
@FunctionalInterface
interface Validator<T> extends Function1<T, Object>, Serializable {
  static <T> Function1<T, Object> of(Validator<T> condition) {
    return condition;
  }
}
