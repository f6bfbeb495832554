package discern.io;

import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/**
 * Moves a file to where another may be. Hadoop's specification forbids a rename onto a file: HDFS
 * and ABFS then return false, and S3A throws. So each store gets the one step in which it can
 * replace a file, and only one without such a step is left with no file for a moment.
 */
final class FileReplacement {
  private FileReplacement() {}

  static void move(FileSystem files, Path from, Path to) throws IOException {
    if (!Retries.of(() -> files.exists(to))) {
      files.mkdirs(to.getParent());
      rename(files, from, to);
    } else if (files instanceof DistributedFileSystem hdfs) {
      hdfs.rename(from, to, Options.Rename.OVERWRITE);
    } else if (files.hasPathCapability(to, CommonPathCapabilities.ABORTABLE_STREAM)) {
      upload(files, from, to);
    } else {
      // Without its source the move must fail before the target is gone.
      Retries.of(() -> files.getFileStatus(from));
      files.delete(to, false);
      rename(files, from, to);
    }
  }

  /** A client that repeats a rename whose answer was lost finds no source, and says false. */
  private static void rename(FileSystem files, Path from, Path to) throws IOException {
    if (!files.rename(from, to) && (files.exists(from) || !files.exists(to))) {
      throw new IOException("cannot rename it to " + to);
    }
  }

  /** An object changes when its stream is closed, so a stream that lacks bytes is aborted. */
  private static void upload(FileSystem files, Path from, Path to) throws IOException {
    try (InputStream in = Retries.of(() -> new RetryingStream(files, from));
        FSDataOutputStream out = files.create(to, true)) {
      try {
        in.transferTo(out);
      } catch (IOException | RuntimeException | Error e) {
        out.abort();
        throw e;
      }
    }
    files.delete(from, false);
  }
}
