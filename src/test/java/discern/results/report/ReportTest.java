package discern.results.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import discern.io.parquet.Column;
import discern.results.Derived;
import discern.results.Subjects;
import discern.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final String STUDY =
      """
      name: '<i>{{data}} $1'
      grid: {variables: [2]}
      data: {simulate: covariate, variables: $variables}
      protocol: {type: monte-carlo, train-sizes: [20], repetitions: 3}
      pipelines: {'</script>': [lda], other: [nearest-mean]}
      """;

  @TempDir Path folder;

  private static JsonNode data(String page) throws IOException {
    int start = page.indexOf("id=\"data\">") + "id=\"data\">".length();
    return new ObjectMapper().readTree(page.substring(start, page.indexOf("</script>", start)));
  }

  private static String rebuilt(Path results) throws IOException {
    Cli.run("report", results).succeeded();
    return Files.readString(results.resolve(Report.FILE));
  }

  @Test
  void aRunWritesTheReportThatTheCommandRebuildsWithoutTheData() throws IOException {
    Subjects.writeTables(folder, 2, 40);
    Path out = folder.resolve("out");
    Path study = Cli.study(folder, Subjects.TABLES + Subjects.PIPELINES + "protocol: k-fold");
    assertThat(Cli.run("run", study, "--out", out).succeeded().out())
        .contains(
            "(all)",
            "In short:",
            "has the highest accuracy",
            "With 2 subjects no p-value",
            "report.html");
    String page = Files.readString(out.resolve(Report.FILE));
    for (Path file : List.of(out.resolve(Report.FILE), study, folder.resolve("s1.csv"))) {
      Files.delete(file);
    }
    assertThat(rebuilt(out)).isEqualTo(page).contains("s1.csv", "sign-flip tests over subjects");
  }

  @Test
  void namesStayText() throws IOException {
    String page = rebuilt(Derived.of(STUDY, folder).path());
    assertThat(page).contains("<h1>&lt;i&gt;{{data}} $1</h1>").doesNotContain("<i>");
    assertThat(data(page).at("/tables/0/rows/0/3").asText()).isEqualTo("</script>");
  }

  @Test
  void aLargeTableIsCutAfterAWholeCell() throws IOException {
    Derived results = Derived.of(STUDY, folder);
    results
        .folder()
        .replaceTable(
            "summary",
            List.of(Column.integer("variables"), Column.text("pipeline"), Column.real("mean")),
            IntStream.range(0, 30_000)
                .mapToObj(i -> List.of(i / 7, "<é>".repeat(20), 1.0 / 3))
                .toList());
    JsonNode tables = data(rebuilt(results.path())).get("tables");
    assertThat(Files.size(results.path().resolve(Report.FILE))).isBetween(4_000_000L, 5_000_000L);
    assertThat(tables.at("/0/complete").asBoolean()).isFalse();
    assertThat(tables.at("/0/rows").size() % 7).isZero();
    assertThat(tables.at("/0/rows/0/2").asDouble()).isEqualTo(0.3333333);
    assertThat(tables.at("/1/complete").asBoolean()).isTrue();
  }

  @Test
  void anUnfinishedExtensionIsSaidToBeOne() throws IOException {
    Path out = Derived.of(STUDY, folder).path();
    Path record = out.resolve("run.json");
    Files.writeString(
        record, Files.readString(record).replace("\"planned\" : 6", "\"planned\" : 60"));
    assertThat(rebuilt(out)).contains("this report covers 6 of 60 planned fits");
  }

  @Test
  void aFolderWithoutSoundResultsIsRefusedAndKeepsItsReport() throws IOException {
    assertThat(Cli.run("report", folder).refusal()).contains(folder.toString(), "no results here");
    Path out = Derived.of(STUDY, folder).path();
    String page = rebuilt(out);
    Files.writeString(out.resolve("comparisons/part-0.parquet"), "cut short");
    assertThat(Cli.run("report", out).refusal()).contains("comparisons", "Run the study again");
    Files.writeString(out.resolve("outline.json"), "{\"format_version\": 1}");
    assertThat(Cli.run("report", out).refusal()).contains("outline.json");
    Files.delete(out.resolve("outline.json"));
    assertThat(Cli.run("report", out).refusal()).contains("Run the study again");
    assertThat(out.resolve(Report.FILE)).hasContent(page);
  }
}
