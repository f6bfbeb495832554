package discern.io.format;

import static discern.io.binary.SampleType.FLOAT32;
import static discern.io.binary.SampleType.FLOAT64;
import static discern.io.binary.SampleType.INT64;
import static discern.io.binary.SampleType.UINT16;
import static discern.io.binary.SampleType.UINT24;
import static discern.io.binary.SampleType.UINT32;
import static discern.io.binary.SampleType.UINT8;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Settings;
import discern.data.Limits;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.Event;
import discern.io.Format;
import discern.io.binary.Bytes;
import discern.io.binary.SampleType;
import discern.io.format.DataRecords.Calibration;
import discern.io.format.DataRecords.Signal;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/** BioSig's General Data Format, versions 1 and 2. An event's label is its code in decimal. */
@AutoService(Format.class)
@Internal
public final class GdfFormat implements Format {
  private static final int BLOCK = 256;
  private static final int NEW_SEGMENT = 0x7FFE;

  /** The code of a value of a sparse channel, which stands in the place of a duration. */
  private static final int SPARSE_SAMPLE = 0x7FFF;

  /** Added to a code, it marks the end of that event. */
  private static final int END = 0x8000;

  /** The BCI Competition's files have 100 blank samples between runs. */
  private static final int LONGEST_FILLER = 1000;

  /** The first version with the header of version 2. */
  private static final double NEW_HEADER = 1.9;

  /** The first version with the event table of version 2. */
  private static final double NEW_EVENTS = 1.94;

  /** The first version with a record's duration as a double instead of a fraction. */
  private static final double REAL_DURATION = 2.21;

  @Override
  public List<String> endings() {
    return List.of(".gdf");
  }

  @Override
  public Contents read(DataFile file, Settings data) {
    Bytes bytes = Bytes.of(file, ByteOrder.LITTLE_ENDIAN);
    if (!bytes.text(0, 8).matches("GDF [12]\\.\\d\\d")) {
      throw file.refuse("not a GDF file of version 1 or 2: it does not start as one.");
    }
    double version = Double.parseDouble(bytes.text(4, 4));
    boolean old = version < NEW_HEADER;
    long count = bytes.integer(old ? UINT32 : UINT16, 252);
    long header = old ? bytes.integer(INT64, 184) : BLOCK * bytes.integer(UINT16, 184);
    if (count > Limits.CHANNELS || header < BLOCK * (count + 1)) {
      throw file.refuse(
          "damaged: it declares " + count + " channels in a header of " + header + " bytes.");
    }
    bytes.require(0, (double) header, "its header");
    List<Signal> signals = new ArrayList<>();
    for (int s = 0; s < count; s++) {
      signals.add(signal(bytes, count, s, old));
    }
    long declared = bytes.integer(INT64, 236);
    DataRecords records =
        new DataRecords(bytes, header, signals, declared, duration(bytes, version));
    double fastest = signals.stream().mapToDouble(records::sampleRate).max().orElseThrow();
    boolean hasEvents = declared > 0 && records.end() < bytes.length();

    List<Event> events =
        new ArrayList<>(hasEvents ? events(bytes, records.end(), version, fastest) : List.of());
    events.addAll(breaks(records, events, fastest));
    return records.recording(events);
  }

  /** Some writers of late versions keep the fraction, whose bits make an absurdly small double. */
  private static double duration(Bytes bytes, double version) {
    double real = bytes.number(FLOAT64, 244);
    return version >= REAL_DURATION && real >= 1e-9
        ? real
        : bytes.number(UINT32, 244) / bytes.number(UINT32, 248);
  }

  private static Signal signal(Bytes bytes, long count, long s, boolean old) {
    String name = bytes.text(BLOCK + 16 * s, 16);
    SampleType digital = old ? INT64 : FLOAT64;
    return new Signal(
        name,
        old ? bytes.text(BLOCK + 96 * count + 8 * s, 8) : unit(bytes, count, s),
        type(bytes.file(), name, bytes.integer(UINT32, BLOCK + 220 * count + 4 * s)),
        bytes.integer(UINT32, BLOCK + 216 * count + 4 * s),
        new Calibration(
            bytes.number(FLOAT64, BLOCK + 104 * count + 8 * s),
            bytes.number(FLOAT64, BLOCK + 112 * count + 8 * s),
            bytes.number(digital, BLOCK + 120 * count + 8 * s),
            bytes.number(digital, BLOCK + 128 * count + 8 * s)));
  }

