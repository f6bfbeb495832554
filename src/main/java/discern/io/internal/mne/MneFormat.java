package discern.io.internal.mne;

import com.fasterxml.jackson.databind.JsonNode;
import discern.config.Settings;
import discern.config.internal.RecordingReader;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.Format;
import discern.io.Location;
import discern.io.Text;
import discern.io.format.ChannelKinds;
import discern.io.internal.ReadWarning;
import discern.io.internal.keys.AmbiguityKeys;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.ServiceLoader;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Whatever {@code mne.io.read_raw} reads, with its annotations and channel types. It needs {@code
 * --python}.
 */
public final class MneFormat implements Format {
  private MneFormat() {}

  /** The format that reads a file: one of discern's own where there is one, and else this. */
  public static Format orOwn(DataFile file, Settings data) {
    boolean mne =
        data.get(AmbiguityKeys.READER)
            .map(reader -> reader == AmbiguityKeys.Reader.MNE)
            .orElseGet(() -> lacksOwnReader(file));
    return mne ? new MneFormat() : Format.of(file);
  }

  /** Curry shares an ending with BCI2000, and Nihon Kohden with BrainVision's samples. */
  private static boolean lacksOwnReader(DataFile file) {
    String name = file.location().name();
    Predicate<String> beside =
        ending -> file.location().parent().child(stem(name) + ending).exists();
    return switch (name.substring(stem(name).length()).toLowerCase(Locale.ROOT)) {
      case ".dat" -> beside.test(".dap");
      case ".eeg" -> !beside.test(".vhdr");
      case ".vmrk", ".fdt", ".xls", ".xlsx", ".ods" -> false;
      default -> Format.find(file).isEmpty();
    };
  }

  private static String stem(String name) {
    return name.replaceFirst("\\.[^.]*$", "");
  }

  /** Whether a folder of this name is one recording, as EGI's, CTF's and MEF's are. */
  public static boolean isRecordingFolder(String name) {
    return name.matches("(?is).*\\.(mff|ds|mefd)");
  }

  @Override
  public List<String> endings() {
    return List.of();
  }

  @Override
  public Contents read(DataFile file, Settings data) {
    if (!(data.catalogue().foreignCode().orElse(null) instanceof RecordingReader reader)) {
      throw file.refuse(
          data.has(AmbiguityKeys.READER)
              ? "'reader: mne' needs a Python with MNE. Name one with --python."
              : ownRefusal(file)
                  + " With --python, such as --python python3, discern reads whatever MNE reads: Neuroscan, EGI, Curry, Nihon Kohden and more.");
    }
    JsonNode head = ask(reader, file, false).head();
    double rate = head.path("rate").asDouble();
    int length = (int) Math.min(Integer.MAX_VALUE, head.path("length").asLong());

    file.requireRoom(head.path("length").asLong(), head.path("channels").size());
    if (!(rate > 0) || length < 1) {
      throw file.refuse("MNE finds no samples in it.");
    }
    List<Channel> channels = new ArrayList<>();
    head.path("channels").forEach(channel -> channels.add(channel(channel, rate)));
    file.requireRoomForEvents(head.path("annotations").size());
    List<Event> events = new ArrayList<>();
    for (JsonNode note : head.path("annotations")) {
      double seconds = note.path("duration").asDouble();
      events.add(
          Event.at(
              note.path("onset").asDouble(),
              seconds > 0 ? seconds : 0,
              note.path("text").asText()));
    }
    String folder = file.path().substring(0, file.path().lastIndexOf('/') + 1);
    for (JsonNode part : head.path("files")) {
      file.hashes()
          .put(folder + part.asText(), file.location().parent().child(part.asText()).checksum());
    }
    warn(file, head, data);
    return new Contents.Continuous(
        ChannelKinds.withSignal(channels),
        length / rate,
        new Samples(reader, file, channels.size(), length),
        events);
  }

