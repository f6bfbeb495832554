package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.io.Location;
import discern.io.Storage;
import discern.model.internal.ClassPowers;
import discern.testing.Fixtures;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedFilesTest {
  private static final List<ClassPowers> SUMS =
      List.of(ClassPowers.of(Fixtures.normal(30, 4, 1), 3));

  @TempDir Path folder;

  private SharedFiles files(String scheme) {
    Configuration settings = new Configuration(false);
    settings.set("fs.faulty.impl", FaultyStore.class.getName());
    Storage storage = Storage.of(settings);
    Location root = storage.locate(scheme + "://" + folder.toUri().getPath());
    root.child("claim").write(new byte[0]);
    return new SharedFiles(root.child("shared"), root.child("claim"));
  }

  @AfterEach
  void mend() {
    FaultyStore.mend();
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "faulty"})
  void aValueComesBackBitForBitUnderItsOwnKey(String scheme) {
    SharedFiles files = files(scheme);
    files.write(List.of("../a", 1), SUMS);
    assertThat(files.read(List.of("../a", 1)).orElseThrow())
        .usingRecursiveComparison()
        .isEqualTo(SUMS);
    assertThat(files.read(List.of("../a", 2))).isEmpty();
  }

  @Test
  void aFileThatIsCutShortOrChangedAnywhereCountsAsMissing() {
    SharedFiles files = files("file");
    files.write("key", SUMS);
    Location file = files.folder().list().get(0);
    byte[] whole = file.readAll();
    for (int at = 0; at < whole.length; at++) {
      file.write(Arrays.copyOf(whole, at));
      assertThat(files.read("key")).isEmpty();
      byte[] changed = whole.clone();
      changed[at] ^= (byte) (1 << at % 7);
      file.write(changed);
      // The length of the last block says nothing about the value.
      assertThat(files.read("key").isEmpty() || at == whole.length - Long.BYTES - 1).isTrue();
    }
  }

  @Test
  void noForeignClassIsRead() {
    SharedFiles files = files("file");
    files.write("key", URI.create("a"));
    assertThat(files.read("key")).isEmpty();
  }

  @Test
  void nothingIsLeftByAFullDiskOrWrittenWithoutTheClaim() {
    SharedFiles files = files("faulty");
    FaultyStore.fillAfter(100);
    assertThatThrownBy(() -> files.write("key", SUMS)).isInstanceOf(UncheckedIOException.class);
    FaultyStore.mend();
    files.claim().delete();
    files.write("key", SUMS);
    assertThat(files.folder().list()).isEmpty();
  }
}
