package discern.predict.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import discern.config.ForeignCode;
import discern.config.InputException;
import discern.io.DataFile;
import discern.io.Location;
import discern.io.array.NpzWriter;
import discern.io.internal.zip.ZipArchive;
import discern.linalg.Matrix;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A model as one file: a ZIP archive of {@code model.json}, {@code rule.json} and an .npy file for
 * each array. docs/models.md describes the format, which every later release must read.
 */
public final class ModelFile {
  static final int FORMAT_VERSION = 1;

  private static final String VERSION = "format_version";
  private static final String DESCRIPTION = "model.json";
  private static final String VALUES = "rule.json";
  private static final String WHAT = "a model file";
  private static final long MOST_BYTES = 1L << 30;
  private static final long MOST_JSON_BYTES = 32L << 20;

  /** Fitted numbers hardly shrink when they are packed, but a ZIP bomb does. */
  private static final int MOST_PACKING = 100;

  /** Where the first entry's name starts in a ZIP file. */
  private static final int FIRST_NAME = 30;

  private static final ObjectMapper JSON = new ObjectMapper();

  private final DataFile file;
  private final ZipArchive archive;
  private final ModelDescription description;

  /** Reads all but the fitted values. Messages call the file {@code name}. */
  public ModelFile(Location location, String name) {
    this.file = new DataFile(location, name, Map.of(), new HashMap<>());
    if (location.exists() && location.length() > MOST_BYTES) {
      throw file.refuse(
          "at %d MB it is over the limit of 1 GB for a model.".formatted(location.length() >> 20));
    }
    if (location.exists() && !location.isFolder() && !start(location).startsWith("PK")) {
      throw file.refuse("this is not a model file, which 'discern fit' writes.");
    }
    byte[] bytes = file.bytes();
    this.archive = new ZipArchive(file, bytes, WHAT);
    double unpacked =
        archive.sizes().values().stream().mapToDouble(size -> Math.abs((double) size)).sum();
    if (unpacked > Math.min(MOST_BYTES, MOST_JSON_BYTES + (double) MOST_PACKING * bytes.length)) {
      throw file.refuse(
          "it would unpack to %d MB, too large for a model of its size."
              .formatted(Math.round(unpacked / (1 << 20))));
    }
    JsonNode json = json(DESCRIPTION);
    if (!json.path(VERSION).isIntegralNumber() || json.path(VERSION).asLong() < 1) {
      throw file.refuse("damaged: " + DESCRIPTION + " has no " + VERSION + ".");
    }
    if (json.path(VERSION).asLong() > FORMAT_VERSION) {
      throw file.refuse(
          "this model has format version %s, and this release reads up to %s. Use a newer discern."
              .formatted(json.path(VERSION), FORMAT_VERSION));
    }
    this.description = read(json, ModelDescription.class, "model", Optional.empty());
  }

  /** Whether a file is meant as a model, by its name or by how it starts. */
  public static boolean isOne(Location location) {
    return location.exists()
        && !location.isFolder()
        && (location.name().endsWith(".model") || startsAsOne(location));
  }

  private static boolean startsAsOne(Location location) {
    return start(location).startsWith(DESCRIPTION, FIRST_NAME);
  }

  private static String start(Location location) {
    try (InputStream in = location.open()) {
      return new String(
          in.readNBytes(FIRST_NAME + DESCRIPTION.length()), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw location.failure(e);
    }
  }

  public ModelDescription description() {
    return description;
  }

  /** The model, ready to score; {@code code} is the user's consent to run Python, if given. */
  public FittedModel load(Optional<ForeignCode> code) {
    FittedValues values = read(json(VALUES), FittedValues.class, "fitted", code);
    boolean same = file.parse(WHAT, () -> values.scoresAsBefore(description));
    String changed =
        ": a stored test epoch no longer gets the score that it had when the model was fitted. The code of one of its methods, or a library that it uses, has changed. Fit it again.";
    return new FittedModel(
        file.path(), description, values, code, same ? List.of() : List.of(file + changed));
  }

  private <T> T read(JsonNode json, Class<T> type, String path, Optional<ForeignCode> code) {
    return file.parse(
        WHAT, () -> type.cast(new ValueReader(file, archive, code).read(json, type, path)));
  }

  private JsonNode json(String name) {
    Long size = archive.sizes().get(name);
    if (size == null || size > MOST_JSON_BYTES) {
      throw file.refuse(
          "damaged, or not a model file: its "
              + name
              + (size == null ? " is missing." : " is too large."));
    }
    try {
      return JSON.readTree(archive.unpack(name));
    } catch (IOException | StackOverflowError notJson) {
      throw file.refuse("damaged: its " + name + " is not JSON.");
    }
  }

  /** Refuses to write over anything but an earlier model. */
  public static void requireReplaceable(Location target) {
    if (target.exists() && (target.isFolder() || (target.length() > 0 && !startsAsOne(target)))) {
      throw new InputException(
          target + ": this exists and is not a model, so it is not replaced. Name another file.");
    }
  }

  /** Writes a model, which appears whole or not at all. */
  public static void write(FittedModel model, Location target) {
    requireReplaceable(target);
    ValueWriter values = new ValueWriter();
    ObjectNode about = JSON.createObjectNode().put(VERSION, FORMAT_VERSION);
    JsonNode fitted;
    try {
      about.setAll((ObjectNode) values.write(model.description(), ModelDescription.class, "model"));
      fitted = values.write(model.values(), FittedValues.class, "fitted");
    } catch (InputException cause) {
      throw new InputException(
          "the pipeline '%s' cannot be saved: %s."
              .formatted(model.description().pipeline(), cause.getMessage()),
          cause);
    }
    WholeFile.write(
        target,
        staged -> {
          try (NpzWriter zip = new NpzWriter(staged.create())) {
            zip.file(DESCRIPTION, JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(about));
            zip.file(VALUES, JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(fitted));
            for (Map.Entry<String, Object> array : values.arrays().entrySet()) {
              write(zip, array.getKey(), array.getValue());
            }
          }
          if (staged.length() > MOST_BYTES) {
            throw new InputException(target + ": the model would be over the limit of 1 GB.");
          }
        });
  }

  private static void write(NpzWriter zip, String name, Object array) throws IOException {
    if (array instanceof Matrix matrix) {
      zip.begin(name, matrix.rows(), matrix.cols());
      zip.append(matrix.data());
    } else if (array instanceof double[] values) {
      zip.begin(name, values.length);
      zip.append(values);
    } else if (array instanceof byte[] bytes) {
      zip.file(name + ".bin", bytes);
    } else {
      zip.integers(
          name,
          array instanceof int[] values
              ? Arrays.stream(values).asLongStream().toArray()
              : (long[]) array);
    }
  }
}
