package discern.io;

import java.io.EOFException;
import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIOException;
import org.jspecify.annotations.Nullable;

/** A remote file that is opened again, at the same place, when a read fails or ends too soon. */
final class RetryingStream extends FSInputStream {
  private final FileSystem files;
  private final Path path;
  private final FileStatus first;
  private @Nullable FSDataInputStream in;
  private long position;

  RetryingStream(FileSystem files, Path path) throws IOException {
    this.files = files;
    this.path = path;
    this.first = files.getFileStatus(path);
    this.in = files.open(path);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (length == 0 || position >= first.getLen()) {
      return length == 0 ? 0 : -1;
    }
    int count = Retries.of(() -> attempt(buffer, offset, length));
    position += count;
    return count;
  }

  private int attempt(byte[] buffer, int offset, int length) throws IOException {
    try {
      FSDataInputStream open = in == null ? reopen() : in;
      in = open;
      if (open.getPos() != position) {
        open.seek(position);
      }
      int count = open.read(buffer, offset, length);
      if (count < 0) {
        throw new IOException("the transfer ended before the file did");
      }
      return count;
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** The first half of one file and the second of another would be neither. */
  private FSDataInputStream reopen() throws IOException {
    FileStatus now = files.getFileStatus(path);
    if (now.getLen() != first.getLen()
        || now.getModificationTime() != first.getModificationTime()) {
      throw new PathIOException(path.toString(), "it changed while it was read");
    }
    return files.open(path);
  }

  @Override
  public void seek(long target) throws IOException {
    if (target < 0) {
      throw new EOFException("cannot go to before the file's start");
    }
    position = target;
  }

  @Override
  public long getPos() {
    return position;
  }

  @Override
  public int available() {
    return (int) Math.max(0, Math.min(Integer.MAX_VALUE, first.getLen() - position));
  }

  @Override
  public boolean seekToNewSource(long target) {
    return false;
  }

  @Override
  public void close() {
    org.apache.hadoop.io.IOUtils.closeStream(in);
    in = null;
  }
}
