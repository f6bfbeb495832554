package discern.io.format;

import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.Event;
import discern.io.binary.Bytes;
import discern.io.binary.SampleType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The samples of an EDF, BDF or GDF file, stored in records of equal duration. */
final class DataRecords {
  /** BioSemi keeps the amplifier's state above these. */
  private static final int TRIGGER_BITS = 0xFFFF;

  private final Bytes bytes;
  private final DataFile file;
  private final long start;
  private final List<Signal> signals;
  private final long[] offsets;
  private final int count;
  private final double seconds;

  /** The line from stored to physical values, by two of its points. */
  record Calibration(double physicalMin, double physicalMax, double digitalMin, double digitalMax) {
    static final Calibration NONE = new Calibration(0, 1, 0, 1);

    double physical(double stored) {
      return physicalMin + gain() * (stored - digitalMin);
    }

    double gain() {
      return (physicalMax - physicalMin) / (digitalMax - digitalMin);
    }
  }

  /** A signal as the header declares it. */
  record Signal(
      String name, String unit, SampleType type, long perRecord, Calibration calibration) {

    boolean isAnnotations() {
      return name.equals("EDF Annotations") || name.equals("BDF Annotations");
    }
  }

  /** A count of −1 records, which a recorder leaves when it is cut off, means as many as fit. */
  DataRecords(Bytes bytes, long start, List<Signal> signals, long declared, double seconds) {
    this.bytes = bytes;
    this.file = bytes.file();
    this.start = start;
    this.signals = signals;
    this.seconds = seconds;
    this.offsets = new long[signals.size() + 1];
    for (int s = 0; s < signals.size(); s++) {
      offsets[s + 1] = offsets[s] + signals.get(s).perRecord() * signals.get(s).type().size();
    }
    long size = offsets[signals.size()];
    if (signals.stream().allMatch(signal -> signal.isAnnotations() || signal.perRecord() == 0)) {
      throw file.refuse("it holds no signal.");
    }
    if (!(seconds >= 1e-9 && seconds <= 1e9)) {
      throw file.refuse("damaged: its header says that a record lasts " + seconds + " s.");
    }
    long records = declared == -1 ? (bytes.length() - start) / size : declared;
    if (records < 1) {
      throw file.refuse("truncated or damaged: it has " + records + " data records.");
    }
    bytes.require((double) start, (double) records * size, "its " + records + " data records");
    this.count = (int) records;
  }

  int count() {
    return count;
  }

  double seconds() {
    return seconds;
  }

  /** The offset of the first byte after the records. */
  long end() {
    return at(count, 0);
  }

  /** A signal's bytes in one record, as text. */
  String text(int record, int signal) {
    return bytes.raw(at(record, signal), offsets[signal + 1] - offsets[signal]);
  }

  private long at(int record, int signal) {
    return start + record * offsets[signals.size()] + offsets[signal];
  }

  /** Rounded, so that 3 samples in 0.1 s are the same rate as 30 in 1 s. */
  double sampleRate(Signal signal) {
    return new BigDecimal(signal.perRecord() / seconds).round(new MathContext(13)).doubleValue();
  }

  Contents.Continuous recording(List<Event> events) {
    List<Channel> channels = new ArrayList<>();
    List<Integer> sources = new ArrayList<>();
    for (int s = 0; s < signals.size(); s++) {
      Signal signal = signals.get(s);
      if (!signal.isAnnotations() && signal.perRecord() > 0) {
        Channel channel = new Channel(signal.name(), sampleRate(signal), signal.unit(), false);
        channels.add(Channel.isTriggerName(signal.name()) ? channel.asTrigger() : channel);
        sources.add(s);
      }
    }
    return new Contents.Continuous(channels, count * seconds, c -> samples(sources.get(c)), events);
  }

  private double[] samples(int index) {
    Signal signal = signals.get(index);
    Calibration line = signal.calibration();
    double[] values = stored(index);
    boolean status =
        signal.type() == SampleType.INT24 && signal.name().matches("(?i)status|trigger");
    if (status && !holdsCalibratedCodes(signal, values)) {
      line = Calibration.NONE;
    }
    if (!Double.isFinite(line.gain())) {
      throw file.refuse(
          "channel "
              + signal.name()
              + " has no valid physical and digital range. Leave it out with data.ignore.");
    }
    for (int t = 0; t < values.length; t++) {
      double value = line.physical(values[t]);
      values[t] = status ? (double) (Math.round(value) & TRIGGER_BITS) : value;
    }
    return values;
  }

  /**
   * BioSemi stores the codes themselves, whatever range its header states. An exporter scales them
   * like any signal: then each stored level stands for a whole number of its own.
   */
  private static boolean holdsCalibratedCodes(Signal signal, double[] stored) {
    Calibration line = signal.calibration();
    if (signal.unit().equalsIgnoreCase("Boolean") || !(Math.abs(line.gain()) < 1)) {
      return false;
    }
    Map<Long, Double> levels = new HashMap<>();
    for (int t = 0; t < stored.length; t++) {
      if (t == 0 || stored[t] != stored[t - 1]) {
        double value = line.physical(stored[t]);
        Double level = levels.putIfAbsent(Math.round(value), stored[t]);
        if (Math.abs(value - Math.rint(value)) > Math.abs(line.gain()) + 1e-3
            || (level != null && level != stored[t])) {
          return false;
        }
      }
    }
    return true;
  }

  private double[] stored(int index) {
    Signal signal = signals.get(index);
    file.requireRoom(count, signal.perRecord());
    int each = (int) signal.perRecord();
    ByteBuffer buffer = bytes.buffer();
    double[] values = new double[count * each];
    for (int record = 0; record < count; record++) {
      int at = (int) at(record, index);
      for (int t = 0; t < each; t++) {
        values[record * each + t] = signal.type().read(buffer, at + t * signal.type().size());
      }
    }
    return values;
  }

  /** Whether every signal is at the bottom of its range at a time, which is GDF's missing value. */
  boolean isBlank(double time) {
    for (int s = 0; s < signals.size(); s++) {
      Signal signal = signals.get(s);
      long t = Math.round(time * signal.perRecord() / seconds);
      if (t < 0 || t >= count * signal.perRecord()) {
        return false;
      }
      long at =
          at((int) (t / signal.perRecord()), s) + t % signal.perRecord() * signal.type().size();
      if (bytes.number(signal.type(), at) > signal.calibration().digitalMin()) {
        return false;
      }
    }
    return true;
  }
}
