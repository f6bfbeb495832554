package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;

import discern.results.Derived;
import discern.results.Subjects;
import discern.results.internal.derived.DerivedTables;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.TrustChecks;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

class AggregationTest extends OnSession {
  private static final List<String> TABLES =
      List.of(
          "summary",
          "summary_across_subjects",
          "comparisons",
          "comparisons_by_subject",
          "calibration");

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

    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Inferences inferences =
        Aggregation.run(context, results.folder(), results.reducer(), results.plan(), 2_000_000);
    DerivedTables.write(inferences, TrustChecks.of(inferences), results.folder());

    assertThat(TABLES.stream().map(results::rows).toList())
        .noneMatch(List::isEmpty)
        .isEqualTo(expected);
  }
}
