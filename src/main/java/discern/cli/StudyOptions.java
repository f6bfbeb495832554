package discern.cli;

import discern.io.Location;
import discern.io.Storage;
import discern.study.Study;
import discern.study.StudyFile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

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

  /** Reads and checks the study. Its file is looked for on this machine first. */
  Study read(Storage storage) {
    Location local = storage.local(path);
    StudyFile file = StudyFile.read(local.exists() ? local : storage.locate(path), path);
    if (data != null) {
      file = file.withDataRoot(storage.locate(data));
    }
    for (String assignment : assignments) {
      file = file.set(assignment);
    }
    return Study.of(file);
  }
}
