package discern.io.format;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Settings;
import discern.data.Limits;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.Event;
import discern.io.Format;
import discern.io.Text;
import discern.io.binary.Bytes;
import discern.io.binary.SampleType;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** BrainVision: a header, a marker file, and samples in binary or text, in either orientation. */
@AutoService(Format.class)
@Internal
public final class BrainVisionFormat implements Format {
  private static final String COMMON = "Common Infos";
  private static final String BINARY = "Binary Infos";
  private static final String ASCII = "ASCII Infos";
  private static final Pattern STIMULUS = Pattern.compile("S\\s*(\\d+)");

  /** The values of a data file in the order stored. */
  private record Stored(int count, IntToDoubleFunction values) {}

  @Override
  public List<String> endings() {
    return List.of(".vhdr");
  }

  @Override
  public Contents read(DataFile file, Settings data) {
    IniFile header = IniFile.read(file);
    double declared = header.number(header.get(COMMON, "NumberOfChannels"), "NumberOfChannels");
    double rate = 1e6 / header.number(header.get(COMMON, "SamplingInterval"), "SamplingInterval");
    if (!(declared >= 1 && declared <= Limits.CHANNELS && rate >= 1e-6 && rate <= 1e9)) {
      throw file.refuse(
          "damaged: it declares " + (long) declared + " channels at " + rate + " Hz.");
    }
    if (!choice(header, COMMON, "DataType", "TIMEDOMAIN").equals("TIMEDOMAIN")) {
      throw file.refuse("it holds spectra or complex values, not a recording.");
    }
    int count = (int) declared;
    List<Channel> channels = new ArrayList<>();
    double[] resolutions = new double[count];
    for (int c = 0; c < count; c++) {
      String[] parts = parts(header.get("Channel Infos", "Ch" + (c + 1)), 4);
      resolutions[c] =
          parts[2].isEmpty() ? 1 : header.number(parts[2], "the resolution of Ch" + (c + 1));
      channels.add(new Channel(parts[0], rate, parts[3].isEmpty() ? "µV" : parts[3], false));
    }
    boolean byChannel =
        switch (choice(header, COMMON, "DataOrientation", "MULTIPLEXED")) {
          case "MULTIPLEXED" -> false;
          case "VECTORIZED" -> true;
          default -> throw file.refuse("DataOrientation is neither MULTIPLEXED nor VECTORIZED.");
        };
    DataFile body = CompanionFiles.of(file, header.get(COMMON, "DataFile"));
    boolean text = choice(header, COMMON, "DataFormat", "BINARY").equals("ASCII");
    Stored stored = text ? text(header, body) : binary(header, body);
    int length = length(header, body, stored.count(), count);
    return new Contents.Continuous(
        channels,
        length / rate,
        c -> {
          double[] values = new double[length];
          Arrays.setAll(
              values,
              t ->
                  resolutions[c]
                      * stored.values().applyAsDouble(byChannel ? c * length + t : t * count + c));
          return values;
        },
        header
            .find(COMMON, "MarkerFile")
            .map(name -> events(CompanionFiles.of(file, name), rate))
            .orElse(List.of()));
  }

  private static int length(IniFile header, DataFile body, int values, int channels) {
    Optional<Double> points =
        header
            .find(COMMON, "DataPoints")
            .map(text -> header.number(text, "DataPoints"))
            .filter(n -> n > 0);
    if (values == 0
        || values % channels != 0
        || points.filter(n -> n * channels != values).isPresent()) {
      throw body.refuse(
          "truncated or damaged: its %d values are not %s samples of %d channels."
              .formatted(values, points.map(Event::text).orElse("whole"), channels));
    }
    return values / channels;
  }

  private static Stored binary(IniFile header, DataFile body) {
    String format = header.get(BINARY, "BinaryFormat").toUpperCase(Locale.ROOT);
    SampleType type =
        switch (format) {
          case "INT_16" -> SampleType.INT16;
          case "UINT_16" -> SampleType.UINT16;
          case "INT_32" -> SampleType.INT32;
          case "IEEE_FLOAT_32" -> SampleType.FLOAT32;
          default ->
              throw header
                  .file()
                  .refuse("the BinaryFormat '" + DataFile.excerpt(format) + "' is not read.");
        };
    boolean big = choice(header, BINARY, "UseBigEndianOrder", "NO").equals("YES");
    Bytes bytes = Bytes.of(body, big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int offset = count(header, BINARY, "DataOffset");
    long size = (long) bytes.length() - offset - count(header, BINARY, "TrailerSize");
    if (size < 0 || size % type.size() != 0) {
      throw body.refuse("truncated: it ends within a sample.");
    }
    return new Stored(
        (int) (size / type.size()), i -> type.read(bytes.buffer(), offset + i * type.size()));
  }

  private static Stored text(IniFile header, DataFile body) {
    boolean decimalComma = header.find(ASCII, "DecimalSymbol").orElse(".").equals(",");
    Pattern separator = Pattern.compile(decimalComma ? "[\\s;]+" : "[\\s;,]+");
    int skipped = count(header, ASCII, "SkipColumns");
    byte[] bytes = body.bytes();
    body.requireRoom(bytes.length, 1);
    IniFile numbers = new IniFile(body, header.sections());
    DoubleStream cells =
        Text.decode(bytes, body.path())
            .lines()
            .skip(count(header, ASCII, "SkipLines"))
            .filter(line -> !line.isBlank())
            .flatMap(line -> separator.splitAsStream(line.strip()).skip(skipped))
            .mapToDouble(cell -> numbers.number(cell, "a sample"));
    double[] values = cells.toArray();
    return new Stored(values.length, i -> values[i]);
  }

  /** A marker is called as in MNE, "Stimulus/S 1", and also "S 1", "S1" and, a stimulus, "1". */
  private static List<Event> events(DataFile file, double rate) {
    IniFile markers = IniFile.read(file);
    file.requireRoomForEvents(markers.section("Marker Infos").size());
    List<Event> events = new ArrayList<>();
    for (String line : markers.section("Marker Infos").values()) {
      String[] parts = parts(line, 4);
      double onset = (markers.number(parts[2], "a marker's position") - 1) / rate;
      boolean lasts = !parts[3].isEmpty() && !parts[0].equalsIgnoreCase("New Segment");
      double duration = lasts ? markers.number(parts[3], "a marker's size") / rate : 0;
      List<String> names =
          new ArrayList<>(List.of(parts[0] + "/" + parts[1], parts[1], parts[1].replace(" ", "")));
      Matcher stimulus = STIMULUS.matcher(parts[1]);
      if (stimulus.matches()) {
        names.add(stimulus.group(1));
      }

      // MNE exports its annotations as comments, those of bad data and breaks too.
      Event comment = Event.at(onset, duration, parts[1]);
      events.add(
          parts[0].equalsIgnoreCase("Comment") && comment.isMark()
              ? comment.withNames(List.of(parts[1], names.get(0)))
              : comment.withNames(names).withType(parts[0]));
    }
    return events;
  }

  /** The first fields of a line, empty where left out. A comma within one is written \1. */
  private static String[] parts(String line, int count) {
    String[] written = line.split(",", -1);
    String[] parts = new String[count];
    Arrays.setAll(parts, i -> i < written.length ? written[i].replace("\\1", ",").strip() : "");
    return parts;
  }

  private static String choice(IniFile header, String section, String key, String fallback) {
    return header.find(section, key).orElse(fallback).toUpperCase(Locale.ROOT);
  }

  private static int count(IniFile header, String section, String key) {
    return (int) Math.max(0, header.number(header.find(section, key).orElse("0"), key));
  }
}
