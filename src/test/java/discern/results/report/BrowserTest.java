package discern.results.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import discern.results.Derived;
import discern.results.Outline;
import discern.results.Subjects;
import discern.testing.Cli;
import discern.testing.Heads;
import discern.testing.Spellers;
import discern.testing.TimedEffect;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

class BrowserTest {
  private static final String MARKUP = "</script><img src=x>";
  private static final String STUDY =
      """
      name: odd
      grid: {constructor: [2, 5]}
      data: {simulate: covariate, variables: $constructor}
      protocol: {type: monte-carlo, train-sizes: [4, 20, 80], repetitions: 5}
      pipelines:
        __proto__: [lda]
        '=1+"1"': [append-covariates, lda]
        '</script><img src=x>': [regress-out-covariates, lda]
        '<b>{a|q}&': [qda]
      metrics: [auc, error, bayes-error]
      """;

  @TempDir Path folder;

  @Test
  void theReportDrawsWithoutFaultsAndNamesStayText() throws Exception {
    Optional<Path> chromium = chromium();
    assumeTrue(chromium.isPresent(), "skipped: chromium is not on the PATH");
    Derived results = Derived.of(STUDY, folder);
    Report.write(results.folder());

    JsonNode seen = probe(chromium.orElseThrow(), results.path().resolve(Report.FILE));

    assertThat(seen.get("faults")).isEmpty();
    assertThat(seen.get("sections"))
        .map(JsonNode::asText)
        .containsExactly(
            "answer",
            "winners",
            "findings",
            "scores",
            "theory",
            "differences",
            "classes",
            "calibration",
            "failures",
            "tables",
            "methods",
            "provenance");
    assertThat(seen.get("text").asText()).contains(MARKUP, "__proto__", "give protocol.test-size");
    assertThat(seen.get("opening").asText())
        .containsSubsequence(
            Outline.read(results.folder()).answer().get(0), "Which pipeline wins where", "Findings")
        .doesNotContain("A rule that ignores the data", "Mean AUC", "Holm");
    assertThat(seen.get("tooltip").asText())
        .contains("constructor = 2, the whole curve", "adjusted p", "paired-t");
    JsonNode downloads = seen.get("downloads");
    assertThat(downloads.get("odd-summary.csv").asText().lines())
        .hasSize(1 + 2 * 3 * 4 * 3)
        .anyMatch(line -> line.startsWith("2,\"simulated\",4,\"'=1+\"\"1\"\"\",\"auc\",5,0,0."));
    Element curves =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(
                new InputSource(new StringReader(downloads.get("odd-error-theory.svg").asText())))
            .getDocumentElement();
    assertThat(curves.getAttribute("xmlns")).isEqualTo("http://www.w3.org/2000/svg");
    assertThat(curves.getTextContent())
        .contains(MARKUP, "<b>{a|q}&", "Bayes error", "constructor = 5");
  }

  @Tag("slow")
  @Test
  void patternsAreDrawnOverTimeOnTheScalpAndAsBars() throws Exception {
    Optional<Path> chromium = chromium();
    assumeTrue(chromium.isPresent(), "skipped: chromium is not on the PATH");
    String data =
        Heads.write(
            folder,
            Heads.evoked(Heads.noise(41, 1), Heads.PARIETAL, 4),
            Heads.evoked(Heads.noise(41, 2), Heads.EYES, 4));
    String rest =
        """
        name: heads
        patterns: true
        protocol: {type: k-fold, folds: 2}
        pipelines:
          '</script><img src=x>': [{xdawn: 2}, shrinkage-lda]
          __proto__: [{filter-bank: [[4, 8], [8, 16]]}, csp, lda]
          two: [{pick-channels: [Cz, Pz]}, log-variance, lda]
          blind: [{knn: {k: 41}}]
        """;
    Path out = folder.resolve("out");
    Cli.run("run", Cli.study(folder, data + rest), "--out", out).succeeded();

    JsonNode seen = probe(chromium.orElseThrow(), out.resolve(Report.FILE));

    assertThat(seen.get("faults")).isEmpty();
    assertThat(seen.get("text").asText())
        .contains("mean of 2 subjects", "In 1 of 2 subjects", "Fits without a pattern");
    assertThat(seen.get("downloads").get("heads-pattern.svg").asText())
        .contains("seconds from the event", "Pz", " ms", "data:image/png");
  }

