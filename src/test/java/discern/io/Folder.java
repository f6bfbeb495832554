package discern.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.Catalogue;
import discern.config.InputException;
import discern.config.Node;
import discern.config.Settings;
import discern.config.YamlReader;
import discern.data.Epochs;
import discern.data.internal.Caveat;
import discern.io.internal.inspect.Inspector;
import discern.study.internal.Defaults;
import discern.testing.Reference;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.FileUtils;

/** A folder of data files, read by data blocks. */
record Folder(Path path) implements AutoCloseable {
  private static final Catalogue CATALOGUE = Catalogue.load();
  static final Reference FORMATS = Reference.load("formats");

  /** For properties, which have no {@code @TempDir}; closing deletes it. */
  static Folder temporary() throws IOException {
    return new Folder(Files.createTempDirectory("discern"));
  }

  static Reference example(String name) {
    return FORMATS.list("cases").stream()
        .filter(c -> c.text("name").equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** The files of a case of {@code formats.py}, by name. */
  static Map<String, byte[]> files(Reference example) {
    Map<String, byte[]> files = new TreeMap<>();
    Reference packed = example.get("files");
    for (String name : (Iterable<String>) packed.json()::fieldNames) {
      byte[] bytes = Base64.getDecoder().decode(packed.text(name));
      try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
        files.put(name, in.readAllBytes());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return files;
  }

  Folder with(Reference example) {
    files(example).forEach(this::with);
    return this;
  }

  Folder with(String name, byte[] bytes) {
    try {
      Files.createDirectories(path.resolve(name).getParent());
      Files.write(path.resolve(name), bytes);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Folder with(String name, String text) {
    return with(name, text.getBytes(StandardCharsets.UTF_8));
  }

  Location location() {
    return Storage.fromEnvironment().local(path.toString());
  }

  Recordings recordings(String block) {
    return new Recordings(
        (Node.Mapping) YamlReader.file(block, "study.yaml"), CATALOGUE, location());
  }

  /** The first subject. */
  Loaded load(String block) {
    Recordings recordings = recordings(block);
    return recordings.read(recordings.subjects().get(0));
  }

  /**
   * The first subject, as a result folder of release 0.2.0 reads it. Only the current defaults may
   * tell of a change.
   */
  Loaded asSecondRelease(String block) {
    Recordings recordings =
        new Recordings(
            (Node.Mapping) YamlReader.file(block, "study.yaml"),
            CATALOGUE,
            location(),
            Defaults.SECOND_RELEASE.data());
    Loaded loaded = recordings.read(recordings.subjects().get(0));
    assertThat(loaded.caveats()).noneMatch(caveat -> caveat.since() == Caveat.Since.V0_3);
    assertThat(load(block).caveats()).anyMatch(caveat -> caveat.since() == Caveat.Since.V0_3);
    return loaded;
  }

  String inspect(String file) {
    return Inspector.of(location().child(file)).text();
  }

  Epochs epochs(String block) {
    return load(block).epochs();
  }

  void refuses(String block, String... parts) {
    assertThatThrownBy(() -> load(block))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(parts);
  }

  static Settings settings(String block) {
    return Settings.read(DataKeys.DECLARATION, YamlReader.file(block, "study.yaml"), CATALOGUE);
  }

  DataFile file(String name) {
    return new DataFile(location().child(name), name, Map.of(), new HashMap<>());
  }

  @Override
  public void close() throws IOException {
    FileUtils.deleteDirectory(path.toFile());
  }
}
