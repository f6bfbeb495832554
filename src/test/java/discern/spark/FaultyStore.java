package discern.spark;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * Local files under the scheme {@code faulty}, with the limits of an object store: no folder is
 * renamed, and no file onto another. It can be made to stop for good, or to fill up.
 */
public final class FaultyStore extends RawLocalFileSystem {
  private static final AtomicLong CHANGES_LEFT = new AtomicLong(Long.MAX_VALUE);
  private static final AtomicLong BYTES_LEFT = new AtomicLong(Long.MAX_VALUE);

  /** After so many more changes no other gets through, as if the writer had been killed. */
  static void stopAfter(long changes) {
    CHANGES_LEFT.set(changes);
  }

  static void fillAfter(long bytes) {
    BYTES_LEFT.set(bytes);
  }

  /** Ends all faults, and returns whether there was a stop. */
  static boolean mend() {
    BYTES_LEFT.set(Long.MAX_VALUE);
    return CHANGES_LEFT.getAndSet(Long.MAX_VALUE) < 0;
  }

  private static void change() throws IOException {
    if (CHANGES_LEFT.decrementAndGet() < 0) {
      throw new IOException("stopped");
    }
  }

  @Override
  public URI getUri() {
    return URI.create("faulty:///");
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  @Override
  public FSDataOutputStream create(Path path, boolean overwrite) throws IOException {
    change();
    return new FSDataOutputStream(
        new FilterOutputStream(super.create(path, overwrite)) {
          @Override
          public void write(int value) throws IOException {
            if (BYTES_LEFT.decrementAndGet() < 0) {
              throw new IOException("No space left on device");
            }
            out.write(value);
          }
        },
        null);
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (pathToFile(from).isDirectory()) {
      throw new IOException("a folder cannot be renamed");
    }
    if (exists(to)) {
      return false;
    }
    change();
    return super.rename(from, to);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    if (exists(path)) {
      change();
    }
    return super.delete(path, recursive);
  }
}
