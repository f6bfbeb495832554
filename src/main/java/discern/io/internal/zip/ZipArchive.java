package discern.io.internal.zip;

import discern.io.DataFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** A ZIP file in memory. An entry is unpacked when it is asked for, and held to its checksum. */
public final class ZipArchive {
  private final DataFile file;
  private final String format;
  private final ZipFile zip;

  /** {@code format} is what refusals call it, such as "an .npz archive". */
  public ZipArchive(DataFile file, byte[] bytes, String format) {
    this.file = file;
    this.format = format;
    this.zip = file.parse(format, () -> open(bytes));
  }

  /** It holds memory only, so it need not be closed. */
  @SuppressWarnings("deprecation") // Its builder is newer than the library that Spark 3.5 brings.
  private static ZipFile open(byte[] bytes) {
    try {
      return new ZipFile(new SeekableInMemoryByteChannel(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The unpacked size that each entry declares, by name. */
  public Map<String, Long> sizes() {
    Map<String, Long> sizes = new LinkedHashMap<>();
    Collections.list(zip.getEntries())
        .forEach(entry -> sizes.putIfAbsent(entry.getName(), entry.getSize()));
    return sizes;
  }

  public byte[] unpack(String name) {
    return file.parse(
        format,
        () -> unpack(zip.getEntry(name), DataFile.excerpt(name.replaceFirst("\\.npy$", ""))));
  }

  private byte[] unpack(ZipArchiveEntry entry, String name) {
    file.requireRoom(entry.getSize() / Double.BYTES, 1);
    if (entry.getSize() > Integer.MAX_VALUE - 8) {
      throw file.refuse("'" + name + "' is over 2 GB. Save a file for each subject or run.");
    }
    byte[] bytes = new byte[(int) entry.getSize()];
    CRC32 check = new CRC32();
    try (InputStream in = zip.getInputStream(entry)) {
      check.update(bytes, 0, in.readNBytes(bytes, 0, bytes.length));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (check.getValue() != entry.getCrc()) {
      throw file.refuse("damaged: '" + name + "' fails its checksum.");
    }
    return bytes;
  }
}