  /** The unit's code of ISO/IEEE 11073 if it is a voltage, else the text beside it. */
  private static String unit(Bytes bytes, long count, long s) {
    return switch ((int) bytes.integer(UINT16, BLOCK + 102 * count + 2 * s)) {
      case 4256 -> "V";
      case 4274 -> "mV";
      case 4275 -> "µV";
      case 4276 -> "nV";
      default -> bytes.text(BLOCK + 96 * count + 6 * s, 6);
    };
  }

  private static SampleType type(DataFile file, String channel, long code) {
    return switch ((int) code) {
      case 1 -> SampleType.INT8;
      case 2 -> UINT8;
      case 3 -> SampleType.INT16;
      case 4 -> UINT16;
      case 5 -> SampleType.INT32;
      case 6 -> UINT32;
      case 7 -> INT64;
      case 8 -> SampleType.UINT64;
      case 16 -> FLOAT32;
      case 17 -> FLOAT64;
      case 279 -> SampleType.INT24;
      case 535 -> UINT24;
      default ->
          throw file.refuse(
              "channel %s has the data type %s, which is not read."
                  .formatted(DataFile.excerpt(channel), code));
    };
  }

  /** The table has all positions, counted from 1 at its own rate, and then all codes. */
  private static List<Event> events(Bytes bytes, long table, double version, double signalRate) {
    bytes.require((double) table, 8, "its event table");
    long mode = bytes.integer(UINT8, table);
    boolean old = version < NEW_EVENTS;
    long count = old ? bytes.integer(UINT32, table + 4) : bytes.integer(UINT24, table + 1);
    double stated = old ? bytes.number(UINT24, table + 1) : bytes.number(FLOAT32, table + 4);
    if (count > 0 && (mode % 2 == 0 || mode > 7 || !Double.isFinite(stated))) {
      throw bytes.file().refuse("damaged: no event table follows its data records.");
    }
    bytes.require(table + 8.0, count * ((mode & 2) == 0 ? 6.0 : 12.0), "its " + count + " events");
    bytes.file().requireRoomForEvents(count);
    // The table's rate is stored with less precision than the signals', and would drift from it.
    double coarseness = old ? 1 : 1e-6 * signalRate;
    double rate = stated <= 0 || Math.abs(stated - signalRate) < coarseness ? signalRate : stated;
    List<Event> events = new ArrayList<>();
    Map<Long, Integer> open = new HashMap<>();
    for (long i = 0; i < count; i++) {
      double onset = (bytes.number(UINT32, table + 8 + 4 * i) - 1) / rate;
      long code = bytes.integer(UINT16, table + 8 + 4 * count + 2 * i);
      boolean lasts = (mode & 2) != 0 && code != SPARSE_SAMPLE;
      double duration = lasts ? bytes.number(UINT32, table + 8 + 8 * count + 4 * i) / rate : 0;
      Integer begun = code > END ? open.remove(code - END) : null;
      if (begun != null) {
        Event start = events.get(begun);
        events.set(begun, start.withTime(start.onset(), Math.max(0, onset - start.onset())));
      } else if (duration == 0) {
        open.put(code, events.size());
      }
      events.add(Event.at(onset, duration, Long.toString(code)));
    }
    return events;
  }

  /** A break where a run starts, and on both sides of the blank samples that may fill it. */
  private static List<Event> breaks(DataRecords records, List<Event> events, double rate) {
    SortedSet<Long> samples = new TreeSet<>();
    for (Event event : events) {
      if (event.label().equals(Integer.toString(NEW_SEGMENT))) {
        long at = event.sample(rate);
        long from = at;
        long to = at;
        while (at - from < LONGEST_FILLER && records.isBlank((from - 1) / rate)) {
          from--;
        }
        while (to - at < LONGEST_FILLER && records.isBlank(to / rate)) {
          to++;
        }
        samples.addAll(List.of(from, to));
      }
    }
    return samples.stream().map(t -> Event.at(t / rate, 0, Event.BOUNDARY)).toList();
  }
}
