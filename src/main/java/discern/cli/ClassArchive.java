package discern.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileUtil;

/**
 * Makes the archive of classes (Java's class-data sharing) that takes seconds off every start.
 *
 * <p>While it is missing, the launcher and the Python package name it in the property {@code
 * discern.archive}, after the options that every start has, and give the jars that every start has
 * in {@code discern.archive.jars}. It is then made in the background once the command has ended, or
 * at once by {@code discern prepare}. If it cannot be made, it is left empty, so that they do not
 * ask again.
 *
 * <p>Windows gets none. Java looks up the full path of each jar for each class, which can take
 * minutes there.
 */
final class ClassArchive {
  static final String COMMAND = "prepare";

  private static final String ARCHIVE = "discern.archive";
  private static final String JARS = "discern.archive.jars";
  private static final Path NICE = Path.of("/usr/bin/nice");

  /** The exit statuses after SIGHUP, SIGINT and SIGTERM. The next command tries again. */
  private static final Set<Integer> INTERRUPTED = Set.of(129, 130, 143);

  private static final String SIMULATED =
      """
      data: {simulate: rhythms, seconds: 0.5, epochs: 36, subjects: 2}
      protocol: {type: learning-curve, order: random, train-sizes: [12, 24], repetitions: 2}
      pipelines:
        plain: [{band-pass: [8, 30]}, csp, lda]
        shrunk: [{bin-means: 20}, shrinkage-lda]
        tangent: [covariances, tangent-space, logistic-regression]
      """;
  private static final String RECORDED =
      """
      data: {files: table.csv, label: y}
      protocol: {type: k-fold}
      pipelines: {plain: [lda]}
      predictions: true
      """;

  private ClassArchive() {}

  /** Leaves a process behind that makes the archive, if that is missing and no other makes it. */
  static void prepareAfterExit() {
    if (System.getProperty(ARCHIVE) != null) {
      Runtime.getRuntime().addShutdownHook(new Thread(ClassArchive::prepareInBackground));
    }
  }

  private static void prepareInBackground() {
    Path archive = Path.of(System.getProperty(ARCHIVE));
    try (FileChannel lock = lockOf(archive)) {
      if (lock.tryLock() != null && !Files.exists(archive)) {
        ProcessBuilder maker =
            java(
                Objects.requireNonNull(archive.getParent()),
                "-D" + ARCHIVE + "=" + archive,
                "-D" + JARS + "=" + System.getProperty(JARS),
                Main.class.getName(),
                COMMAND);
        if (Files.isExecutable(NICE)) {
          maker.command().add(0, NICE.toString());
        }
        maker.start();
      }
    } catch (IOException e) {
      // Without an archive, discern only starts slower.
    }
  }

  /** Makes the archive if it is missing, or waits for the process that is making it. */
  static void prepare() {
    if (System.getProperty(ARCHIVE) == null) {
      return;
    }
    Path archive = Path.of(System.getProperty(ARCHIVE));
    Path scratch = archive.resolveSibling("classes-scratch");
    try (FileChannel lock = lockOf(archive)) {
      lock.lock();
      if (!Files.exists(archive)) {
        FileUtil.fullyDelete(scratch.toFile());
        Path made = make(Files.createDirectory(scratch));
        Files.move(made, archive, StandardCopyOption.ATOMIC_MOVE);
        FileUtil.fullyDelete(scratch.toFile());
      }
    } catch (IOException | InterruptedException e) {
      System.err.println("discern: cannot make " + archive + " (" + e + ").");
      System.exit(1);
    }
  }

  private static FileChannel lockOf(Path archive) throws IOException {
    return FileChannel.open(
        archive.resolveSibling("classes.lock"),
        StandardOpenOption.CREATE,
        StandardOpenOption.WRITE);
  }

  private static Path make(Path scratch) throws IOException, InterruptedException {
    Path list = scratch.resolve("list");
    Path archive = scratch.resolve("archive");
    boolean made =
        succeeds(
                scratch,
                "-XX:TieredStopAtLevel=1",
                "-XX:DumpLoadedClassList=" + list,
                ClassArchive.class.getName(),
                scratch.toString())
            && succeeds(
                scratch,
                "-Xshare:dump",
                // Only this collector archives the objects that every start makes.
                "-XX:-UseParallelGC",
                "-XX:+UseG1GC",
                "-XX:SharedClassListFile=" + list,
                "-XX:SharedArchiveFile=" + archive);
    return made ? archive : Files.createFile(scratch.resolve("empty"));
  }

  private static boolean succeeds(Path folder, String... more)
      throws IOException, InterruptedException {
    int status = java(folder, more).start().waitFor();
    if (INTERRUPTED.contains(status)) {
      throw new InterruptedException("Java was stopped");
    }
    return status == 0;
  }

  /** This Java with the options and jars of every start, and none that the user has added. */
  private static ProcessBuilder java(Path folder, String... more) {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .takeWhile(word -> !word.startsWith("-D" + ARCHIVE))
        .forEach(words::add);
    words.addAll(List.of("-cp", System.getProperty(JARS)));
    words.addAll(List.of(more));
    return new ProcessBuilder(words)
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD);
  }

  /** Does in a folder what users commonly do, so that Java can list the classes for that. */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    Files.writeString(
        folder.resolve("table.csv"),
        IntStream.range(0, 60)
            .mapToObj(row -> Math.sin(row) + "," + Math.cos(row * row) + "," + row % 2 + "\n")
            .collect(Collectors.joining("", "a,b,y\n", "")));
    String simulated = Files.writeString(folder.resolve("simulated.yaml"), SIMULATED).toString();
    String recorded = Files.writeString(folder.resolve("recorded.yaml"), RECORDED).toString();
    String out = "--out=file:" + folder.toUri().getPath();
    Main.main(new String[] {"run", simulated, out + "simulated"});
    PrintWriter none = new PrintWriter(Writer.nullWriter());
    Main.execute(none, none, "epochs", simulated, out + "epochs.npz");
    Main.execute(none, none, "run", recorded, out + "table");
    Main.execute(none, none, "run", recorded, out + "table");
    Main.execute(
        none,
        none,
        "run",
        recorded,
        out + "arrays",
        "--set=data={files: epochs.npz, signal: X, label: y, axes: [epoch, channel, time]}");
  }
}
