package discern.results.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import discern.linalg.Vectors;
import discern.results.Derived;
import discern.results.Outline;
import discern.results.Point;
import discern.stats.internal.Wolpaw;
import discern.testing.Cli;
import discern.testing.Reference;
import discern.testing.Spellers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpellerTest {
  @TempDir Path folder;

  private Derived run(String name, String protocol, String... edits) {
    String study = Spellers.study(folder.resolve(name), protocol);
    for (int i = 0; i < edits.length; i += 2) {
      assertThat(study).contains(edits[i]);
      study = study.replace(edits[i], edits[i + 1]);
    }
    return Derived.of(study, folder.resolve(name));
  }

  private static String finding(Derived results) {
    return Outline.read(results.folder()).findings().stream()
        .filter(text -> text.contains("90 % of selections"))
        .findFirst()
        .orElse("");
  }

  @Test
  void theAnswerLeadsWithSelectionsUnlessMetricsAreListed() {
    String protocol = "type: k-fold, folds: 3, split: contiguous";
    assertThat(Outline.read(run("free", protocol).folder()).answer())
        .satisfies(
            lines ->
                assertThat(lines.get(0)).contains("of the selections right after", "chance is 1/"))
        .satisfies(lines -> assertThat(lines.get(1)).contains("single-flash AUC"));
    assertThat(
            Outline.read(
                    run("listed", protocol, "pipelines:", "metrics: [accuracy]\npipelines:")
                        .folder())
                .answer())
        .noneMatch(line -> line.contains("selections"));
  }

  private static double[] column(List<Map<String, Object>> rows, String name) {
    return rows.stream().mapToDouble(row -> ((Number) row.get(name)).doubleValue()).toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      first  | type: learning-curve, train-sizes: [12, 90] | label: y
      first  | type: learning-curve, train-sizes: [12, 90] | label: y, classes: [1, 0]
      folds  | type: k-fold, folds: 3, split: contiguous   | label: y
      others | type: leave-one-out, by: subject            | label: y
      """)
  void theRowsAreThoseOfNumPy(String name, String protocol, String labels) {
    Derived results = run(name, protocol, "label: y", labels);

    List<Reference> expected = Spellers.REFERENCE.list(name);
    List<Map<String, Object>> rows = results.rows("speller");
    assertThat(rows).hasSameSizeAs(expected);
    assertThat(rows.get(0).keySet())
        .containsExactly(
            "subject",
            "train_size",
            "pipeline",
            "rounds",
            "selections",
            "accuracy",
            "ci_low",
            "ci_high",
            "bits_per_minute");
    for (Reference own : expected) {
      assertThat(rows)
          .filteredOn(
              row ->
                  row.get("subject").equals(own.text("subject"))
                      && row.get("train_size").equals(own.integer("train_size"))
                      && row.get("rounds").equals(own.integer("rounds")))
          .singleElement()
          .satisfies(
              row ->
                  Stream.of("selections", "accuracy", "ci_low", "ci_high", "bits_per_minute")
                      .forEach(
                          column ->
                              assertThat(((Number) row.get(column)).doubleValue())
                                  .as(column)
                                  .isCloseTo(own.number(column), within(1e-10))));
    }
    assertThat(results.warnings()).doesNotContain("no-selections");
  }

  @Test
  void subjectsCountOnceEach() {
    Derived results = run("a", Spellers.CURVE);

    List<Map<String, Object>> subjects = results.rows("speller", "train_size", 90, "rounds", 2);
    Map<String, Object> pooled =
        results.row("speller_across_subjects", "train_size", 90, "rounds", 2);
    double mean = Vectors.sum(column(subjects, "accuracy")) / 3;
    int selections = (int) Vectors.sum(column(subjects, "selections"));
    assertThat(pooled)
        .containsEntry("count", 3)
        .containsEntry("selections", selections)
        .doesNotContainKey("subject");
    assertThat(Derived.real(pooled, "accuracy")).isCloseTo(mean, within(1e-12));
    assertThat(Derived.real(pooled, "bits_per_minute"))
        .isCloseTo(60 * Wolpaw.bits(6, mean) / 5.5, within(1e-12));
    assertThat(Derived.real(pooled, "ci_low"))
        .isBetween(0.0, SelectionAccuracy.wilson(mean, selections).low());
  }

  @Test
  void withoutOwnTrialsEverySelectionIsTested() {
    Derived results =
        run(
            "a",
            "type: learning-curve, train-sizes: [0, 90], sources: others",
            "p: [lda]",
            "p: [pool-subjects, lda], own: [lda]");

    assertThat(column(results.rows("speller", "train_size", 0), "selections"))
        .containsExactlyInAnyOrder(
            Spellers.REFERENCE.list("others").stream()
                .mapToDouble(row -> row.number("selections"))
                .toArray());
    assertThat(results.rows("speller", "train_size", 0, "pipeline", "own")).isEmpty();
    assertThat(finding(results)).contains("p reaches it with 0 minutes", "own needs");
  }

  @Test
  void onlySomeDataSetsNeedBeSpellers() {
    Derived results =
        run(
            "a",
            Spellers.CURVE,
            "data: ",
            "datasets:\n  plain: {files: 1.csv, label: y, channels: [a]}\n  keys: ");

    assertThat(results.rows("speller"))
        .hasSameSizeAs(Spellers.REFERENCE.list("first"))
        .allSatisfy(row -> assertThat(row).containsEntry("dataset", "keys"));
    assertThat(results.rows("speller_across_subjects", "dataset", "keys")).isNotEmpty();
    assertThat(finding(results)).contains("keys");
  }

  @Test
  void equalSubjectsKeepAnInterval() {
    Point point = new Point(List.of(), "1", 10);
    SelectionAccuracy perfect =
        new SelectionAccuracy(point, "p", 1, 5, 1, SelectionAccuracy.wilson(1, 5));

    // SciPy's binomtest(10, 10).proportion_ci(method="wilson").
    assertThat(SelectionAccuracy.pooled(point, List.of(perfect, perfect), false).accuracy().low())
        .isCloseTo(0.7224672, within(1e-7));
  }

  @Test
  void aSelectionThatManyFitsTestCountsOnceAndAFailedFitNotAtAll() {
    Derived results =
        run(
            "a",
            "type: learning-curve, order: random, split: contiguous, test-size: 0.5, train-sizes: [3, 20], repetitions: 8",
            "[lda]",
            "[qda]");

    List<Map<String, Object>> tested = results.rows("selections", "subject", "1", "train_size", 20);
    int distinct = (int) tested.stream().map(row -> row.get("selection")).distinct().count();
    double share =
        tested.stream().filter(row -> row.get("right_after").toString().startsWith("1")).count()
            / (double) tested.size();
    assertThat(tested).hasSize(8 * distinct);
    Map<String, Object> row = results.row("speller", "subject", "1", "train_size", 20, "rounds", 1);
    assertThat(row).containsEntry("selections", distinct);
    assertThat(Derived.real(row, "accuracy")).isCloseTo(share, within(1e-12));
    assertThat(Derived.real(row, "ci_low"))
        .isCloseTo(SelectionAccuracy.wilson(share, distinct).low(), within(1e-12));
    assertThat(results.rows("scores", "train_size", 3, "status", "ok")).isEmpty();
    assertThat(results.rows("speller", "train_size", 3)).isEmpty();
    assertThat(results.warnings()).doesNotContain("no-selections");
  }

  @Test
  void shuffledFoldsHoldNoSelectionUnlessTheyAreGroups() {
    Derived shuffled = run("a", "type: k-fold");
    assertThat(shuffled.rows("speller")).isEmpty();
    assertThat(shuffled.warnings()).contains("no-selections");
    assertThat(finding(shuffled)).isEmpty();

    Derived grouped =
        run("b", "type: k-fold, repetitions: 2", "label: y", "label: y, group: selection");
    assertThat(column(grouped.rows("speller", "rounds", 1), "selections"))
        .containsExactly(11, 11, 11);
  }

  @Test
  void aSpellerChangesNoOtherTable() {
    String protocol = "type: learning-curve, order: random, train-sizes: [20], repetitions: 2";
    Derived with = run("a", protocol);
    Derived without = run("b", protocol, ", " + Spellers.SPELLER, "");

    Stream.of("scores", "influence", "summary")
        .forEach(table -> assertThat(with.rows(table)).isNotEmpty().isEqualTo(without.rows(table)));
    assertThat(without.path().resolve("speller")).doesNotExist();
  }

  @Test
  void theFindingGivesMinutesWithPausesAndDroppedFlashes() {
    // Each subject's 14 selections have 3 s of pause, and its flashes take 0.25 s.
    Derived results = run("a", Spellers.CURVE, "label: y", "label: y, subjects: [1]");
    long flashes = Spellers.REFERENCE.get("files").text("1").lines().count() - 1;
    double minutes = 12 * (0.25 * flashes + 3 * 14) / results.plan().surveys().get(0).trials() / 60;

    assertThat(finding(results))
        .contains(
            String.format(
                Locale.ROOT, "after 4 rounds: p needs %.2f minutes (12 trials) or less", minutes));
    assertThat(finding(run("b", "type: leave-one-out, by: subject")))
        .contains("in the mean over subjects", "with 0 minutes");
    Derived untimed = run("c", Spellers.CURVE, "seconds-per-flash: 0.25, ", "");
    assertThat(finding(untimed)).contains(" trials", "give seconds-per-flash");
    assertThat(untimed.rows("speller"))
        .isNotEmpty()
        .allSatisfy(row -> assertThat(row.get("bits_per_minute")).isNull());
  }

  @Test
  void theCostIsInterpolatedAtTheRoundsThatMostSelectionsHave() {
    List<SelectionAccuracy> all = new ArrayList<>();
    for (int size : new int[] {100, 400}) {
      Point point = new Point(List.of(), "1", size);
      all.add(new SelectionAccuracy(point, "p", 1, 10, 1, SelectionAccuracy.wilson(0.5, 10)));
      all.add(
          new SelectionAccuracy(
              point, "p", 2, 5, 1, SelectionAccuracy.wilson(size == 100 ? 0.8 : 1, 5)));
      all.add(new SelectionAccuracy(point, "p", 3, 1, 1, SelectionAccuracy.wilson(1, 1)));
    }
    SpellerCost cost = SpellerCost.of(all, new SpellerPace(36, 2, 5, 0.3), false);

    assertThat(cost.rounds()).isEqualTo(2);
    assertThat(cost.trials().get("p").size() * cost.minutesPerTrial()).isCloseTo(1, within(1e-9));
  }

  @Test
  void aGridMayVaryTheTimesButNotTakeAColumnsName() {
    Derived results =
        run(
            "a",
            Spellers.CURVE,
            "pause: 3",
            "pause: $gap",
            "protocol:",
            "grid: {gap: [0.5, 5.5]}\nprotocol:");

    double[] rates =
        column(
            results.rows("speller", "subject", "1", "train_size", 90, "rounds", 2),
            "bits_per_minute");
    assertThat(rates[0] / rates[1]).isCloseTo(8 / 3.0, within(1e-12));
    assertThatThrownBy(
            () ->
                run(
                    "b",
                    Spellers.CURVE,
                    "pause: 3",
                    "pause: $rounds",
                    "protocol:",
                    "grid: {rounds: [1]}\nprotocol:"))
        .hasMessageContaining("two columns named 'rounds'");
  }

  @Test
  void thereAreNoBitsAtOrBelowChance() {
    assertThat(DoubleStream.of(0, 0.01, 1 / 36.0).map(accuracy -> Wolpaw.bits(36, accuracy)))
        .containsOnly(0.0);
    assertThat(Wolpaw.bits(32, 1)).isCloseTo(5, within(1e-12));
  }

  @Test
  void checkCountsTheSelections() {
    String out =
        Cli.run("check", Cli.study(folder, Spellers.study(folder, Spellers.CURVE)))
            .succeeded()
            .out();

    assertThat(out)
        .contains(
            "14 selections, 11 with a target and a flash of every code; 3 to 5 rounds of 3 + 2 codes");
  }

  @Test
  void aDataSetThatCannotGiveEverySizeKeepsItsSelections() {
    Derived results =
        run(
            "first",
            "type: learning-curve, train-sizes: [12, 90, 9000]",
            "data:",
            "datasets:\n  lab:");
    assertThat(results.rows("speller", "dataset", "lab"))
        .hasSameSizeAs(Spellers.REFERENCE.list("first"));
  }
}
