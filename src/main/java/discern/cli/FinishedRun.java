package discern.cli;

import discern.config.Catalogue;
import discern.config.InputException;
import discern.config.Node;
import discern.io.DataKeys;
import discern.io.Location;
import discern.io.internal.files.FileListing;
import discern.io.parquet.TableReader;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import discern.results.Tables;
import discern.results.VersionedJson;
import discern.results.state.Fingerprint;
import discern.results.state.Upkeep;
import discern.study.Study;
import discern.study.StudyKeys;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/**
 * The note that a finished run leaves in its folder, so that the same command can end without
 * Spark. It holds only while the study, the user's code, discern itself, and every byte of the data
 * and the results are as they were. Any doubt leads to a full run.
 */
final class FinishedRun {
  private static final String NOTE = "_state/finished.json";

  /** The inputs are hashed as data and code, and the others hold nothing that counts. */
  private static final List<String> PASSED_OVER =
      List.of(NOTE, "_state/inputs", "_state/set-aside", "_state/claims", "_staging");

  private static final String BUILD = build();

  private final Study study;
  private final ResultFolder folder;
  private final Optional<String> asked;

  /**
   * What a run prints, apart from its progress.
   *
   * @param rows the number of stored rows
   */
  record Printed(List<String> warnings, String summary, long rows, String remarks) {}

  /**
   * The contents of the note.
   *
   * @param asked a fingerprint of all that is known before a file is read
   * @param seal a fingerprint of the data, the results and what was printed
   */
  record Note(int formatVersion, String asked, List<String> data, Printed printed, String seal) {}

  /** Looks at the study's files now, so that one added during the run counts as a change. */
  FinishedRun(Study study, Location out) {
    this.study = study;
    this.folder = new ResultFolder(out);
    boolean applies =
        isLocal(out) && isLocal(study.file().dataRoot()) && !SparkSessions.isInCluster();
    this.asked = applies ? describe(study) : Optional.empty();
  }

  /** What the last run printed, if running again would change nothing. */
  Optional<Printed> recall() {
    Location file = folder.root().child(NOTE);
    try {
      if (asked.isEmpty() || !file.exists() || !folder.state("claims").list().isEmpty()) {
        return Optional.empty();
      }
      return VersionedJson.readIfWhole(file, Note.class)
          .filter(note -> asked.get().equals(note.asked()) && note.data() != null)
          .filter(
              note ->
                  seal(
                          checksums(
                              study.file().dataRoot(), note.data().stream(), Location::checksum),
                          note.printed())
                      .equals(note.seal()))
          .map(Note::printed);
    } catch (InputException | UncheckedIOException leftToTheRun) {
      return Optional.empty();
    }
  }

  /**
   * Writes the note, while the run still holds the folder.
   *
   * @param data the checksums of the data files as the run read them, by path
   */
  void remember(Map<String, String> data, Printed printed) {
    if (asked.isEmpty()
        || !data.keySet().stream().map(study.file().dataRoot()::resolve).allMatch(f -> isLocal(f))
        || (!printed.warnings().isEmpty() && tellsOfRepairs())) {
      return;
    }
    try {
      Note note =
          new Note(
              RunRecord.FORMAT_VERSION,
              asked.get(),
              List.copyOf(data.keySet()),
              printed,
              seal(data, printed));
      folder.replaceFile(NOTE, VersionedJson.text(note));
    } catch (UncheckedIOException e) {
      // The results are whole without it.
    }
  }

  /** Such a warning is about this run alone, and the next one takes it out of the report. */
  private boolean tellsOfRepairs() {
    Set<Object> codes = new HashSet<>();
    for (Location file : folder.files(Tables.WARNINGS)) {
      TableReader.forEachRow(file, List.of("code"), codes::addAll);
    }
    return Stream.of(Upkeep.values()).map(Upkeep::code).anyMatch(codes::contains);
  }

  private static Optional<String> describe(Study study) {
    Catalogue catalogue = study.cell(0).settings().catalogue();
    List<Object> parts = new ArrayList<>();
    parts.add(List.of(BUILD, study.name(), study.file().text()));
    parts.add(List.of(study.file().dataRoot(), study.file().folder()));
    parts.add(List.of(catalogue.userCode(), catalogue.environment()));
    try {
      study.cells().stream()
          .map(cell -> cell.settings().get(StudyKeys.DATA))
          .flatMap(data -> Stream.concat(Stream.of(data), data.get(DataKeys.TEST.name()).stream()))
          .flatMap(
              block ->
                  block instanceof Node.Mapping keys
                      ? keys.get(DataKeys.FILES.name()).stream()
                      : Stream.empty())
          .map(Node::text)
          .distinct()
          .forEach(pattern -> parts.add(FileListing.of(study.file().dataRoot(), pattern)));
    } catch (InputException | UncheckedIOException leftToTheRun) {
      return Optional.empty();
    }
    return Optional.of(Fingerprint.of(parts.toString()));
  }

  private String seal(Map<String, String> data, Printed printed) {
    Path root = Path.of(folder.root().toString());
    try (Stream<Path> all = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
      Stream<String> results =
          all.filter(Files::isRegularFile)
              .map(root::relativize)
              .filter(path -> PASSED_OVER.stream().noneMatch(path::startsWith))
              .map(path -> path.toString().replace('\\', '/'));
      return Fingerprint.of(
          List.of(
                  new TreeMap<>(data),
                  checksums(folder.root(), results, FinishedRun::crc),
                  String.valueOf(printed))
              .toString());
    } catch (IOException e) {
      throw folder.root().failure(e);
    }
  }

  private static Map<String, String> checksums(
      Location root, Stream<String> paths, Function<Location, String> checksum) {
    return new TreeMap<>(
        paths.toList().parallelStream()
            .collect(Collectors.toMap(path -> path, path -> checksum.apply(root.resolve(path)))));
  }

  /** This finds damage to a result, and a JVM that has just started is slow at SHA-256. */
  private static String crc(Location file) {
    try (CheckedInputStream in = new CheckedInputStream(file.open(), new CRC32())) {
      return in.transferTo(OutputStream.nullOutputStream()) + " " + in.getChecksum().getValue();
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  private static boolean isLocal(Location location) {
    return "file".equals(location.uri().getScheme());
  }

  /** The size and time of discern's jar, or of each of its classes. */
  private static String build() {
    try (Stream<Path> files =
        Files.walk(
            Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
      return Fingerprint.of(
          files
              .map(Path::toFile)
              .map(f -> f.length() + " " + f.lastModified())
              .toList()
              .toString());
    } catch (IOException | URISyntaxException unknown) {
      return UUID.randomUUID().toString();
    }
  }
}
