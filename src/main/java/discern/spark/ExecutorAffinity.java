package discern.spark;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.BlockManagerId;
import scala.Tuple2;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/** Asks Spark to run a task on a certain executor. */
final class ExecutorAffinity {
  /** No executor in particular, or the one of embedded Spark. */
  static final String ANYWHERE = "";

  private ExecutorAffinity() {}

  /** The executor that calls this, as Spark's scheduler spells it. */
  static String here() {
    BlockManagerId own = SparkEnv.get().blockManager().blockManagerId();
    return own.isDriver() ? ANYWHERE : "executor_" + own.host() + "_" + own.executorId();
  }

  /** One item in one task, which goes elsewhere if that executor stays busy or is gone. */
  static <T> JavaRDD<T> of(JavaSparkContext spark, T item, String executor) {
    if (executor.equals(ANYWHERE)) {
      return spark.parallelize(List.of(item), 1);
    }
    // The method's signature differs between Scala 2.12 and 2.13, and this jar serves both.
    Method makeRdd =
        Arrays.stream(SparkContext.class.getMethods())
            .filter(method -> method.getName().equals("makeRDD") && method.getParameterCount() == 2)
            .findFirst()
            .orElseThrow();
    ClassTag<T> tag = ClassTag$.MODULE$.apply(Object.class);
    try {
      @SuppressWarnings("unchecked") // It holds the item.
      RDD<T> placed =
          (RDD<T>)
              makeRdd.invoke(spark.sc(), sequenceOf(new Tuple2<>(item, sequenceOf(executor))), tag);
      return new JavaRDD<>(placed, tag);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Spark did not take a task", e);
    }
  }

  private static Object sequenceOf(Object item) {
    return scala.Option.apply(item).toList();
  }
}
