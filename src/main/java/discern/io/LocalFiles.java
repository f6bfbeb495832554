package discern.io;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.BufferedFSInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;

/**
 * This machine's files, through Java alone. Hadoop's local file system is slow to start, and on
 * Windows it needs native code that Spark does not bring.
 */
enum LocalFiles implements FileStore {
  INSTANCE;

  private static final boolean WINDOWS = File.separatorChar == '\\';
  private static final int BUFFER_BYTES = 1 << 16;
  private static final long PATIENCE_NANOS = 5_000_000_000L;
  private static final long PAUSE_NANOS = 20_000_000;

  /** On Windows, {@code \\server\share} is a URL's host and first folder. */
  static URI uriOf(File absolute) throws URISyntaxException {
    // Java ends the path of a folder in a slash, but only once that folder exists.
    String path = absolute.toURI().getPath().replaceAll("(?<=[^:])/$", "");
    int share = WINDOWS && path.startsWith("//") ? path.indexOf('/', 2) : -1;
    return share < 0
        ? new URI("file", null, path, null)
        : new URI("file", path.substring(2, share), path.substring(share), null, null);
  }

  /** A file's path with forward slashes, which on Windows starts with its drive or server. */
  static String pathOf(URI file) {
    String path = file.getPath();
    if (!WINDOWS) {
      return path;
    }
    String server = Objects.requireNonNullElse(file.getAuthority(), "");
    if (server.matches("[a-zA-Z]:")) {
      return server + path;
    }
    return path.matches("/[a-zA-Z]:.*")
        ? path.substring(1) + (path.length() == 3 ? "/" : "")
        : (server.isEmpty() ? "" : "//" + server) + path;
  }

  private static File fileOf(URI file) {
    return new File(pathOf(file));
  }

  @Override
  public Optional<Status> status(URI uri) {
    File file = fileOf(uri);
    Status status =
        new Status(file.isDirectory(), file.length(), Instant.ofEpochMilli(file.lastModified()));
    return file.exists() ? Optional.of(status) : Optional.empty();
  }

  @Override
  public Map<String, Long> lengths(URI uri) throws IOException {
    File folder = fileOf(uri);
    File[] files = folder.listFiles();
    if (files == null && folder.isDirectory() && (files = folder.listFiles()) == null) {
      throw new AccessDeniedException(folder.toString());
    }
    Map<String, Long> lengths = new TreeMap<>();
    for (File file : Objects.requireNonNullElse(files, new File[0])) {
      long length = file.length();
      if (length > 0 || file.exists()) {
        lengths.put(file.getName(), length);
      }
    }
    return lengths;
  }

  @Override
  public FSDataInputStream open(URI file) throws IOException {
    return new FSDataInputStream(
        new BufferedFSInputStream(
            new Input(new RandomAccessFile(fileOf(file), "r")), BUFFER_BYTES));
  }

  @Override
  public FSDataOutputStream create(URI uri) throws IOException {
    File file = fileOf(uri);
    makeFolderOf(file);
    return new FSDataOutputStream(
        new BufferedOutputStream(new FileOutputStream(file), BUFFER_BYTES), null);
  }

  private static void makeFolderOf(File file) throws IOException {
    try {
      if (!file.getParentFile().isDirectory()) {
        Files.createDirectories(file.getParentFile().toPath());
      }
    } catch (InvalidPathException e) {
      throw new IOException("no folder can have this name (" + e.getReason() + ")", e);
    }
  }

  /**
   * Renames a file once it is on the disk, so that a power cut cannot leave it empty under its new
   * name.
   */
  @Override
  public void move(URI from, URI to) throws IOException {
    File source = fileOf(from);
    File target = fileOf(to);
    if (!source.exists()) {
      throw new NoSuchFileException(source.toString());
    }
    makeFolderOf(target);
    whenClosed(
        target,
        () -> {
          // Windows syncs only what is open for writing.
          try (RandomAccessFile open = new RandomAccessFile(source, WINDOWS ? "rw" : "r")) {
            open.getFD().sync();
          }
          Files.move(source.toPath(), target.toPath(), StandardCopyOption.ATOMIC_MOVE);
        });
  }

  @Override
  public void delete(URI uri) throws IOException {
    File file = fileOf(uri);
    if (file.isDirectory()) {
      // A cancelled task may still be writing into it. What that leaves does no harm.
      deleteWhatCanBe(file);
    } else if (file.exists()) {
      whenClosed(file, () -> Files.deleteIfExists(file.toPath()));
    }
  }

  private static void deleteWhatCanBe(File file) {
    // A link goes at the first try, so what it points to is never entered.
    if (!file.delete() && !Files.isSymbolicLink(file.toPath())) {
      for (File inside : Objects.requireNonNullElse(file.listFiles(), new File[0])) {
        deleteWhatCanBe(inside);
      }
      file.delete();
    }
  }

  @Override
  public boolean deleteEmpty(URI folder) {
    return fileOf(folder).delete();
  }

  private interface Change {
    void make() throws IOException;
  }

  /**
   * Windows neither renames nor deletes a file that is open, and virus scanners open each new one
   * for a moment.
   */
  private static void whenClosed(File file, Change change) throws IOException {
    long end = System.nanoTime() + PATIENCE_NANOS;
    while (true) {
      try {
        change.make();
        return;
      } catch (FileSystemException | FileNotFoundException e) {
        if (!WINDOWS || e instanceof NoSuchFileException) {
          throw e;
        }
        if (System.nanoTime() > end) {
          throw new IOException(
              "cannot change " + file + ". Close it if another program has it open", e);
        }
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
  }

  /** Unlike a channel, this is not closed by an interrupt. */
  private static final class Input extends FSInputStream {
    private final RandomAccessFile file;

    Input(RandomAccessFile file) {
      this.file = file;
    }

    @Override
    public void seek(long position) throws IOException {
      file.seek(position);
    }

    @Override
    public long getPos() throws IOException {
      return file.getFilePointer();
    }

    @Override
    public boolean seekToNewSource(long position) {
      return false;
    }

    @Override
    public int read() throws IOException {
      return file.read();
    }

    /** Java copies each read through native memory, so a whole recording is not read at once. */
    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      return file.read(bytes, offset, Math.min(length, BUFFER_BYTES));
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
