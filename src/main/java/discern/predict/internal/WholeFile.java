package discern.predict.internal;

import discern.io.Location;
import java.io.IOException;
import java.util.UUID;

/** Writes a file under a hidden name and then renames it, so that a failure leaves the old one. */
final class WholeFile {
  interface Contents {
    void writeTo(Location staged) throws IOException;
  }

  private WholeFile() {}

  static void write(Location target, Contents contents) {
    Location staged = target.parent().child("." + UUID.randomUUID() + ".part");
    try {
      contents.writeTo(staged);
      staged.moveTo(target);
    } catch (IOException e) {
      throw target.failure(e);
    } finally {
      staged.delete();
    }
  }
}
