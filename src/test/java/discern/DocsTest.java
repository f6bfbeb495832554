package discern;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Cli;
import discern.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the docs and the shipped jobs true to the code. */
class DocsTest {
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#\\s]*)(?:#([^)]+))?\\)");
  private static final Pattern JOB = Pattern.compile("jobs/[\\w-]+\\.yaml");

  static List<Path> pages() throws IOException {
    return Stream.concat(Stream.of(Path.of("README.md")), filesIn("docs", ".md").stream()).toList();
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

  @Test
  void theGuidesStudyFitsItsRecordings(@TempDir Path folder) throws IOException {
    String guide = Files.readString(Path.of("docs/guide.md"));
    int start = guide.indexOf("```yaml") + "```yaml".length();
    Path study = Cli.study(folder, guide.substring(start, guide.indexOf("```", start)));
    Cli check = Cli.run("check", study, "--data", Fixtures.recordings("eegmmidb")).succeeded();
    assertThat(check.out()).contains("1,080");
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
