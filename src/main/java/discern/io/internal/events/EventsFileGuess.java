package discern.io.internal.events;

import discern.io.DataFile;
import discern.io.Location;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the table of events that lies beside a recording under a usual name. */
public final class EventsFileGuess {
  private EventsFileGuess() {}

  /** The table's name. One that is named only like the recording must have the column onset. */
  public static Optional<String> beside(DataFile recording) {
    Location own = recording.location();
    String stem = own.name().replaceAll("\\.[^.]*$", "");
    return Stream.of(stem + "_events", "events", stem)
        .flatMap(name -> Stream.of(name + ".tsv", name + ".csv"))
        .filter(name -> !name.equals(own.name()) && own.parent().child(name).exists())
        .filter(name -> name.matches(".*events\\..sv") || hasOnsets(own.parent().child(name)))
        .findFirst();
  }

  private static boolean hasOnsets(Location table) {
    try (InputStream in = table.open()) {
      return new String(in.readNBytes(1000), StandardCharsets.ISO_8859_1)
          .replace("\0", "")
          .matches("(?is).*\\bonset\\b.*");
    } catch (IOException e) {
      throw table.failure(e);
    }
  }
}
