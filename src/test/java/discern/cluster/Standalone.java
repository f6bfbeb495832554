package discern.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** Spark's own master and two workers of one core each, on loopback. */
final class Standalone {
  private static final Pattern ADDRESS =
      Pattern.compile("master at (spark://127\\.0\\.0\\.1:\\d+)");

  private final Processes processes;
  private final Path home;
  private final Path folder;
  private final Map<String, String> environment;
  private final String url;
  private final List<Processes.Child> workers = new ArrayList<>();

  /** {@code home} is a Spark distribution, or a folder that has its {@code jars}. */
  Standalone(Processes processes, Path home, Path folder) throws IOException {
    this.processes = processes;
    this.home = home;
    this.folder = folder;
    this.environment =
        Map.of(
            "SPARK_HOME",
            home.toString(),
            "SPARK_SCALA_VERSION",
            "2.13",
            "JAVA_TOOL_OPTIONS",
            Processes.BRIEF);
    Processes.Child master = daemon("master.Master");
    master.runUntil(() -> ADDRESS.matcher(master.output()).find());
    this.url = ADDRESS.matcher(master.output()).results().findFirst().orElseThrow().group(1);
    for (String name : List.of("first", "second")) {
      workers.add(
          daemon(
              "worker.Worker",
              "--cores",
              1,
              "--memory",
              "4g",
              "--work-dir",
              folder.resolve(name),
              url));
    }
    workers.forEach(
        worker -> worker.runUntil(() -> worker.output().contains("Successfully registered")));
  }

  /** A Spark home made of the jars that the project is built against. */
  static Path homeOfBuild() throws IOException {
    Path jars = Path.of("target/spark-home/jars").toAbsolutePath();
    FileUtils.deleteDirectory(jars.toFile());
    Files.createDirectories(jars);
    List<String> all = Processes.sparkJars();
    for (int i = 0; i < all.size(); i++) {
      // Two libraries' jars can have the same name.
      Files.createSymbolicLink(jars.resolve(i + ".jar"), Path.of(all.get(i)));
    }
    return jars.getParent();
  }

  private Processes.Child daemon(String name, Object... args) throws IOException {
    return processes.start(
        environment,
        Processes.java(
            home.resolve("jars") + "/*",
            "-Dspark.master.rest.enabled=false",
            "org.apache.spark.deploy." + name,
            "--host",
            "127.0.0.1",
            "--port",
            "0",
            "--webui-port",
            "0"),
        args);
  }

  /** Submits the jar with the shipped properties, cut down to these small workers. */
  Processes.Child submit(String deployMode, Path study, Path out) throws IOException {
    Path script = home.resolve("bin/spark-submit");
    return processes.start(
        environment,
        Files.exists(script)
            ? List.of(script.toString())
            : Processes.java(home.resolve("jars") + "/*", "org.apache.spark.deploy.SparkSubmit"),
        "--properties-file",
        Path.of("conf/standalone.properties").toAbsolutePath(),
        "--master",
        url,
        "--deploy-mode",
        deployMode,
        "--executor-memory",
        "1g",
        "--driver-memory",
        "1g",
        "--conf",
        "spark.ui.enabled=false",
        Processes.JAR,
        "run",
        study,
        "--out",
        out);
  }

  /** The executors that the workers are running now. */
  List<ProcessHandle> executors() {
    return workers.stream().flatMap(worker -> worker.process().children()).toList();
  }

  /** All that the drivers have printed which ran on the workers. */
  String driverLogs() throws IOException {
    StringBuilder text = new StringBuilder();
    try (Stream<Path> files = Files.walk(folder, 3)) {
      for (Path file :
          files.filter(f -> f.toString().matches(".*driver-[\\d-]+.std(out|err)")).toList()) {
        text.append(Files.readString(file));
      }
    }
    return text.toString();
  }

  String workerLogs() {
    return workers.stream().map(Processes.Child::output).collect(Collectors.joining());
  }
}
