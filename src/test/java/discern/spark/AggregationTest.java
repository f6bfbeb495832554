package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;

import discern.results.Derived;
import discern.results.Subjects;
import discern.results.internal.derived.DerivedTables;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.TrustChecks;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AggregationTest extends OnSession {
  private static final List<String> TABLES =
      List.of(
          "summary",
          "summary_across_subjects",
          "comparisons",
          "overall_comparisons",
          "overall_winners",
          "comparisons_by_subject",
          "calibration");

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void theShuffleOfALargeStudyGivesTheTablesOfOneTask(int subjects) {
    Subjects.writeTables(folder, subjects, 60);
    Derived results =
        Derived.of(
            Subjects.TABLES
                + Subjects.PIPELINES
                + "protocol: {type: learning-curve, order: random, train-sizes: [1, 10, 30]}",
            folder);
    List<String> tables =
        TABLES.stream().filter(name -> subjects > 1 || !name.contains("subject")).toList();
    List<?> expected = tables.stream().map(results::rows).toList();
    tables.forEach(table -> results.folder().root().child(table).delete());

    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Inferences inferences =
        Aggregation.run(
            context, results.folder(), results.reducer(), results.plan(), 2_100_000, Map.of());
    DerivedTables.write(inferences, TrustChecks.of(inferences), results.folder());

    assertThat(tables.stream().map(results::rows).toList())
        .noneMatch(List::isEmpty)
        .isEqualTo(expected);
  }
}
