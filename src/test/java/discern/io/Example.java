package discern.io;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Reference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A case of {@code formats.py} in a folder, whose files a test may alter. */
record Example(Folder folder, Map<String, byte[]> files, String block) {
  static Example in(Path path, String name) {
    Reference example = Folder.example(name);
    return new Example(
        new Folder(path.resolve(name)).with(example), Folder.files(example), example.text("data"));
  }

  byte[] bytes(String file) {
    return Objects.requireNonNull(files.get(file));
  }

  /** Replaces text within a file's bytes. */
  Example edited(String file, String old, String replacement) {
    String content = new String(bytes(file), StandardCharsets.ISO_8859_1);
    assertThat(content).contains(old);
    folder.with(file, content.replace(old, replacement).getBytes(StandardCharsets.ISO_8859_1));
    return this;
  }

  /** With further keys in its block. */
  Example plus(String keys) {
    return new Example(folder, files, "{" + keys + ", " + block.substring(1));
  }

  Example replacing(String old, String replacement) {
    assertThat(block).contains(old);
    return new Example(folder, files, block.replace(old, replacement));
  }

  Loaded load() {
    return folder.load(block);
  }

  double[] values() {
    return load().epochs().features().data();
  }

  /** Each warning but that of channels left out, as its code, a colon and its message. */
  List<String> warnings() {
    return load().caveats().stream()
        .filter(caveat -> !caveat.code().equals("not-eeg"))
        .map(caveat -> caveat.code() + ": " + caveat.message())
        .toList();
  }

  void refuses(String... parts) {
    folder.refuses(block, parts);
  }

  String inspect(String file) {
    return folder.inspect(file);
  }
}
