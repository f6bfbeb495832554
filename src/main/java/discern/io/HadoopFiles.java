package discern.io;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.fs.BufferedFSInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** HDFS or an object store. What can be repeated without harm is tried again after a fault. */
record HadoopFiles(FileSystem files) implements FileStore {
  private static final int BUFFER_BYTES = 1 << 16;

  @Override
  public Optional<Status> status(URI file) throws IOException {
    try {
      FileStatus status = Retries.of(() -> files.getFileStatus(new Path(file)));
      return Optional.of(
          new Status(
              status.isDirectory(),
              status.getLen(),
              Instant.ofEpochMilli(status.getModificationTime())));
    } catch (FileNotFoundException absent) {
      return Optional.empty();
    }
  }

  @Override
  public Map<String, Long> lengths(URI folder) throws IOException {
    Path path = new Path(folder);
    Map<String, Long> lengths = new TreeMap<>();
    try {
      for (FileStatus status : Retries.of(() -> files.listStatus(path))) {
        // The listing of a file is that file.
        if (status.getPath().depth() > path.depth()) {
          lengths.put(status.getPath().getName(), status.getLen());
        }
      }
    } catch (FileNotFoundException absent) {
      // There is no such folder.
    }
    return lengths;
  }

  @Override
  public FSDataInputStream open(URI file) throws IOException {
    return new FSDataInputStream(
        new BufferedFSInputStream(
            Retries.of(() -> new RetryingStream(files, new Path(file))), BUFFER_BYTES));
  }

  @Override
  public FSDataOutputStream create(URI file) throws IOException {
    return files.create(new Path(file), true);
  }

  @Override
  public void move(URI from, URI to) throws IOException {
    FileReplacement.move(files, new Path(from), new Path(to));
  }

  @Override
  public void delete(URI fileOrFolder) throws IOException {
    Path path = new Path(fileOrFolder);
    Retries.of(
        () -> {
          // GCS says false for a deletion that failed, too.
          if (!files.delete(path, true) && files.exists(path)) {
            throw new IOException("cannot delete it");
          }
          return path;
        });
  }

  @Override
  public boolean deleteEmpty(URI folder) throws IOException {
    return files.delete(new Path(folder), false);
  }
}
