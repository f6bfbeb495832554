package discern.io;

import discern.api.Internal;
import discern.config.InputException;
import discern.data.RandomKey;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.FileSystemException;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;

/** A file or folder. Failures of the file system are thrown as {@link UncheckedIOException}. */
@Internal
public record Location(Storage storage, URI uri) implements Serializable {
  private interface Access<T> {
    T on(FileStore files) throws IOException;
  }

  /** A path relative to this folder, taken literally. */
  public Location child(String relative) {
    return new Location(storage, new Path(new Path(uri), new Path(null, null, relative)).toUri());
  }

  /** As {@link #child}, but an absolute path or a URL stands for itself. */
  public Location resolve(String path) {
    return path.matches("([a-zA-Z][\\w+.-]*:)?[/\\\\].*") ? storage.locate(path) : child(path);
  }

  public Location parent() {
    Path parent = new Path(uri).getParent();
    return parent == null ? this : new Location(storage, parent.toUri());
  }

  public String name() {
    return new Path(uri).getName();
  }

  public boolean exists() {
    return status().isPresent();
  }

  public boolean isFolder() {
    return status().map(FileStore.Status::isFolder).orElse(false);
  }

  public long length() {
    return status().orElseThrow(() -> failure(new FileNotFoundException("no such file"))).length();
  }

  /** What this folder holds, sorted by name; nothing if it is no folder. */
  public List<Location> list() {
    return lengths().keySet().stream().map(this::child).toList();
  }

  /** The length of each file in this folder, by name, from one listing. */
  public Map<String, Long> lengths() {
    return access(files -> files.lengths(uri));
  }

  /** When this file was last written, by the file system's clock; empty if there is none. */
  public Optional<Instant> modified() {
    return status().map(FileStore.Status::modified);
  }

  /** The file's bytes. On a remote file system, a read that fails is tried again. */
  public FSDataInputStream open() {
    return access(files -> files.open(uri));
  }

  /** The whole file, or a refusal if it would not fit in memory. */
  public byte[] readAll() {
    long length = length();
    if (length > Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / 2)) {
      throw new InputException(
          this + ": at " + (length >> 20) + " MB this file is over 2 GB or half of Java's heap.");
    }
    return access(
        files -> {
          byte[] bytes = new byte[(int) length];
          try (FSDataInputStream in = open()) {
            in.readFully(bytes);
          }
          return bytes;
        });
  }

  /** Starts this file anew, making its folder if need be. */
  public FSDataOutputStream create() {
    return access(files -> files.create(uri));
  }

  public void write(byte[] bytes) {
    try (OutputStream out = create()) {
      out.write(bytes);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /**
   * Renames this file, so that {@code target} appears whole or not at all, in place of any there.
   * On an object store, a move that is cut short can leave both.
   */
  public void moveTo(Location target) {
    access(
        files -> {
          files.move(uri, target.uri);
          return this;
        });
  }

  /** Copies this file. A copy that is cut short leaves part of one. */
  public void copyTo(Location target) {
    try (InputStream in = open();
        OutputStream out = target.create()) {
      in.transferTo(out);
    } catch (IOException e) {
      throw target.failure(e);
    }
  }

  /** Deletes this file, or this folder with all in it. */
  public void delete() {
    access(
        files -> {
          files.delete(uri);
          return this;
        });
  }

  /** Deletes this folder if it holds nothing, and returns whether it did. */
  public boolean deleteIfEmpty() {
    return list().isEmpty() && access(files -> files.deleteEmpty(uri));
  }

  private Optional<FileStore.Status> status() {
    return access(files -> files.status(uri));
  }

  private <T> T access(Access<T> action) {
    try {
      return action.on(storage.files(uri));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** A fault of the file system, as one line that names this file once. */
  public UncheckedIOException failure(IOException cause) {
    String reason = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    if (cause instanceof FileSystemException fault && fault.getReason() == null) {
      // These say what went wrong by their type alone, as in AccessDeniedException.
      String type = fault.getClass().getSimpleName().replace("Exception", "");
      reason = type.replaceAll("(?<=.)(?=[A-Z])", " ").toLowerCase(Locale.ROOT) + " at " + reason;
    }
    return new UncheckedIOException(
        reason.startsWith(toString()) ? reason : this + ": " + reason, cause);
  }

  /** The path as a user would type it; {@link Storage#locate} reads it back. */
  @Override
  public String toString() {
    return "file".equals(uri.getScheme()) ? LocalFiles.pathOf(uri) : new Path(uri).toString();
  }

  /** The SHA-256 of this file, in hexadecimal. */
  public String checksum() {
    return access(
        files -> {
          MessageDigest digest = RandomKey.sha256();
          try (InputStream in = open();
              OutputStream out = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
            in.transferTo(out);
          }
          return HexFormat.of().formatHex(digest.digest());
        });
  }
}