  @Tag("slow")
  @Test
  void aSpellersAccuracyIsDrawnAgainstRounds() throws Exception {
    Optional<Path> chromium = chromium();
    assumeTrue(chromium.isPresent(), "skipped: chromium is not on the PATH");
    Derived results = Derived.of("name: keys\n" + Spellers.study(folder, Spellers.CURVE), folder);
    Report.write(results.folder());

    JsonNode seen = probe(chromium.orElseThrow(), results.path().resolve(Report.FILE));

    assertThat(seen.get("faults")).isEmpty();
    assertThat(seen.get("downloads").get("keys-speller.svg").asText())
        .contains("rounds", "all subjects, 90 trials");
  }

  @Test
  @Tag("slow")
  void severalDataSetsHaveAForestPlot() throws Exception {
    Optional<Path> chromium = chromium();
    assumeTrue(chromium.isPresent(), "skipped: chromium is not on the PATH");
    Derived results =
        Derived.of(
            """
        name: sets
        datasets:
          '</script><img src=x>': {simulate: gaussian, variables: 6, subjects: 3, epochs: 90}
          __proto__: {simulate: gaussian, variables: 7, subjects: 2, epochs: 40}
        protocol: {type: learning-curve, train-sizes: [0, 8, 64], sources: others}
        pipelines: {own: [lda], pooled: [pool-subjects, lda]}
        metrics: [auc]
        """,
            folder);
    Report.write(results.folder());

    JsonNode seen = probe(chromium.orElseThrow(), results.path().resolve(Report.FILE));

    assertThat(seen.get("faults")).isEmpty();
    assertThat(seen.get("downloads").get("sets-auc-forest.svg").asText())
        .contains("&lt;img src=x&gt;", "__proto__", "all together", "pooled − own");
  }

  @Test
  @Tag("slow")
  void recordingsAreShownWhateverTheGridsAxesAreCalled() throws Exception {
    Optional<Path> chromium = chromium();
    assumeTrue(chromium.isPresent(), "skipped: chromium is not on the PATH");
    Subjects.writeContinuous(folder, 2, 96);
    Derived results =
        Derived.of(
            """
        name: shown
        grid: {class: [1, 3], verdict: [2, 3]}
        data:
          {files: 's{subject}.mat', signal: x, events: y, sample-rate: 8, epoch: [0, $class], classes: {'<b>a': 1, __proto__: 2}}
        protocol: {type: k-fold, folds: $verdict}
        metrics: [error]
        """
                + Subjects.PIPELINES,
            folder);
    Report.write(results.folder());

    JsonNode seen = probe(chromium.orElseThrow(), results.path().resolve(Report.FILE));

    assertThat(seen.get("faults")).isEmpty();
    assertThat(seen.get("downloads").get("shown-data.svg").asText())
        .contains("&lt;b&gt;a (2 subjects)", "seconds from the event");
    assertThat(seen.get("downloads").get("shown-epochs.svg").asText())
        .contains("subject 2", "__proto__");
    assertThat(seen.get("downloads").get("shown-error-winners.svg").asText())
        .contains("class = 3, verdict = 2");
  }

  @Test
  @Tag("slow")
  void patternsOverTimeStartAtTheBestWindow() throws Exception {
    Optional<Path> chromium = chromium();
    assumeTrue(chromium.isPresent(), "skipped: chromium is not on the PATH");
    new TimedEffect(60, 4, 20, 0.5, 3, 8, 12).write(folder, 2, 1);
    String rest =
        "name: when\nover-time: 0.04\npatterns: true\nprotocol: k-fold\npipelines: {p: [lda]}";
    Path out = folder.resolve("out");
    Cli.run("run", Cli.study(folder, TimedEffect.DATA + rest), "--out", out).succeeded();

    JsonNode seen = probe(chromium.orElseThrow(), out.resolve(Report.FILE));

    assertThat(seen.get("faults")).isEmpty();
    assertThat(seen.get("downloads").get("when-pattern.svg").asText())
        .contains(">0.09<")
        .doesNotContain(">0.02<");
  }

