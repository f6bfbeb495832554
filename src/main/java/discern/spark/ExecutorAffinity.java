package discern.spark;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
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
    return each(spark, List.of(item), own -> executor);
  }

  /** The same for several items, with a task for each. */
  static <T> JavaRDD<T> each(
      JavaSparkContext spark, List<T> items, Function<T, String> executorOf) {
    if (items.stream().map(executorOf).allMatch(ANYWHERE::equals)) {
      return spark.parallelize(new ArrayList<>(items), items.size());
    }
    List<Object> places = new ArrayList<>();
    for (T item : items) {
      String executor = executorOf.apply(item);
      places.add(
          new Tuple2<>(
              item, sequenceOf(executor.equals(ANYWHERE) ? List.of() : List.of(executor))));
    }
    // The method's signature differs between Scala 2.12 and 2.13, and this jar serves both.
    Method makeRdd =
        Arrays.stream(SparkContext.class.getMethods())
            .filter(method -> method.getName().equals("makeRDD") && method.getParameterCount() == 2)
            .findFirst()
            .orElseThrow();
    ClassTag<T> tag = ClassTag$.MODULE$.apply(Object.class);
    try {
      @SuppressWarnings("unchecked") // It holds the items.
      RDD<T> placed = (RDD<T>) makeRdd.invoke(spark.sc(), sequenceOf(places), tag);
      return new JavaRDD<>(placed, tag);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Spark did not take a task", e);
    }
  }

  private static Object sequenceOf(List<Object> items) {
    scala.collection.immutable.List<Object> sequence = scala.Option.empty().toList();
    for (int i = items.size() - 1; i >= 0; i--) {
      sequence = new scala.collection.immutable.$colon$colon<>(items.get(i), sequence);
    }
    return sequence;
  }
}
