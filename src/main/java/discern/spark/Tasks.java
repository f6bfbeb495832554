package discern.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Applies a function to each item of a list on the executors. The results keep the order of the
 * list, and an {@code InputException} of a task is thrown on the driver.
 */
record Tasks(JavaSparkContext spark) {
  private static final int MOST_PER_TASK = 200;

  /** What an executor does with one item. */
  @FunctionalInterface
  interface Work<T, R> extends Serializable {
    R on(T item);
  }

  int cores() {
    return spark.defaultParallelism();
  }

  /** For items that take long: a task for each. */
  <T, R> List<R> each(List<T> items, Work<T, R> work) {
    return each(items, work, item -> ExecutorAffinity.ANYWHERE);
  }

  /** As above, each on the executor that suits it, unless that one stays busy or is gone. */
  <T, R> List<R> each(List<T> items, Work<T, R> work, Function<T, String> executorOf) {
    if (items.isEmpty()) {
      return List.of();
    }
    return Futures.await(
            ExecutorAffinity.each(spark, items, executorOf)
                .map(item -> TaskResult.of(() -> work.on(item)))
                .collectAsync())
        .stream()
        .map(TaskResult::get)
        .toList();
  }

  /** For quick items: a task takes several, and gives one answer for them. */
  <T, R> List<R> inShares(List<T> items, Work<List<T>, R> work) {
    int count = Math.min(items.size(), Math.max(cores(), items.size() / MOST_PER_TASK));
    List<List<T>> shares = new ArrayList<>();
    for (long s = 0; s < count; s++) {
      shares.add(
          new ArrayList<>(
              items.subList(
                  (int) (s * items.size() / count), (int) ((s + 1) * items.size() / count))));
    }
    return each(shares, work);
  }

  /** For quick items, with an answer for each. */
  <T, R> List<R> map(List<T> items, Work<T, R> work) {
    return flatMap(items, item -> Stream.of(work.on(item)));
  }

  /** For quick items, with any number of answers for each. */
  <T, R> List<R> flatMap(List<T> items, Work<T, Stream<R>> work) {
    return inShares(items, share -> share.stream().flatMap(work::on).toList()).stream()
        .flatMap(List::stream)
        .toList();
  }
}
