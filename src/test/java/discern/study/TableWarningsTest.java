package discern.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.linalg.Matrix;
import discern.study.internal.audit.WarningRow;
import discern.study.run.Plan;
import discern.study.run.SubjectCache;
import discern.testing.Csv;
import discern.testing.Fixtures;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a table's own columns say of its rows. */
class TableWarningsTest {
  @TempDir Path folder;

  private Plan plan(String data, String protocol, String pipelines) {
    return Plan.of(
        Studies.parse(
            "{data: {%s}, protocol: %s, pipelines: {%s}}".formatted(data, protocol, pipelines),
            folder),
        new SubjectCache());
  }

  private List<String> codes(String data) {
    return plan(data, "k-fold", "p: lda").warnings().stream().map(WarningRow::code).toList();
  }

  @Test
  void anIdentifierWithOneLabelIsWarnedOfUntilItGroups() {
    Csv.write(
        folder.resolve("a.csv"),
        Fixtures.normal(200, 3, 1),
        row -> row % 2,
        Map.of("trial", row -> row * 7 % 20));
    assertThat(codes("files: a.csv, label: y, ignore: [trial]")).containsExactly("ungrouped-rows");
    assertThat(codes("files: a.csv, label: y, group: trial")).isEmpty();
    Csv.write(
        folder.resolve("b.csv"),
        Fixtures.normal(200, 3, 1),
        row -> row % 2,
        Map.of("run", row -> row / 50));
    assertThat(codes("files: b.csv, label: y, ignore: [run]")).isEmpty();
  }

  private String labelled(IntFunction<String> label) throws IOException {
    Matrix noise = Fixtures.normal(80, 1, 1);
    Files.writeString(
        folder.resolve("y.csv"),
        IntStream.range(0, 80)
            .mapToObj(row -> noise.get(row, 0) + "," + label.apply(row))
            .collect(Collectors.joining("\n", "x,y\n", "\n")));
    return "files: y.csv, label: y";
  }

  @Test
  void continuousLabelsAreRefusedAsRegressionAndFrequenciesAreNot() throws IOException {
    Matrix values = Fixtures.normal(80, 1, 2);
    for (IntFunction<String> label :
        List.<IntFunction<String>>of(
            row -> "" + values.get(row, 0),
            row -> "" + Math.rint(10 * values.get(row, 0)) / 10,
            row -> "" + Math.round(400 + 50 * values.get(row, 0)))) {
      String data = labelled(label);
      assertThatThrownBy(() -> codes(data))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("That is regression");
    }
    assertThat(
            plan(labelled(row -> "" + (8 + 0.25 * (row % 16))), "k-fold", "p: lda")
                .surveys()
                .get(0)
                .classes())
        .hasSize(16);
  }

  @Test
  void aGroupThatCountsAnewInEachSessionNeedsAScope() {
    Csv.write(
        folder.resolve("a.csv"),
        Fixtures.normal(120, 3, 1),
        row -> row / 3 % 2,
        Map.of("trial", row -> row % 60 / 3, "day", row -> row / 60));
    String data = "files: a.csv, label: y, group: trial, session: day";
    assertThat(codes(data)).containsExactly("groups-joined");
    Plan scoped =
        plan(data + ", group-scope: session", "{type: leave-one-out, by: session}", "p: lda");
    assertThat(scoped.warnings()).isEmpty();
    assertThat(scoped.surveys().get(0).design().sizes()).containsExactly(60);
  }

  @Test
  void aControlPipelineDoesNotGiveItsChannelToTheOthersUnsaid() {
    Csv.write(
        folder.resolve("a.csv"),
        Fixtures.normal(60, 3, 1),
        row -> row % 2,
        Map.of("Marker", row -> row * row % 7));
    String control = ", control: [{pick-channels: Marker}, lda]";
    assertThat(plan("files: a.csv, label: y", "k-fold", "EEG: [lda]" + control).warnings())
        .singleElement()
        .satisfies(own -> assertThat(own.message()).contains("'Marker'", "[EEG]"));
    assertThat(
            plan(
                    "files: a.csv, label: y",
                    "k-fold",
                    "EEG: [{pick-channels: [f1, f2]}, lda]" + control)
                .warnings())
        .isEmpty();
  }

  /** Rows of a recording at 100 Hz, with an event in every 50. */
  private void record(String file, int from, IntFunction<String> clock) throws IOException {
    Matrix noise = Fixtures.normal(2000, 2, 1);
    Files.writeString(
        folder.resolve(file),
        IntStream.range(from, 2000)
            .mapToObj(
                t ->
                    clock.apply(t)
                        + ","
                        + noise.get(t, 0)
                        + ","
                        + noise.get(t, 1)
                        + ","
                        + (t % 50 == 5 ? 1 + t / 50 % 2 : 0))
            .collect(Collectors.joining("\n", "time,C3,C4,code\n", "\n")));
  }

  @Test
  void aHoleIsFoundInAClockOfDatesOrWithAnEmptyCell() throws IOException {
    IntUnaryOperator ticks = t -> t < 1020 ? t : t + 6000;
    record(
        "dates.csv",
        0,
        t ->
            "2024-01-01 "
                + DateTimeFormatter.ISO_LOCAL_TIME.format(
                    LocalTime.NOON.plusNanos(10_000_000L * ticks.applyAsInt(t))));
    record("blank.csv", 0, t -> t == 300 ? "" : Double.toString(ticks.applyAsInt(t) / 100.0));
    for (String file : List.of("dates.csv", "blank.csv")) {
      Plan plan =
          plan(
              "files: " + file + ", events: code, sample-rate: 100, epoch: [0, 0.4]",
              "k-fold",
              "p: lda");
      assertThat(plan.warnings())
          .singleElement()
          .satisfies(own -> assertThat(own.message()).contains("jumps at 1 places", "60 s"));
      assertThat(plan.surveys().get(0).trials()).isEqualTo(39);
    }
  }

  @Test
  void aFilterDoesNotHideThatTheTestFileIsPartOfTheTrainingFile() throws IOException {
    record("all.csv", 0, t -> Double.toString(t / 100.0));
    record("tail.csv", 1000, t -> Double.toString(t / 100.0));
    assertThatThrownBy(
            () ->
                plan(
                    "files: all.csv, events: code, sample-rate: 100, epoch: [0, 0.4], filter: {band: [1, 30]}, test: {files: tail.csv}",
                    "holdout",
                    "p: lda"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("100 % of the test epochs");
  }
}