  /** Why none of discern's own readers takes the file. */
  private static String ownRefusal(DataFile file) {
    if (file.path().toLowerCase(Locale.ROOT).endsWith(".eeg")) {
      return "if it is BrainVision's, name the .vhdr file that belongs to it.";
    }
    List<String> known =
        ServiceLoader.load(Format.class, Format.class.getClassLoader()).stream()
            .flatMap(format -> format.get().endings().stream())
            .sorted()
            .toList();
    return Format.find(file).isPresent()
        ? "it is a Curry recording."
        : "unknown kind of file. These are read: " + String.join(", ", known) + ".";
  }

  private static Channel channel(JsonNode described, double rate) {
    Channel channel =
        new Channel(
            described.path("name").asText(),
            rate,
            described.path("volts").asBoolean() ? "V" : "",
            false);
    String type = described.path("type").asText();
    return type.equals("eeg")
        ? channel
        : type.equals("stim") ? channel.asTrigger() : channel.asAuxiliary(type);
  }

  private static void warn(DataFile file, JsonNode head, Settings data) {
    for (JsonNode warning : head.path("warnings")) {
      file.warn(ReadWarning.ODD_FILE, "MNE warns: " + Text.tidy(warning.asText()));
    }
    List<String> bad = new ArrayList<>();
    head.path("bads").forEach(name -> bad.add(name.asText()));
    List<String> ignored = data.get(DataKeys.IGNORE).orElse(List.of());
    bad.removeIf(name -> ignored.stream().anyMatch(name::equalsIgnoreCase));
    if (!bad.isEmpty() && !data.has(DataKeys.CHANNELS)) {
      file.warn(
          ReadWarning.BAD_CHANNELS,
          "it marks %s as bad, and they may add noise. List them under data.ignore, or name the channels to use in data.channels."
              .formatted(DataFile.excerpt(String.join(", ", bad))));
    }
  }

  private static RecordingReader.Reply ask(
      RecordingReader reader, DataFile file, boolean withSamples) {
    Location location = file.location();
    RecordingReader.Reply reply =
        "file".equals(location.uri().getScheme())
            ? reader.readRecording(new File(location.uri()).getPath(), withSamples)
            : askOfCopy(reader, location, withSamples);
    String error = reply.head().path("error").asText();
    if (!error.isEmpty()) {
      throw file.refuse(
          error.startsWith("ModuleNotFoundError")
              ? "reading it needs a package that the interpreter of --python lacks. " + error
              : "discern has left it to MNE, which cannot read it. " + error);
    }
    return reply;
  }

  /**
   * MNE reads only local files, so a remote recording is copied, with the files that share its
   * name.
   */
  private static RecordingReader.Reply askOfCopy(
      RecordingReader reader, Location remote, boolean withSamples) {
    Path scratch;
    try {
      scratch = Files.createTempDirectory("discern-mne-");
    } catch (IOException e) {
      throw remote.failure(e);
    }
    Location folder = remote.storage().local(scratch.toString());
    try {
      String start = stem(stem(remote.name())) + ".";
      remote.parent().list().stream()
          .filter(part -> part.name().startsWith(start) || part.equals(remote))
          .forEach(part -> copy(part, folder));
      return reader.readRecording(scratch.resolve(remote.name()).toString(), withSamples);
    } finally {
      folder.delete();
    }
  }

  private static void copy(Location part, Location folder) {
    if (part.isFolder()) {
      part.list().forEach(inner -> copy(inner, folder.child(part.name())));
    } else {
      part.copyTo(folder.child(part.name()));
    }
  }

  /** Gives a channel's samples. All are fetched when the first is asked for. */
  private static final class Samples implements IntFunction<double[]> {
    private final Supplier<double[]> source;
    private final int length;
    private double @Nullable [] all;

    Samples(RecordingReader reader, DataFile file, int channels, int length) {
      this.length = length;
      this.source =
          () -> {
            double[] values = ask(reader, file, true).samples();
            if (values.length != (long) channels * length) {
              throw file.refuse("it changed while it was read.");
            }
            return values;
          };
    }

    @Override
    public double[] apply(int channel) {
      if (all == null) {
        all = source.get();
      }
      return Arrays.copyOfRange(all, channel * length, (channel + 1) * length);
    }
  }
}
