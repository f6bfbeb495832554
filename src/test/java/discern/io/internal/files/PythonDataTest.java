package discern.io.internal.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;

class PythonDataTest {
  private static final String STORED = "/results/_state/inputs/data-0f";

  @Test
  void storedFilesAreCalledByTheirArgumentAndTheUsersOwnByName() {
    Set<String> files = Set.of("1.npz", "11.npz", "$1-epo.fif", "/own/1.npz");
    String text = "11.npz repeats 1.npz and $1-epo.fif, but not /own/1.npz.";
    assertThat(PythonData.rewording(STORED, files).apply(text))
        .isEqualTo(
            "data (subject 11) repeats data (subject 1) and data (subject $1), but not /own/1.npz.");
    assertThat(PythonData.rewording("/own", files).apply(text)).isEqualTo(text);
    assertThat(PythonData.rewording(STORED, Set.of("1_raw.fif")).apply("1_raw.fif: flat."))
        .isEqualTo("data: flat.");
  }
}