  @Test
  @Tag("slow")
  void windowsAreDrawnAsALineWithItsStretches() throws Exception {
    Optional<Path> chromium = chromium();
    assumeTrue(chromium.isPresent(), "skipped: chromium is not on the PATH");
    new TimedEffect(60, 4, 20, 0.5, 3, 8, 12).write(folder, 2, 1);
    String windows =
        IntStream.range(0, 20)
            .mapToObj(t -> List.of(t / 100.0, (t + 1) / 100.0))
            .toList()
            .toString();
    Derived results =
        Derived.of(
            TimedEffect.DATA
                + """
                name: when
                grid: {axis: %s}
                protocol: {type: k-fold, folds: 2}
                pipelines: {'<b>p': [{crop: $axis}, lda], q: [{crop: $axis}, knn]}
                """
                    .formatted(windows),
            folder);
    Report.write(results.folder());

    JsonNode seen = probe(chromium.orElseThrow(), results.path().resolve(Report.FILE));

    assertThat(seen.get("faults")).isEmpty();
    assertThat(seen.get("opening").asText())
        .containsSubsequence("0.085 to 0.115 s", "Scores over time", "time (s)", "may be chance");
    assertThat(seen.get("downloads").get("when-accuracy.svg").asText())
        .containsOnlyOnce("all subjects")
        .doesNotContain("axis =");
    assertThat(seen.get("downloads").get("when-roc.svg").asText()).contains("&lt;b&gt;p (0.9");
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 30})
  @Tag("slow")
  void severalClassesHaveMatricesAndCurves(int classes) throws Exception {
    Optional<Path> chromium = chromium();
    assumeTrue(chromium.isPresent(), "skipped: chromium is not on the PATH");
    Derived results =
        Derived.of(
            """
            name: many
            grid: {share: [1, 3, 5]}
            data: {simulate: gaussian, variables: 30, classes: %s, distance: 4, epochs: 300}
            protocol: {type: k-fold, folds: 2}
            pipelines: {p: shrinkage-lda, q: {knn: {k: $share}}}
            """
                .formatted(classes),
            folder);
    Report.write(results.folder());

    JsonNode seen = probe(chromium.orElseThrow(), results.path().resolve(Report.FILE));

    assertThat(seen.get("faults")).isEmpty();
    assertThat(seen.get("downloads").get("many-confusion.svg").asText()).contains("true class");
    assertThat(seen.get("downloads").get("many-roc.svg").asText()).contains("mean of the classes");
  }

  private static Optional<Path> chromium() {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .flatMap(
            entry ->
                List.of(Path.of(entry, "chromium"), Path.of(entry, "chromium-browser")).stream())
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** Opens a report with {@code probe.js} appended, and asserts that the console stays empty. */
  private JsonNode probe(Path chromium, Path report) throws IOException, InterruptedException {
    String script;
    try (InputStream in = BrowserTest.class.getResourceAsStream("probe.js")) {
      script = new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
    Path page =
        Files.writeString(
            folder.resolve("probed.html"),
            Files.readString(report) + "<script type=\"module\">" + script + "</script>");
    List<String> command =
        new ArrayList<>(
            List.of(
                chromium.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("profile"),
                "--window-size=1280,800",
                "--enable-logging=stderr",
                "--dump-dom"));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox"); // Chromium refuses to start as root with its sandbox.
    }
    command.add(page.toUri().toString());
    Path dom = folder.resolve("dom.html");
    Path log = folder.resolve("chromium.log");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(browser.waitFor(5, TimeUnit.MINUTES)).as("chromium has ended").isTrue();
    } finally {
      browser.descendants().forEach(ProcessHandle::destroyForcibly);
      browser.destroyForcibly();
    }
    assertThat(Files.readAllLines(log)).noneMatch(line -> line.contains(":CONSOLE"));
    Matcher result = Pattern.compile("<pre id=\"probe\">([^<]*)").matcher(Files.readString(dom));
    assertThat(result.find()).as(Files.readString(log)).isTrue();
    return new ObjectMapper().readTree(URLDecoder.decode(result.group(1), StandardCharsets.UTF_8));
  }
}
