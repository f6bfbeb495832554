package discern.predict.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.predict.Model;
import discern.predict.Prediction;
import discern.testing.BuiltInPipelines;
import discern.testing.Fixtures;
import discern.testing.Oddball;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ModelFileTest {
  @TempDir Path folder;

  static List<String> pipelines() {
    return BuiltInPipelines.all();
  }

  static List<Path> released() throws IOException {
    try (Stream<Path> files = Files.walk(ReleasedModels.FOLDER)) {
      return files.filter(file -> file.toString().endsWith(".model")).sorted().toList();
    }
  }

  private Path written(FittedModel model) {
    Path file = folder.resolve("a.model");
    ModelFile.write(model, ReleasedModels.locate(file));
    return file;
  }

  private static Map<String, byte[]> entries(Path file) throws IOException {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(file))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        entries.put(entry.getName(), zip.readAllBytes());
      }
    }
    return entries;
  }

  private Path packed(Map<String, byte[]> entries) throws IOException {
    Path file = folder.resolve("b.model");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return file;
  }

  private static void assertRefused(Path file, String... parts) {
    assertThatThrownBy(() -> ReleasedModels.load(file))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file.getFileName() + ": ")
        .hasMessageContainingAll(parts);
  }

  @ParameterizedTest
  @MethodSource("pipelines")
  void everyBuiltInPipelineScoresToTheBitAfterSaving(String pipeline) throws IOException {
    FittedModel model = ReleasedModels.fit(pipeline, 3);
    Path file = written(model);
    assertThat(ReleasedModels.scores(ReleasedModels.load(file)))
        .isEqualTo(ReleasedModels.scores(model));
    assertThat(entries(file).keySet()).allMatch(name -> name.matches(".*\\.(json|npy)"));
  }

  @ParameterizedTest
  @MethodSource("released")
  void aReleasedModelScoresAsItDid(Path file) throws IOException {
    if (file.endsWith("python.model")) {
      // test_models.py checks its scores.
      assertRefused(file, "holds Python code", "--python");
      return;
    }
    FittedModel model = ReleasedModels.load(file);
    assertThat(model.warnings()).isEmpty();
    assertThat(ModelText.lines(model.description())).anyMatch(line -> line.startsWith("classes:"));
    Fixtures.assertClose(
        ReleasedModels.scores(model),
        Files.readAllLines(ReleasedModels.scoresOf(file)).stream()
            .mapToDouble(Double::parseDouble)
            .toArray(),
        1e-9);
  }

  @Test
  void aReleasedModelReadsARecordingAsItDid() throws IOException {
    Path model = ReleasedModels.FOLDER.resolve("1/recording.model");
    Path recording = Oddball.of(11, 30, 2).write(folder.resolve("tomorrow.csv"));
    Fixtures.assertClose(
        Model.load(model).predict(recording).predictions().stream()
            .mapToDouble(Prediction::score)
            .toArray(),
        Files.readAllLines(model.resolveSibling("recording.predicted")).stream()
            .mapToDouble(Double::parseDouble)
            .toArray(),
        1e-9);
  }

  @Test
  void everyKindOfValueIsInAReleasedModel() throws IOException {
    StringBuilder rules = new StringBuilder();
    for (Path file : released()) {
      rules.append(new String(entries(file).get("rule.json"), StandardCharsets.UTF_8));
    }
    assertThat(StoredKinds.builtIn())
        .as("run ReleasedModels")
        .allMatch(kind -> rules.indexOf("\"kind\" : \"" + kind + "\"") >= 0);
  }

  @Test
  void aFileCannotNameAClassThatHasNotOptedIn() throws IOException {
    Map<String, byte[]> entries = entries(written(ReleasedModels.fit("[{bin-means: 4}, lda]", 2)));
    String rule = new String(entries.get("rule.json"), StandardCharsets.UTF_8);
    Map<String, String> kinds =
        Map.of(
            "class java.lang.ProcessBuilder",
            "Saveable",
            "class discern.model.LinearRule",
            "Saveable",
            "deep-net",
            "newer discern",
            "log",
            "wrong kind");
    for (Map.Entry<String, String> kind : kinds.entrySet()) {
      entries.put(
          "rule.json",
          rule.replace("\"linear\"", '"' + kind.getKey() + '"').getBytes(StandardCharsets.UTF_8));
      assertRefused(packed(entries), kind.getValue());
    }
  }

  @Test
  void aNewerAnIncompleteAndAnOversizeFileAreRefused() throws IOException {
    Map<String, byte[]> entries = entries(written(ReleasedModels.fit("[{bin-means: 4}, lda]", 2)));
    assertThat(ReleasedModels.load(packed(entries)).warnings()).as("packed anew").isEmpty();
    for (String name : entries.keySet()) {
      Map<String, byte[]> fewer = new LinkedHashMap<>(entries);
      fewer.remove(name);
      assertRefused(packed(fewer), "damaged");
    }
    Map<String, byte[]> changed = new LinkedHashMap<>(entries);
    changed.put("fitted.rule.weights.npy", entries.get("fitted.check.scores.npy"));
    assertRefused(packed(changed), "damaged");
    changed.put("model.json", "{\"format_version\": 2}".getBytes(StandardCharsets.UTF_8));
    assertRefused(packed(changed), "format version 2", "newer discern");
    changed.put("model.json", "[".repeat(100_000).getBytes(StandardCharsets.UTF_8));
    assertRefused(packed(changed), "not JSON");
    entries.put("bomb.npy", new byte[50 << 20]);
    assertRefused(packed(entries), "would unpack to 50 MB");
    Path huge = folder.resolve("huge.model");
    try (RandomAccessFile sparse = new RandomAccessFile(huge.toFile(), "rw")) {
      sparse.setLength(3L << 29);
    }
    assertRefused(huge, "limit of 1 GB");
    assertRefused(Files.writeString(folder.resolve("text.model"), "a,b"), "not a model file");
    assertRefused(folder.resolve("absent.model"), "no such file");
  }

  @Test
  void aDamagedFileIsRefusedOrScoresAsBefore() throws IOException {
    FittedModel model = ReleasedModels.fit("[{bin-means: 4}, csp, qda]", 2);
    byte[] whole = Files.readAllBytes(written(model));
    Random random = new Random(1);
    Path file = folder.resolve("c.model");
    int refused = 0;
    for (int trial = 0; trial < 200; trial++) {
      byte[] bytes =
          trial % 4 == 0
              ? Arrays.copyOf(
                  whole, whole.length - 1 - random.nextInt(trial % 8 == 0 ? 30 : whole.length))
              : whole.clone();
      if (bytes.length == whole.length) {
        bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      }
      Files.write(file, bytes);
      try {
        assertThat(ReleasedModels.scores(ReleasedModels.load(file)))
            .isEqualTo(ReleasedModels.scores(model));
      } catch (InputException refusal) {
        assertThat(refusal).hasMessageStartingWith("c.model: ");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(140);
  }
}
