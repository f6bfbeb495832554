package discern.cli;

import discern.io.Location;
import discern.io.Storage;
import discern.study.Study;
import discern.study.StudyFile;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The arguments that name a study and change it. */
final class StudyOptions {
  @Parameters(index = "0", paramLabel = "STUDY", description = "The study file.")
  String path = "";

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where relative data paths start. Default: the study file's folder.")
  @Nullable String data;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Changes a key, such as protocol.repetitions=100; null removes one.")
  List<String> assignments = new ArrayList<>();

  @Option(names = "--attachment", hidden = true)
  @Nullable String attachment;

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  /** Reads and checks the study. */
  Study read(Storage storage) {
    return Study.of(file(storage));
  }

  /** The study as written, with the overrides applied. */
  StudyFile file(Storage storage) {
    StudyFile file = StudyFile.read(find(storage), path);
    List<Location> inputs = List.of();
    if (attachment != null) {
      PythonCaller added = PythonCaller.read(storage.local(attachment));
      file = added.applyTo(file);
      inputs = added.inputs(storage);
    }
    if (data != null) {
      file = file.withDataRoot(storage.locate(data));
    }
    for (String assignment : assignments) {
      file = file.set(assignment);
    }
    return Main.python(command).allow(file, inputs);
  }

  /**
   * The study file is looked for on this machine, then among spark-submit's {@code --files}, and
   * last on Hadoop's default file system.
   */
  private Location find(Storage storage) {
    Location local = storage.local(path);
    if (local.exists()) {
      return local;
    }
    // YARN and Kubernetes copy those files to the driver's folder; the standalone master does not.
    return Stream.of("spark.files", "spark.yarn.dist.files")
        .flatMap(key -> Arrays.stream(System.getProperty(key, "").split(",", -1)))
        .filter(url -> !url.isEmpty())
        .map(url -> storage.locate(decoded(url)))
        .filter(shipped -> shipped.name().equals(local.name()))
        .flatMap(shipped -> Stream.of(shipped, storage.local(shipped.name())))
        .filter(Location::exists)
        .findFirst()
        .orElseGet(() -> storage.locate(path));
  }

  static String decoded(String url) {
    try {
      return URLDecoder.decode(url.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return url;
    }
  }
}
