package discern.io.format;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Settings;
import discern.data.Layout;
import discern.data.Limits;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.Contents.Segment;
import discern.io.DataFile;
import discern.io.Event;
import discern.io.Format;
import discern.io.array.MatFormat;
import discern.io.array.Variable;
import discern.io.binary.Bytes;
import discern.io.binary.SampleType;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntToDoubleFunction;

/** EEGLAB data sets, continuous or epoched, with their samples inside or in an .fdt file. */
@AutoService(Format.class)
@Internal
public final class EeglabFormat implements Format {
  private static final List<String> BOOKKEEPING = List.of("latency", "epoch", "urevent");

  @Override
  public List<String> endings() {
    return List.of(".set");
  }

  @Override
  public Contents read(DataFile file, Settings data) {
    Variable root = new MatFormat().open(file);
    Variable set = root.field("EEG").orElse(root);
    double rate = number(set, "srate");
    double declared = number(set, "nbchan");
    double points = number(set, "pnts");
    double trials = Math.max(1, number(set, "trials"));
    if (!(rate > 0
        && Double.isFinite(rate)
        && declared >= 1
        && declared <= Limits.CHANNELS
        && points >= 1
        && trials >= 1)) {
      throw file.refuse(
          "not an EEGLAB data set: srate, nbchan, pnts or trials is missing or absurd.");
    }
    int count = (int) declared;
    int length = (int) points;
    IntToDoubleFunction values =
        samples(file, set, count * Math.floor(points) * Math.floor(trials));
    List<Channel> channels = Channel.named(names(set, count), rate, "µV");
    List<Variable> events = set.field("event").map(Variable::items).orElse(List.of());
    file.requireRoomForEvents(events.size() + (long) trials);
    if (trials > 1) {
      return new Contents.Segmented(
          channels,
          segments(set, events, (int) trials, length, rate),
          (epoch, c, t) -> values.applyAsDouble((epoch * length + t) * count + c));
    }
    return new Contents.Continuous(
        channels,
        length / rate,
        c -> {
          double[] channel = new double[length];
          Arrays.setAll(channel, t -> values.applyAsDouble(t * count + c));
          return channel;
        },
        events.stream().map(event -> event(event, 0, rate)).toList());
  }

  /** The samples, channels fastest, then time, then epochs. */
  private static IntToDoubleFunction samples(DataFile file, Variable set, double count) {
    Variable data = set.field("data").orElseThrow(() -> file.refuse("it has no field 'data'."));
    if (data instanceof Variable.Numbers numbers) {
      if (numbers.size() != count) {
        throw file.refuse(
            "its data are " + data.describe() + ", which is not nbchan × pnts × trials.");
      }
      return numbers.values();
    }
    if (!data.text().matches("(?is).*\\.fdt")) {
      throw file.refuse(
          "its samples are neither inside it nor in an .fdt file. Save it anew in EEGLAB.");
    }
    Bytes bytes = Bytes.of(CompanionFiles.of(file, data.text()), ByteOrder.LITTLE_ENDIAN);
    bytes.require(0, count * Float.BYTES, "the samples that " + file + " declares");
    if (bytes.length() != count * Float.BYTES) {
      throw bytes
          .file()
          .refuse("it has more samples than " + file + " declares, so it belongs to another set.");
    }
    return i -> SampleType.FLOAT32.read(bytes.buffer(), i * Float.BYTES);
  }

  private static List<String> names(Variable set, int count) {
    List<String> names =
        set.field("chanlocs").map(Variable::items).orElse(List.of()).stream()
            .map(c -> text(c, "labels"))
            .toList();
    return names.size() == count && !names.contains("") ? names : Layout.numbered(count);
  }

  /** An event timed from the sample {@code zero}. Latencies count from 1, and may be fractional. */
  private static Event event(Variable event, double zero, double rate) {
    double sample = number(event, "latency") - 1 - zero;
    String type = text(event, "type");
    if (type.equals(Event.BOUNDARY) || type.equals("-99")) {
      // It lies between two samples, and its duration is that of what was cut out.
      return Event.at(Math.ceil(sample) / rate, 0, Event.BOUNDARY);
    }
    List<String> names =
        event.names().stream().filter(name -> !BOOKKEEPING.contains(name)).toList();
    double duration = number(event, "duration");
    return Event.at(sample / rate, duration > 0 ? duration / rate : 0, type)
        .withNames(List.of(type, type.replace(" ", "")))
        .withFields(Event.fields(names, name -> text(event, name)));
  }

  /** An epoch takes its label and fields from the event nearest to its time zero. */
  private static List<Segment> segments(
      Variable set, List<Variable> events, int trials, int length, double rate) {
    List<List<Variable>> byEpoch = new ArrayList<>();
    for (int i = 0; i < trials; i++) {
      byEpoch.add(new ArrayList<>());
    }
    for (Variable event : events) {
      double latency = number(event, "latency");
      double stated = number(event, "epoch") - 1;
      double epoch = Double.isNaN(stated) ? Math.floor((latency - 0.5) / length) : stated;
      if (epoch >= 0 && epoch < trials && Double.isFinite(latency)) {
        byEpoch.get((int) epoch).add(event);
      }
    }
    List<Variable> originals = set.field("urevent").map(Variable::items).orElse(List.of());
    long first = (int) Math.rint(number(set, "xmin") * rate);
    List<Segment> segments = new ArrayList<>();
    for (List<Variable> own : byEpoch) {
      double zero = (double) segments.size() * length - first;
      String place = "epoch " + (segments.size() + 1);
      Optional<Variable> locking =
          own.stream()
              .min(Comparator.comparingDouble(e -> Math.abs(number(e, "latency") - 1 - zero)));
      Event at =
          locking.map(e -> event(e, zero, rate)).orElse(Event.of(place, List.of(""), Map.of()));
      List<Event> later =
          own.stream()
              .map(e -> event(e, zero, rate))
              .filter(e -> e.onset() > at.onset())
              .sorted(Comparator.comparingDouble(Event::onset))
              .toList();
      OptionalLong position =
          locking.map(e -> position(e, originals, at.onset() * rate)).orElse(OptionalLong.empty());
      segments.add(
          new Segment(Event.of(place, at.names(), at.fields()), first, length, position, later));
    }
    return segments;
  }

  /** Where an epoch's time zero lay in the recording, by the original of an event near it. */
  private static OptionalLong position(Variable event, List<Variable> originals, double offset) {
    double index = number(event, "urevent");
    double latency =
        index >= 1 && index <= originals.size()
            ? number(originals.get((int) index - 1), "latency")
            : Double.NaN;
    return Double.isFinite(latency)
        ? OptionalLong.of(Math.round(latency - 1 - offset))
        : OptionalLong.empty();
  }

  private static double number(Variable struct, String field) {
    return struct.field(field).map(Variable::number).orElse(Double.NaN);
  }

  private static String text(Variable struct, String field) {
    return struct.field(field).map(Variable::text).orElse("");
  }
}
