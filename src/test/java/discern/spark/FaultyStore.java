package discern.spark;

import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.Abortable;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * Local files under the scheme {@code faulty}, which behave as S3A's do. A file appears when its
 * stream is closed. A rename is a copy and then a deletion, and throws if the target exists. The
 * store can be made to stop for good, to fill up, or to fail reads. {@code S3IT} has the real
 * client.
 */
public final class FaultyStore extends RawLocalFileSystem {
  private static final AtomicLong CHANGES_LEFT = new AtomicLong(Long.MAX_VALUE);
  private static final AtomicLong BYTES_LEFT = new AtomicLong(Long.MAX_VALUE);
  private static final AtomicLong DELETIONS_TO_FAIL = new AtomicLong();
  private static final AtomicLong FAILED_READS = new AtomicLong();
  private static final ThreadLocal<long[]> READS = ThreadLocal.withInitial(() -> new long[1]);
  private static volatile long readsPerFailure = Long.MAX_VALUE;

  /** After so many more changes no other gets through, as if the writer had been killed. */
  static void stopAfter(long changes) {
    CHANGES_LEFT.set(changes);
  }

  static void fillAfter(long bytes) {
    BYTES_LEFT.set(bytes);
  }

  /** Fails each thread's every so many listings, openings and reads. */
  static void failReads(long every) {
    readsPerFailure = every;
    FAILED_READS.set(0);
  }

  /** The next so many deletions say false, as those of GCS do when a connection breaks. */
  static void failDeletions(long count) {
    DELETIONS_TO_FAIL.set(count);
  }

  static long failedReads() {
    return FAILED_READS.get();
  }

  /** Ends all faults, and returns whether there was a stop. */
  static boolean mend() {
    BYTES_LEFT.set(Long.MAX_VALUE);
    DELETIONS_TO_FAIL.set(0);
    readsPerFailure = Long.MAX_VALUE;
    return CHANGES_LEFT.getAndSet(Long.MAX_VALUE) < 0;
  }

  private static void change() throws IOException {
    if (CHANGES_LEFT.decrementAndGet() < 0) {
      throw new IOException("stopped");
    }
  }

  private static void request() throws IOException {
    if (++READS.get()[0] % readsPerFailure == 0) {
      FAILED_READS.incrementAndGet();
      throw new IOException("Connection reset");
    }
  }

  @Override
  public URI getUri() {
    return URI.create("faulty:///");
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  @Override
  public boolean hasPathCapability(Path path, String capability) {
    return capability.equals(CommonPathCapabilities.ABORTABLE_STREAM);
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    request();
    return super.listStatus(path);
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    request();
    FSDataInputStream in = super.open(path, bufferSize);
    return new FSDataInputStream(
        new FSInputStream() {
          @Override
          public int read() throws IOException {
            return in.read();
          }

          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = in.read(buffer, offset, Math.min(length, 1000));
            request();
            return count;
          }

          @Override
          public void seek(long position) throws IOException {
            in.seek(position);
          }

          @Override
          public long getPos() throws IOException {
            return in.getPos();
          }

          @Override
          public boolean seekToNewSource(long position) {
            return false;
          }

          @Override
          public void close() throws IOException {
            in.close();
          }
        });
  }

  @Override
  public FSDataOutputStream create(Path path, boolean overwrite) {
    return new FSDataOutputStream(new Upload(path), null);
  }

  private final class Upload extends FilterOutputStream implements Abortable {
    private final Path path;
    private boolean ended;

    Upload(Path path) {
      super(new ByteArrayOutputStream());
      this.path = path;
    }

    @Override
    public void write(int value) throws IOException {
      if (BYTES_LEFT.decrementAndGet() < 0) {
        ended = true;
        throw new IOException("No space left on device");
      }
      out.write(value);
    }

    @Override
    public AbortableResult abort() {
      ended = true;
      return null;
    }

    @Override
    public void close() throws IOException {
      if (!ended) {
        ended = true;
        put(path, ((ByteArrayOutputStream) out).toByteArray());
      }
    }
  }

  private void put(Path path, byte[] bytes) throws IOException {
    change();
    Files.createDirectories(pathToFile(path).toPath().getParent());
    Files.move(
        Files.write(Files.createTempFile("upload", ""), bytes),
        pathToFile(path).toPath(),
        StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (getFileStatus(from).isDirectory()) {
      throw new IOException("a folder cannot be renamed in one step");
    }
    if (exists(to)) {
      throw new FileAlreadyExistsException(
          "Failed to rename " + from + " to " + to + "; destination file exists");
    }
    put(to, Files.readAllBytes(pathToFile(from).toPath()));
    return delete(from, false);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    if (exists(path)) {
      if (DELETIONS_TO_FAIL.getAndDecrement() > 0) {
        return false;
      }
      change();
    }
    return super.delete(path, recursive);
  }
}
