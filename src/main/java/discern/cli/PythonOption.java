package discern.cli;

import discern.config.ForeignCode;
import discern.config.Node;
import discern.config.Place;
import discern.io.Location;
import discern.io.Storage;
import discern.study.StudyFile;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;
import org.jspecify.annotations.Nullable;

/**
 * The option {@code --python}: lets studies run their Python code with that interpreter, and ends
 * its processes when closed.
 */
final class PythonOption implements AutoCloseable {
  private final @Nullable String interpreter;
  private final List<ForeignCode> allowed = new ArrayList<>();
  private @Nullable List<String> commands;
  private @Nullable Path unpacked;

  PythonOption(@Nullable String interpreter) {
    this.interpreter = interpreter;
  }

  /** The study, with the consent to run its Python if that was given. */
  StudyFile allow(StudyFile file, List<Location> elsewhere) {
    if (interpreter == null) {
      return file;
    }
    if (commands == null) {
      commands = commands(interpreter, file.folder().storage());
    }
    StudyFile with = file.withPython(commands, elsewhere);
    allowed.add(Objects.requireNonNull(with.code()));
    return with;
  }

  /** What runs Python for a file that is no study, if that was allowed. */
  Optional<ForeignCode> allowFor(Location file) {
    StudyFile empty =
        new StudyFile(new Node.Mapping(List.of(), new Place(file.name(), 0)), file.parent());
    return Optional.ofNullable(allow(empty, List.of()).code());
  }

  /**
   * Executors find a relative path among what {@code --archives} has unpacked in their own folder.
   * A driver in client mode has no such folder, and needs an interpreter before Spark starts.
   */
  private List<String> commands(String given, Storage storage) {
    File file = new File(given);
    if (file.isAbsolute() || file.getParent() == null) {
      return List.of(given);
    }
    if (file.exists()) {
      return List.of(given, file.getAbsolutePath());
    }
    Optional<String> own =
        Optional.ofNullable(
            System.getProperty(
                "spark.pyspark.driver.python", System.getenv("PYSPARK_DRIVER_PYTHON")));
    // Without spark-submit, that variable often names Jupyter, and the path is a slip of the pen.
    return Stream.concat(
            Stream.of(given),
            fromArchive(file.toPath().normalize(), storage)
                .or(() -> own.filter(python -> SparkSessions.isSubmitted()))
                .stream())
        .toList();
  }

  private Optional<String> fromArchive(Path path, Storage storage) {
    String alias = path.getName(0).toString();
    return Stream.of("spark.archives", "spark.yarn.dist.archives")
        .flatMap(key -> Arrays.stream(System.getProperty(key, "").split(",", -1)))
        .filter(url -> url.endsWith("#" + alias) || url.endsWith("/" + alias))
        .findFirst()
        .map(
            url ->
                unpack(storage.locate(StudyOptions.decoded(url.replaceAll("#[^#]*$", ""))), alias)
                    .resolve(path)
                    .toString());
  }

  private Path unpack(Location archive, String alias) {
    try {
      Path folder = Files.createTempDirectory("discern-python-");
      unpacked = folder;
      Path copy = Files.createDirectory(folder.resolve(alias + ".packed")).resolve(archive.name());
      try (InputStream in = archive.open()) {
        Files.copy(in, copy);
      }
      File target = folder.resolve(alias).toFile();
      if (archive.name().endsWith(".zip")) {
        FileUtil.unZip(copy.toFile(), target);
      } else {
        FileUtil.unTar(copy.toFile(), target);
      }
      Files.delete(copy);
      return folder;
    } catch (IOException e) {
      throw archive.failure(e);
    }
  }

  @Override
  public void close() {
    allowed.forEach(ForeignCode::close);
    if (unpacked != null) {
      FileUtil.fullyDelete(unpacked.toFile());
    }
  }
}
