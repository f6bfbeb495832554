package discern.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileUtil;

/**
 * Makes the archive of classes (Java's class-data sharing) that takes seconds off every start. The
 * launchers and the Python package ask for it with {@code prepare ARCHIVE}. If it cannot be made,
 * it is left empty, so that they do not ask again.
 *
 * <p>Windows gets none. Java looks up the full path of each jar for each class, which can take
 * minutes there.
 */
final class ClassArchive {
  static final String COMMAND = "prepare";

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

  /**
   * Of several processes that ask at once, one makes the archive. The others go on without it,
   * since on a busy machine the wait would cost far more than the archive saves.
   */
  static void prepare(Path archive) {
    Path scratch = archive.resolveSibling("classes-scratch");
    try (FileChannel lock =
        FileChannel.open(
            archive.resolveSibling("classes.lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      if (lock.tryLock() != null && !Files.exists(archive)) {
        System.err.println("Preparing a faster start; this happens once.");
        FileUtil.fullyDelete(scratch.toFile());
        Path made = make(Files.createDirectories(scratch));
        Files.move(made, archive, StandardCopyOption.ATOMIC_MOVE);
        FileUtil.fullyDelete(scratch.toFile());
      }
    } catch (IOException | InterruptedException e) {
      // Without an archive, discern only starts slower.
    }
  }

  private static Path make(Path scratch) throws IOException, InterruptedException {
    Path list = scratch.resolve("list");
    Path archive = scratch.resolve("archive");
    boolean made =
        java(
                scratch,
                "-XX:TieredStopAtLevel=1",
                "-XX:DumpLoadedClassList=" + list,
                ClassArchive.class.getName(),
                scratch.toString())
            && java(
                scratch,
                "-Xshare:dump",
                // Only this collector archives the objects that every start makes.
                "-XX:-UseParallelGC",
                "-XX:+UseG1GC",
                "-XX:SharedClassListFile=" + list,
                "-XX:SharedArchiveFile=" + archive);
    return made ? archive : Files.createFile(scratch.resolve("empty"));
  }

  /** Runs this Java with this process's options. They are too long for a command on Windows. */
  private static boolean java(Path scratch, String... more)
      throws IOException, InterruptedException {
    List<String> words = new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
    words.addAll(List.of("-cp", System.getProperty("java.class.path")));
    words.addAll(List.of(more));
    Path file = scratch.resolve("arguments");
    Files.write(
        file,
        words.stream().map(word -> '"' + word.replaceAll("[\\\\\"]", "\\\\$0") + '"').toList(),
        Charset.forName(System.getProperty("native.encoding")));
    return new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(), "@" + file)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start()
            .waitFor()
        == 0;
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
    LibraryLogs.silence();
    PrintWriter none = new PrintWriter(Writer.nullWriter());
    Main.execute(none, none, "run", simulated, out + "simulated");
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
