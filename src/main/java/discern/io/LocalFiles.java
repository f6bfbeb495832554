package discern.io;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** Hadoop's local file system without checksum files, and without a {@code chmod} per file. */
final class LocalFiles extends RawLocalFileSystem {
  static final LocalFiles INSTANCE = new LocalFiles();

  private static final int BUFFER_BYTES = 1 << 16;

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

  /** A full disk is an IOException here; Hadoop's own stream makes an Error of it. */
  @Override
  public FSDataOutputStream create(Path path, boolean overwrite) throws IOException {
    File file = pathToFile(path);
    File folder = file.getParentFile();
    if (!folder.isDirectory()) {
      Files.createDirectories(folder.toPath());
    }
    if (!overwrite) {
      Files.createFile(file.toPath());
    }
    return new FSDataOutputStream(
        new BufferedOutputStream(new FileOutputStream(file), BUFFER_BYTES), null);
  }

  /**
   * Renames a file once it is on the disk, so that a power cut cannot leave it empty under its new
   * name. Hadoop's own rename falls back on a copy, which a reader could see half of.
   */
  @Override
  public boolean rename(Path from, Path to) throws IOException {
    File source = pathToFile(from);
    try (RandomAccessFile open = new RandomAccessFile(source, "r")) {
      // Windows syncs only what is open for writing.
      if (!Path.WINDOWS) {
        open.getFD().sync();
      }
    }
    Files.createDirectories(pathToFile(to).getParentFile().toPath());
    Files.move(source.toPath(), pathToFile(to).toPath(), StandardCopyOption.ATOMIC_MOVE);
    return true;
  }
}
