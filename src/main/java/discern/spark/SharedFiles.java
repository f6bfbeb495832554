package discern.spark;

import discern.data.internal.SharedValues;
import discern.io.Location;
import discern.results.state.Fingerprint;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Optional;
import java.util.UUID;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * Shared values as files in the result folder, which every executor can reach and which outlives
 * any of them. Each file ends in a checksum, so one that is unfinished or damaged counts as
 * missing. It therefore needs no rename, which on an object store would copy it.
 *
 * @param claim the file of the driver's claim, by which an executor knows that it sees the folder
 */
record SharedFiles(Location folder, Location claim) implements SharedValues {
  private static final String READABLE = "maxarray=%d;discern.**;java.lang.*;java.util.*;!*";

  /** A place that no other run reads. It goes with all that is staged, when the claim does. */
  static SharedFiles in(ClaimedFolder held) {
    return new SharedFiles(
        held.folder().staged("shared-" + UUID.randomUUID()), held.claim().file());
  }

  @Override
  public Optional<Object> read(Object key) {
    Location file = fileOf(key);
    CRC32C checksum = new CRC32C();
    try (CheckedInputStream bytes = new CheckedInputStream(file.open(), checksum);
        ObjectInputStream in = new ObjectInputStream(bytes)) {
      in.setObjectInputFilter(
          ObjectInputFilter.Config.createFilter(READABLE.formatted(file.length())));
      Object value = in.readObject();
      long expected = checksum.getValue();
      return in.readLong() == expected ? Optional.of(value) : Optional.empty();
    } catch (IOException | ClassNotFoundException | RuntimeException missingOrDamaged) {
      return Optional.empty();
    }
  }

  @Override
  public void write(Object key, Object value) {
    if (!claim.exists()) {
      return;
    }
    Location file = fileOf(key);
    CRC32C checksum = new CRC32C();
    try (CheckedOutputStream bytes = new CheckedOutputStream(file.create(), checksum);
        ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
      out.flush();
      out.writeLong(checksum.getValue());
    } catch (IOException e) {
      // If the disk is full, the rows need the room more.
      file.delete();
      throw file.failure(e);
    }
  }

  private Location fileOf(Object key) {
    return folder.child(Fingerprint.of(key.toString()));
  }
}
