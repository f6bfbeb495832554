package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.ExecutorCacheTaskLocation;
import org.junit.jupiter.api.Test;

class ExecutorAffinityTest extends OnSession {
  @Test
  void sparkTakesThePlaceForAnExecutorAndRunsTheTaskIfThatIsGone() {
    JavaRDD<String> placed =
        ExecutorAffinity.of(
            JavaSparkContext.fromSparkContext(spark.sparkContext()), "item", "executor_gone_7");
    assertThat(spark.sparkContext().getPreferredLocs(placed.rdd(), 0).head())
        .isEqualTo(new ExecutorCacheTaskLocation("gone", "7"));
    assertThat(placed.map(item -> item + ExecutorAffinity.here()).collect())
        .containsExactly("item");
  }
}
