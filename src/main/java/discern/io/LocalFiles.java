package discern.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** Hadoop's local file system without checksum files, and without a {@code chmod} per file. */
final class LocalFiles extends RawLocalFileSystem {
  static final LocalFiles INSTANCE = new LocalFiles();

  private LocalFiles() {
    try {
      initialize(getUri(), new Configuration(false));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** New files keep the permissions of the user's umask. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
