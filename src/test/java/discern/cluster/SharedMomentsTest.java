package discern.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import discern.config.Declaration;
import discern.config.Settings;
import discern.io.array.NpzWriter;
import discern.model.FixedStep;
import discern.model.StepPlugin;
import discern.testing.Cli;
import discern.testing.Fixtures;
import discern.testing.Rows;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Leaves one subject out on executors with JVMs of their own, which note what they do. */
@Tag("slow")
class SharedMomentsTest {
  private static final int SUBJECTS = 14;
  private static final String NOTES = "discern.test.notes";
  private static final String STUDY =
      """
      data: {files: 's{subject}.npz', signal: X, label: y, axes: [epoch, time, channel], sample-rate: 10}
      protocol: {type: leave-one-out, by: subject}
      pipelines:
        plain: [shrinkage-lda]
        prepared: [%1$s, shrinkage-lda]
        alike: [%1$s, lda]
      predictions: true
      """
          .formatted(Noting.class.getName());

  @TempDir Path folder;
  private Path study;

  /** An event, and whether a task that scores was its cause. */
  private record Note(String event, String of, String process, boolean scoring) {}

  private static boolean isCalledBy(String type) {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> frame.getClassName().endsWith(type)));
  }

  private static void note(String event, Object of) {
    String line =
        "%s %s %d %b\n"
            .formatted(event, of, ProcessHandle.current().pid(), isCalledBy("ScoreTask"));
    try {
      Files.writeString(Path.of(System.getProperty(NOTES)), line, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Changes nothing, and notes each subject that is prepared for its moments. */
  public static final class Noting implements StepPlugin {
    @Override
    public Declaration declaration() {
      return Declaration.of("noting", "Notes its use.");
    }

    @Override
    public FixedStep configure(Settings settings) {
      return layout ->
          epochs -> {
            if (System.getProperty(NOTES) != null
                && epochs.size() > 1
                && isCalledBy("SourceSubjects")) {
              note("prepared", epochs.features().get(0, 0));
              obey(Path.of(System.getProperty(NOTES)));
            }
            return epochs;
          };
    }

    /** Halfway through the subjects, a file can tell an executor to wait or to die. */
    private static void obey(Path notes) {
      if (notes(notes, "prepared").size() > SUBJECTS / 2) {
        Processes.await(() -> !Files.exists(notes.resolveSibling("wait")));
        if (notes.resolveSibling("die").toFile().delete()) {
          Runtime.getRuntime().halt(1);
        }
      }
    }
  }

  /** Local files under the scheme {@code noting}, which notes each one that is opened. */
  public static final class NotingFiles extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("noting:///");
    }

    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path path, int buffer) throws IOException {
      String event = path.getName().endsWith(".npz") ? "read" : "other";
      if (path.getParent().getName().startsWith("shared-") && exists(path)) {
        event = "taken";
      } else if (isCalledBy("SourceSubjects")) {
        event += "-as-source";
      }
      note(event, path.getName());
      return super.open(path, buffer);
    }
  }

  private static List<Note> notes(Path file, String event) {
    try {
      return Files.readAllLines(file).stream()
          .map(line -> line.split(" "))
          .map(words -> new Note(words[0], words[1], words[2], Boolean.parseBoolean(words[3])))
          .filter(note -> note.event.equals(event))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<Note> notes(String event) {
    return notes(folder.resolve("notes"), event);
  }

  @BeforeEach
  void record() throws IOException {
    study = Cli.study(folder, STUDY);
    for (int subject = 0; subject < SUBJECTS; subject++) {
      write(subject, subject);
    }
    Files.createDirectories(folder.resolve("jars"));
  }

  private void write(int subject, long seed) throws IOException {
    try (NpzWriter npz =
        new NpzWriter(Files.newOutputStream(folder.resolve("s" + subject + ".npz")))) {
      npz.begin("X", 80, 10, 6);
      npz.append(Fixtures.normal(80, 60, seed).data());
      npz.integers("y", LongStream.range(0, 80).map(row -> row % 2).toArray());
    }
  }

  private Processes.Child run(Processes processes, int executors) throws IOException {
    String classes = System.getProperty("java.class.path");
    String notes = "-D" + NOTES + "=" + Files.writeString(folder.resolve("notes"), "");
    return processes.start(
        Map.of("SPARK_HOME", folder.toString(), "SPARK_SCALA_VERSION", "2.13"),
        Processes.java(
            classes,
            Processes.BRIEF,
            notes,
            "-Dspark.executor.extraClassPath=" + classes,
            "-Dspark.executor.extraJavaOptions=" + Processes.BRIEF + " " + notes,
            "-Dspark.hadoop.fs.noting.impl=" + NotingFiles.class.getName(),
            "-Dspark.master.rest.enabled=false",
            // The counts must not depend on how busy the machine is.
            "-Dspark.cores.max=" + executors,
            "-Dspark.scheduler.minRegisteredResourcesRatio=1",
            "-Dspark.scheduler.maxRegisteredResourcesWaitingTime=10min",
            // Tasks that prefer an executor which has died would wait out all of this time.
            "-Dspark.locality.wait.process="
                + (Files.exists(folder.resolve("die")) ? "3s" : "10min"),
            "discern.cli.Main"),
        "run",
        study,
        "--master=local-cluster[" + executors + ",1,1024]",
        "--data=noting://" + folder,
        "--out=noting://" + folder.resolve("cluster"));
  }

  private void assertEqualToALocalRun() {
    Cli.run("run", study, "--out", folder.resolve("local")).succeeded();
    for (String table : List.of("scores", "predictions")) {
      assertThat(Rows.read(folder.resolve("cluster"), table))
          .hasSizeGreaterThanOrEqualTo(3 * SUBJECTS)
          .isEqualTo(Rows.read(folder.resolve("local"), table));
    }
    assertThat(folder.resolve("cluster/_staging")).doesNotExist();
  }

  @Test
  void threeExecutorsPrepareEachSubjectOnceAndReadItAtMostTwice() throws IOException {
    try (Processes processes = new Processes(folder)) {
      run(processes, 3).succeeded();
    }
    List<Note> prepared = notes("prepared");
    assertThat(prepared).extracting(Note::of).hasSize(SUBJECTS).doesNotHaveDuplicates();
    assertThat(prepared.stream().map(Note::process).distinct()).hasSizeGreaterThan(1);
    assertThat(notes("read-as-source")).isEmpty();
    // A profile and a sketch of each subject, and its sums with and without the step.
    assertThat(notes("taken").stream().map(Note::of).distinct()).hasSizeGreaterThan(3 * SUBJECTS);

    // The driver has read the first subject, before Spark started.
    Map<String, List<Note>> reads =
        notes("read").stream()
            .filter(note -> !note.of.equals("s0.npz"))
            .collect(Collectors.groupingBy(Note::of));
    assertThat(reads.values())
        .hasSize(SUBJECTS - 1)
        .allSatisfy(own -> assertThat(own).extracting(Note::scoring).doesNotHaveDuplicates());
    assertEqualToALocalRun();
  }

  @Test
  void aKillAChangedFileAndALostExecutorLeaveNothingStale() throws IOException {
    Files.createFile(folder.resolve("wait"));
    try (Processes processes = new Processes(folder)) {
      run(processes, 2).runUntil(() -> notes("prepared").size() > SUBJECTS / 2);
    }
    assertThat(folder.resolve("cluster/_staging"))
        .isDirectoryRecursivelyContaining("glob:**/shared-*/*");
    for (int subject = 0; subject < SUBJECTS; subject++) {
      write(subject, 100 + subject);
    }
    Files.move(folder.resolve("wait"), folder.resolve("die"));
    try (Processes processes = new Processes(folder)) {
      run(processes, 2).succeeded();
    }
    assertThat(folder.resolve("die")).doesNotExist();
    assertThat(notes("prepared")).hasSize(SUBJECTS + 1).noneMatch(Note::scoring);
    assertEqualToALocalRun();
  }
}
