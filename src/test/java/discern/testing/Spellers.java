package discern.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The made flashes of {@code spellers.py}: three subjects, 3 × 2 codes, some idle or rejected. */
public final class Spellers {
  public static final Reference REFERENCE = Reference.load("spellers");
  public static final String SPELLER =
      "speller: {code: code, selection: selection, sets: [[1, 2, 3], [4, 5]], seconds-per-flash: 0.25, pause: 3}";
  public static final String CURVE = "type: learning-curve, train-sizes: [12, 90]";

  private Spellers() {}

  /** Writes the subjects' files, and returns a study of them. */
  public static String study(Path folder, String protocol) {
    try {
      Files.createDirectories(folder);
      for (String subject : List.of("1", "2", "3")) {
        Files.writeString(folder.resolve(subject + ".csv"), REFERENCE.get("files").text(subject));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "data: {files: '{subject}.csv', label: y, channels: [a, b], reject: {absolute: 20}, "
        + SPELLER
        + "}\nprotocol: {"
        + protocol
        + "}\npipelines: {p: [lda]}\n";
  }
}
