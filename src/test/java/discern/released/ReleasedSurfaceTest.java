package discern.released;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands, flags and study keys of each release, as {@code release.py} recorded them. */
@ParameterizedClass
@ValueSource(strings = {"released", "released/0.2.0"})
class ReleasedSurfaceTest {
  @Parameter String release;

  private record Key(String value, String fallback) {}

  private String recorded(String name) throws IOException {
    return Files.readString(Path.of("src/test/resources", release, name));
  }

  @Test
  void aCommandKeepsItsFlags() throws IOException {
    assertThat(recorded("commands.txt").lines().map(line -> List.of(line.split(" "))))
        .isNotEmpty()
        .allSatisfy(
            words ->
                assertThat(Cli.run(words.get(0), "--help").succeeded().out().split("[^\\w-]+"))
                    .containsAll(words));
  }

  @Test
  void aKeyKeepsItsDefaultAndItsChoices() throws IOException {
    Map<String, Key> released = keys(recorded("keys.txt"));
    Map<String, Key> now = keys(Cli.run("keys").succeeded().out());
    assertThat(released).hasSizeGreaterThan(200);
    assertThat(now.keySet()).containsAll(released.keySet());
    released.forEach(
        (name, before) -> {
          if (!before.fallback().equals("required")) {
            assertThat(now.get(name).fallback()).as(name).isEqualTo(before.fallback());
          }
          if (before.value().matches("[\\w-]+( or [\\w-]+)+")) {
            assertThat(now.get(name).value().split("[^\\w-]+"))
                .as(name)
                .contains(before.value().split(" or "));
          }
        });
    assertThat(now.keySet())
        .filteredOn(name -> now.get(name).fallback().equals("required"))
        .filteredOn(name -> released.containsKey(name.substring(0, name.lastIndexOf('/'))))
        .as("a released method requires no new key")
        .isSubsetOf(released.keySet());
  }

  /** Each method, as "section/name", and each of its keys, as "section/name/key". */
  private static Map<String, Key> keys(String reference) {
    Map<String, Key> keys = new LinkedHashMap<>();
    String section = "";
    String method = "";
    for (String line : reference.lines().toList()) {
      if (line.startsWith("## ")) {
        section = line.substring(3);
      } else if (line.startsWith("### ")) {
        method = section + "/" + line.substring(4);
        keys.put(method, new Key("", ""));
      } else if (line.startsWith("| `")) {
        String[] cells = line.split("(?<!\\\\)\\|", -1);
        keys.put(method + "/" + cells[1].strip(), new Key(cells[2].strip(), cells[3].strip()));
      }
    }
    return keys;
  }
}
