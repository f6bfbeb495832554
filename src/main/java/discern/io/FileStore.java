package discern.io;

import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;

/** What a {@link Location} needs of a file system. The methods of that class say what each does. */
sealed interface FileStore permits LocalFiles, HadoopFiles {
  /** What is known of a file or folder that exists. */
  record Status(boolean isFolder, long length, Instant modified) {}

  Optional<Status> status(URI file) throws IOException;

  Map<String, Long> lengths(URI folder) throws IOException;

  FSDataInputStream open(URI file) throws IOException;

  FSDataOutputStream create(URI file) throws IOException;

  void move(URI from, URI to) throws IOException;

  void delete(URI fileOrFolder) throws IOException;

  /** Deletes a folder that was empty just now, and returns whether it did. */
  boolean deleteEmpty(URI folder) throws IOException;
}
