package discern;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The script, with stand-ins for Java and Maven that say how they were called. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  /** {@code DISCERN_TEST_BASH} names another, such as the 3.2 of macOS. */
  private static final String BASH = System.getenv().getOrDefault("DISCERN_TEST_BASH", "bash");

  @TempDir Path folder;

  @BeforeEach
  void install() throws IOException {
    script("home/discern", Files.readString(Path.of("discern")));
    script("bin/java", "#!/bin/sh\necho 'openjdk version \"1.8.0_402\"' >&2\n");
    script("bin/flock", "#!/bin/sh\nexit 127\n");
  }

  private Path script(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, text).toFile().setExecutable(true)).isTrue();
    return file;
  }

  private Path jdk(String name, String version) throws IOException {
    script(name + "/bin/java", "#!/bin/sh\necho \"ran on " + version + ": $*\"\n");
    return script(name + "/release", "JAVA_VERSION=\"" + version + "\"\n").getParent();
  }

  private Process launch(Path javaHome) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(BASH, folder.resolve("home/discern").toString(), "keys")
            .redirectErrorStream(true);
    builder.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
    builder.environment().put("JAVA_HOME", javaHome.toString());
    builder.environment().put("DISCERN_JDKS", folder.resolve("my jdks").toString());
    return builder.start();
  }

  private static String output(Process process) throws IOException {
    return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }

  @Test
  void aJavaThatSuitsIsKeptAndAnotherIsReplaced() throws IOException {
    jdk("my jdks/a-11", "11.0.2");
    jdk("my jdks/temurin-17.jdk/Contents/Home", "17.0.9");
    assertThat(output(launch(jdk("own", "21")))).contains("ran on 21");
    assertThat(output(launch(jdk("my jdks/b-25", "25.0.1"))))
        .contains("ran on 17.0.9", "discern.cli.Main keys");
  }

  @Test
  void withoutOneItSaysInOneLineWhichToInstall() throws Exception {
    Process process = launch(jdk("my jdks/25", "25"));
    assertThat(output(process).strip()).hasLineCount(1).contains("Java 17 or 21");
    assertThat(process.waitFor()).isEqualTo(1);
  }

  private void checkOut() throws IOException {
    script("home/pom.xml", "");
    Files.createDirectories(folder.resolve("home/src/main/java"));
    script("home/src/main/resources/__pycache__/worker.pyc", "");
    script(
        "bin/mvn",
        """
        #!/bin/sh
        echo built >>builds
        echo spark.jar >target/spark.classpath
        echo discern/cli/Main.class >target/discern.jar
        sleep 0.5
        echo picocli/CommandLine.class >>target/discern.jar
        """);
  }

  @Test
  void aJarWithoutItsLibrariesIsBuiltAgainButNotOneOlderThanPythonsCache() throws IOException {
    checkOut();
    script("home/target/spark.classpath", "spark.jar");
    script("home/target/discern.jar", "discern/cli/Main.class");
    Path java = jdk("own", "17");
    assertThat(output(launch(java))).contains("Building", "discern.cli.Main keys");
    script("home/src/main/resources/__pycache__/scores.pyc", "");
    assertThat(output(launch(java))).doesNotContain("Building");
    script("home/src/main/resources/worker.py", "");
    assertThat(output(launch(java))).contains("Building");
  }

  @Test
  void javaIsStartedOnceAndToldOfTheClassArchiveOrWhereToMakeIt() throws IOException {
    checkOut();
    Path java = jdk("own", "17");
    assertThat(output(launch(java))).contains("Building");
    Path outdated = script("home/target/classes-1.jsa", "classes");
    Files.setLastModifiedTime(outdated, FileTime.fromMillis(0));

    String without = output(launch(java));
    assertThat(without.strip()).hasLineCount(1).doesNotContain("SharedArchiveFile");
    assertThat(outdated).doesNotExist();
    Matcher wanted = Pattern.compile("-Ddiscern.archive=(.*?\\.jsa) ").matcher(without);
    assertThat(wanted.find()).isTrue();

    Path archive = Files.writeString(Path.of(wanted.group(1)), "classes");
    assertThat(output(launch(java)))
        .contains("-XX:SharedArchiveFile=" + archive)
        .doesNotContain("-Ddiscern.archive");
    Files.writeString(archive, "");
    assertThat(output(launch(java))).doesNotContain(".jsa");
  }

  @Test
  void launchersStartedTogetherBuildOnceThoughAKilledOneLeftItsLock() throws Exception {
    checkOut();
    Process dead = new ProcessBuilder("true").start();
    dead.waitFor();
    Path lock = Files.createDirectories(folder.resolve("home/target")).resolve("building");
    Files.createSymbolicLink(lock, Path.of(Long.toString(dead.pid())));
    Path java = jdk("own", "17");
    Process first = launch(java);
    while (first.isAlive() && !Files.exists(folder.resolve("home/builds"))) {
      Thread.sleep(10);
    }
    for (Process process : List.of(launch(java), launch(java), first)) {
      assertThat(output(process)).contains("spark.jar", "discern.cli.Main keys");
    }
    assertThat(folder.resolve("home/builds")).hasContent("built");
    assertThat(Files.isSymbolicLink(lock)).isFalse();
  }
}
