package discern.io;

import discern.config.InputException;
import discern.data.RandomKey;
import java.util.HexFormat;
import java.util.Map;

/** A file being read. Every file that a reader opens through it is recorded with its SHA-256. */
public record DataFile(Location location, String path, Map<String, String> hashes) {
  public byte[] bytes() {
    if (!location.exists()) {
      throw refuse("no such file.");
    }
    byte[] bytes = location.readAll();
    hashes.put(path, HexFormat.of().formatHex(RandomKey.sha256().digest(bytes)));
    return bytes;
  }

  /** Another file, named from this one's folder. */
  public DataFile sibling(String name) {
    String folder = path.substring(0, path.lastIndexOf('/') + 1);
    return new DataFile(location.parent().child(name), folder + name, hashes);
  }

  public InputException refuse(String cause) {
    return new InputException(path + ": " + cause);
  }

  @Override
  public String toString() {
    return path;
  }
}
