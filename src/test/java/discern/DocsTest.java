package discern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import discern.cli.Main;
import discern.cli.Subcommand;
import discern.io.Storage;
import discern.study.Study;
import discern.study.StudyFile;
import discern.testing.Cli;
import discern.testing.Fixtures;
import discern.testing.Interpreter;
import discern.testing.LabJar;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** Keeps the docs and the shipped jobs true to the code. */
class DocsTest {
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#\\s]*)(?:#([^)]+))?\\)");
  private static final Pattern JOB = Pattern.compile("jobs/[\\w-]+\\.yaml");

  private static final Pattern COMMAND =
      Pattern.compile("(?m)^(?: *\\./discern|spark-submit.* target/discern\\.jar) +(\\w[^#\\n]*)");
  private static final Pattern WORD = Pattern.compile("'([^']*)'|\\S+");

  /** The how-to pages whose example is more than a study file, and the test that runs each. */
  private static final Map<String, String> RUN_ELSEWHERE =
      Map.of(
          "python", "DocsTest#thePythonPagesMethodRunsInItsStudy",
          "paper", "test_plots.py",
          "extending", "UserJarsTest",
          "spark-ml", "EstimatorsTest",
          "clusters", "StandaloneIT, YarnIT and S3IT");

  @TempDir static Path made;

  @BeforeAll
  static void makeTheExamplesFiles() throws IOException {
    ExampleFiles.writeInto(made);
  }

  static List<Path> pages() throws IOException {
    return Stream.concat(
            Stream.of(Path.of("README.md"), Path.of("CONTRIBUTING.md")),
            filesIn("docs", ".md").stream())
        .toList();
  }

  /** The guide, and the pages that the README lists under "How to". */
  static Stream<String> howTos() throws IOException {
    List<String> listed =
        Files.readAllLines(Path.of("README.md")).stream()
            .filter(line -> line.startsWith("| How to"))
            .flatMap(line -> Pattern.compile("docs/([\\w-]+)\\.md").matcher(line).results())
            .map(link -> link.group(1))
            .toList();
    assertThat(listed).containsAll(RUN_ELSEWHERE.keySet());
    return Stream.concat(Stream.of("guide"), listed.stream())
        .filter(page -> !RUN_ELSEWHERE.containsKey(page));
  }

  static Stream<String> dataBlocks() throws IOException {
    List<String> lines = new ArrayList<>();
    for (Path page : pages()) {
      lines.addAll(Files.readAllLines(page));
    }
    return lines.stream().filter(line -> line.startsWith("data: {files:"));
  }

  static List<Path> jobs() throws IOException {
    return filesIn("jobs", ".yaml");
  }

  @Test
  void theReferenceIsWhatTheCodeDeclares() {
    assertThat(Path.of("docs/reference.md"))
        .as("run: ./discern keys > docs/reference.md")
        .hasContent(Cli.run("keys").succeeded().out());
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksAndJobNamesLeadSomewhere(Path page) throws IOException {
    String text = Files.readString(page);
    for (MatchResult link : LINK.matcher(text).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(anchors(target)).as(link.group()).contains(link.group(2));
      }
    }
    JOB.matcher(text).results().forEach(job -> assertThat(Path.of(job.group())).exists());
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    String readme = Files.readString(Path.of("README.md"));
    assertThat(filesIn("docs", ".md"))
        .isNotEmpty()
        .allSatisfy(page -> assertThat(readme).contains("(docs/" + page.getFileName() + ")"));
  }

  @ParameterizedTest
  @MethodSource("jobs")
  void aJobIsValidOrSaysWhatToDownload(Path job, @TempDir Path noData) throws IOException {
    Cli check = Cli.run("check", job, "--data", noData);
    if (Files.readString(job).contains("simulate:")) {
      check.succeeded();
    } else {
      assertThat(check.refusal()).contains("https://", "--data");
    }
  }

  @ParameterizedTest
  @MethodSource("howTos")
  void aHowTosFirstStudyRunsAndFindsTheSignal(String page) throws IOException {
    assertEveryPipelineLearns(Studies.parse(LabJar.blocks(page, "yaml").get(0), made));
  }

  @Test
  void thePythonPagesMethodRunsInItsStudy(@TempDir Path folder) throws IOException {
    String method =
        LabJar.blocks("python", "python").stream()
            .filter(block -> block.contains("def make("))
            .findFirst()
            .orElseThrow();
    Files.writeString(folder.resolve("lab.py"), method);
    Path study = Cli.study(folder, LabJar.blocks("python", "yaml").get(0));
    StudyFile file =
        StudyFile.read(Storage.fromEnvironment().local(study.toString()), "study.yaml")
            .withPython(List.of(Interpreter.standard()), List.of());
    try (var unused = file.code()) {
      assertEveryPipelineLearns(Study.of(file));
    }
  }

  @Test
  void theGuidesStudyFitsItsRecordings(@TempDir Path folder) throws IOException {
    Path study = Cli.study(folder, LabJar.blocks("guide", "yaml").get(0));
    Cli check = Cli.run("check", study, "--data", Fixtures.recordings("eegmmidb")).succeeded();
    assertThat(check.out()).contains("1,080");
  }

  @ParameterizedTest
  @MethodSource("dataBlocks")
  void aDataBlockLacksOnlyItsFiles(String block, @TempDir Path empty) {
    Path study = Cli.study(empty, block + "\nprotocol: {type: k-fold}\npipelines: {LDA: [lda]}");
    assertThat(Cli.run("check", study).refusal()).contains("no file matches");
  }

  @Test
  void everyCommandHasOnlyOptionsThatExist() throws IOException, ClassNotFoundException {
    int commands = 0;
    for (Path page : pages()) {
      String text = Files.readString(page).replace("\\\n", " ");
      for (MatchResult command : COMMAND.matcher(text).results().toList()) {
        String[] words =
            WORD.matcher(command.group(1))
                .results()
                .map(word -> word.group(word.group(1) == null ? 0 : 1))
                .toArray(String[]::new);
        CommandLine line = new CommandLine(Main.class);
        ServiceLoader.load(Subcommand.class).forEach(line::addSubcommand);
        for (String packagePrivate : List.of("FitCommand", "PredictCommand", "LiveCommand")) {
          line.addSubcommand(Class.forName("discern.cli." + packagePrivate));
        }
        line.setCaseInsensitiveEnumValuesAllowed(true);
        assertThatCode(() -> line.parseArgs(words)).as(command.group()).doesNotThrowAnyException();
        commands++;
      }
    }
    assertThat(commands).isGreaterThan(20);
  }

  private static void assertEveryPipelineLearns(Study study) {
    // Only a pipeline with sources can be fitted at size 0.
    List<Studies.Score> scores =
        Studies.evaluate(study).stream().filter(row -> row.size() > 0).toList();
    String metric = scores.get(0).values().containsKey("auc") ? "auc" : "error";
    for (String pipeline : study.cell(0).pipelines().keySet()) {
      double mean = Studies.mean(scores, metric, row -> row.pipeline().equals(pipeline)).mean();
      assertThat(metric.equals("auc") ? mean : 1 - mean).as(pipeline).isGreaterThan(0.65);
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(line -> line.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d -]", "").strip())
        .map(heading -> heading.replace(' ', '-'))
        .toList();
  }

  private static List<Path> filesIn(String folder, String ending) throws IOException {
    try (Stream<Path> files = Files.list(Path.of(folder))) {
      return files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }
}
