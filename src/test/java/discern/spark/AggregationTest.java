package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;

import discern.results.Derived;
import discern.results.Subjects;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AggregationTest {
  private static final List<String> TABLES =
      List.of(
          "summary",
          "summary_across_subjects",
          "comparisons",
          "comparisons_by_subject",
          "calibration");

  @TempDir Path folder;

  @Test
  void theShuffleOfALargeStudyGivesTheTablesOfOneTask() {
    Subjects.writeTables(folder, 3, 60);
    Derived results =
        Derived.of(
            Subjects.TABLES
                + Subjects.PIPELINES
                + "protocol: {type: learning-curve, order: random, train-sizes: [1, 10, 30]}",
            folder);
    List<?> expected = TABLES.stream().map(results::rows).toList();
    TABLES.forEach(table -> results.folder().root().child(table).delete());

    SparkConf local =
        new SparkConf()
            .setMaster("local[2]")
            .setAppName("aggregation")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1");
    try (JavaSparkContext spark = new JavaSparkContext(local)) {
      Aggregation.run(spark, results.folder(), results.reduction(), results.plan(), 2_000_000);
    }

    assertThat(TABLES.stream().map(results::rows).toList())
        .noneMatch(List::isEmpty)
        .isEqualTo(expected);
  }
}
