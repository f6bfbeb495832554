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
import java.util.TreeMap;
import org.apache.hadoop.fs.BufferedFSInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A file or folder. Failures of the file system are thrown as {@link UncheckedIOException}. */
@Internal
public record Location(Storage storage, URI uri) implements Serializable {
  private static final int BUFFER_BYTES = 1 << 16;

  private interface Access<T> {
    T on(FileSystem files, Path path) throws IOException;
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
    return status().map(FileStatus::isDirectory).orElse(false);
  }

  public long length() {
    return read((files, path) -> files.getFileStatus(path).getLen());
  }

  /** What this folder holds, sorted by name; nothing if it is no folder. */
  public List<Location> list() {
    return lengths().keySet().stream().map(this::child).toList();
  }

  /** The length of each file in this folder, by name, from one listing. */
  public Map<String, Long> lengths() {
    return read(
        (files, path) -> {
          Map<String, Long> lengths = new TreeMap<>();
          try {
            for (FileStatus status : files.listStatus(path)) {
              // The listing of a file is that file.
              if (status.getPath().depth() > path.depth()) {
                lengths.put(status.getPath().getName(), status.getLen());
              }
            }
          } catch (FileNotFoundException absent) {
            // There is no such folder.
          }
          return lengths;
        });
  }

  /** When this file was last written, by the file system's clock; empty if there is none. */
  public Optional<Instant> modified() {
    return status().map(status -> Instant.ofEpochMilli(status.getModificationTime()));
  }

  /** The file's bytes. On a remote file system, a read that fails is tried again. */
  public FSDataInputStream open() {
    return read(
        (files, path) ->
            files instanceof LocalFiles
                ? files.open(path)
                : new FSDataInputStream(
                    new BufferedFSInputStream(new RetryingStream(files, path), BUFFER_BYTES)));
  }

  /** The whole file, or a refusal if it would not fit in memory. */
  public byte[] readAll() {
    long length = length();
    if (length > Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / 2)) {
      throw new InputException(
          this + ": at " + (length >> 20) + " MB this file is over 2 GB or half of Java's heap.");
    }
    return access(
        (files, path) -> {
          byte[] bytes = new byte[(int) length];
          try (FSDataInputStream in = open()) {
            in.readFully(bytes);
          }
          return bytes;
        });
  }

  /** Starts this file anew, making its folder if need be. */
  public FSDataOutputStream create() {
    return access((files, path) -> files.create(path, true));
  }

  public void write(byte[] bytes) {
    access(
        (files, path) -> {
          try (OutputStream out = files.create(path, true)) {
            out.write(bytes);
          }
          return path;
        });
  }

  /**
   * Renames this file, so that {@code target} appears whole or not at all, in place of any there.
   * On an object store, a move that is cut short can leave both.
   */
  public void moveTo(Location target) {
    access(
        (files, path) -> {
          FileReplacement.move(files, path, new Path(target.uri));
          return path;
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
    read(
        (files, path) -> {
          // GCS says false for a deletion that failed, too. A local disk says it for a folder that
          // a cancelled task is still writing into, which does no harm.
          if (!files.delete(path, true)
              && files.exists(path)
              && !(files instanceof LocalFiles && isFolder())) {
            throw new IOException("cannot delete it");
          }
          return path;
        });
  }

  /** Deletes this folder if it holds nothing, and returns whether it did. */
  public boolean deleteIfEmpty() {
    return list().isEmpty() && access((files, path) -> files.delete(path, false));
  }

  private Optional<FileStatus> status() {
    return read(
        (files, path) -> {
          try {
            return Optional.of(files.getFileStatus(path));
          } catch (FileNotFoundException absent) {
            return Optional.empty();
          }
        });
  }

  /** As {@link #access}, for what can be repeated without harm. */
  private <T> T read(Access<T> action) {
    return access(
        (files, path) ->
            files instanceof LocalFiles
                ? action.on(files, path)
                : Retries.of(() -> action.on(files, path)));
  }

  private <T> T access(Access<T> action) {
    try {
      return action.on(storage.fileSystem(uri), new Path(uri));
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
    return "file".equals(uri.getScheme()) ? uri.getPath() : new Path(uri).toString();
  }

  /** The SHA-256 of this file, in hexadecimal. */
  public String checksum() {
    return access(
        (files, path) -> {
          MessageDigest digest = RandomKey.sha256();
          try (InputStream in = open();
              OutputStream out = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
            in.transferTo(out);
          }
          return HexFormat.of().formatHex(digest.digest());
        });
  }
}
