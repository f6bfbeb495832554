package discern.results.state;

import discern.api.Internal;
import discern.data.RandomKey;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;

/** Short hashes of texts, for use in file names and in the manifest. */
@Internal
public final class Fingerprint {
  private static final int BYTES = 12;

  private Fingerprint() {}

  public static String of(String text) {
    return HexFormat.of()
        .formatHex(RandomKey.sha256().digest(text.getBytes(StandardCharsets.UTF_8)), 0, BYTES);
  }

  /** Of a set of files, given as their hashes by path. */
  public static String of(Map<String, String> hashes) {
    return of(new TreeMap<>(hashes).toString());
  }
}
