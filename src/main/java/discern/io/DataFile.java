package discern.io;

import discern.api.Internal;
import discern.config.InputException;
import discern.data.Limits;
import discern.data.RandomKey;
import discern.data.internal.Caveat;
import java.io.File;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * A file being read. Every file that a reader opens through it is recorded with its SHA-256.
 *
 * @param fields what the placeholders in its path stand for
 * @param caveats collects what readers warn of
 * @param history collects what its header records of earlier processing, as noun phrases
 */
@Internal
public record DataFile(
    Location location,
    String path,
    Map<String, String> fields,
    Map<String, String> hashes,
    Set<Caveat> caveats,
    Set<String> history) {
  public DataFile(
      Location location, String path, Map<String, String> fields, Map<String, String> hashes) {
    this(location, path, fields, hashes, new LinkedHashSet<>());
  }

  public DataFile(
      Location location,
      String path,
      Map<String, String> fields,
      Map<String, String> hashes,
      Set<Caveat> caveats) {
    this(location, path, fields, hashes, caveats, new LinkedHashSet<>());
  }

  /** This file, whose warnings go to the given set. */
  public DataFile warningTo(Set<Caveat> others) {
    return new DataFile(location, path, fields, hashes, others);
  }

  /** Warns of something in this file; the message is put after its path. */
  public void warn(Caveat.Kind kind, String message) {
    caveats.add(kind.of(path + ": " + message));
  }

  public byte[] bytes() {
    if (!location.exists() || location.isFolder()) {
      throw refuse("no such file.");
    }
    byte[] bytes = location.readAll();
    if (bytes.length == 0) {
      throw refuse("the file is empty.");
    }
    hashes.put(path, HexFormat.of().formatHex(RandomKey.sha256().digest(bytes)));
    return bytes;
  }

  /** Records a file that a library opens for itself. */
  public void record() {
    bytes();
  }

  /** A file that the study names from this one's folder, with the same placeholders. */
  public DataFile sibling(String pattern) {
    String name = pattern.replace(File.separatorChar, '/');
    for (Map.Entry<String, String> field : fields.entrySet()) {
      name = name.replace("{" + field.getKey() + "}", field.getValue());
    }
    String folder = name.startsWith("/") ? "" : path.substring(0, path.lastIndexOf('/') + 1);
    return new DataFile(location.parent().resolve(name), folder + name, fields, hashes, caveats);
  }

  /**
   * A file that this one's header names. It is looked for in the same folder only: under that name
   * or, since renaming files leaves headers as they were, under this file's name.
   */
  public DataFile companion(String written) {
    String name = written.replaceAll("(?s).*[/\\\\]", "");
    String stem = location.name().replaceAll("\\.[^.]*$", "");
    String renamed = stem + name.substring(Math.max(0, name.lastIndexOf('.')));
    for (String candidate : List.of(name.replace("$b", stem), renamed)) {
      if (candidate.matches("[^\\p{Cc}]*[^\\p{Cc}.]")
          && location.parent().child(candidate).exists()) {
        return sibling(candidate);
      }
    }
    throw refuse("it needs '" + excerpt(name) + "', which is not in its folder.");
  }

  /** Refuses sizes that cannot be held, before anything is allocated for them. */
  public void requireRoom(long rows, long cols) {
    refuseIf(Limits.tooLarge(rows, cols));
  }

  /** As {@link #requireRoom}, for events, epochs or rows. */
  public void requireRoomForEvents(long count) {
    refuseIf(Limits.tooMany(count));
  }

  private void refuseIf(Optional<String> cause) {
    if (cause.isPresent()) {
      throw refuse(cause.get());
    }
  }

  /**
   * Calls a library's parser. Those allocate what a header declares and follow what it nests, so
   * running out of heap or stack there is the file's doing.
   */
  public <T> T parse(String format, Supplier<T> parser) {
    try {
      return parser.get();
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      throw new InputException(path + ": truncated, damaged, or not " + format + ".", e);
    } catch (OutOfMemoryError e) {
      throw refuse(
          "it declares more data than Java's heap of %d MB holds. If it is not damaged, raise the heap with DISCERN_HEAP."
              .formatted(Runtime.getRuntime().maxMemory() >> 20));
    }
  }

  /** Text from a file, made fit for a message. */
  public static String excerpt(String text) {
    String shown = text.length() > 60 ? text.substring(0, 60) + "..." : text;
    return shown.replaceAll("\\p{Cc}", "?");
  }

  public InputException refuse(String cause) {
    return new InputException(path + ": " + cause);
  }

  @Override
  public String toString() {
    return path;
  }
}
