package discern.io.format;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Settings;
import discern.data.Limits;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.Contents.Stretch;
import discern.io.DataFile;
import discern.io.Event;
import discern.io.Format;
import discern.io.binary.Bytes;
import discern.io.binary.SampleType;
import discern.io.format.DataRecords.Calibration;
import discern.io.format.DataRecords.Signal;
import discern.io.internal.Names;
import discern.io.internal.ReadWarning;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** EDF and EDF+, and their 24-bit forms BDF and BDF+, continuous or interrupted. */
@AutoService(Format.class)
@Internal
public final class EdfFormat implements Format {
  private static final int BLOCK = 256;

  /** Seconds by which the time stamps of a continuous file may be off through rounding. */
  private static final double LEAST_JUMP = 0.5;

  private static final String AFTER_TEXT = "\u0014";
  private static final String BEFORE_DURATION = "\u0015";

  @Override
  public List<String> endings() {
    return List.of(".edf", ".bdf");
  }

  @Override
  public Contents read(DataFile file, Settings data) {
    Bytes bytes = Bytes.of(file, ByteOrder.LITTLE_ENDIAN);
    boolean bdf = bytes.integer(SampleType.UINT8, 0) == 0xFF;
    if (!bdf && !bytes.text(0, 8).equals("0")) {
      throw file.refuse("not an EDF or BDF file: it does not start as one.");
    }
    int count = (int) whole(bytes, 252, 4, "the number of signals", 1, Limits.CHANNELS);
    long header = BLOCK * (count + 1L);
    bytes.require(0, (double) header, "its header");
    whole(bytes, 184, 8, "the size of a header of " + count + " signals", header, header);
    List<Signal> signals = new ArrayList<>();
    for (int s = 0; s < count; s++) {
      signals.add(signal(bytes, count, s, bdf ? SampleType.INT24 : SampleType.INT16));
    }
    DataRecords records =
        new DataRecords(
            bytes,
            header,
            signals,
            whole(bytes, 236, 8, "the number of records", -1, Integer.MAX_VALUE),
            Names.number(bytes.text(244, 8)));
    boolean interrupted = bytes.text(192, 44).matches("(?s)[EB]DF\\+D.*");
    return annotated(file, records, signals, interrupted);
  }

  /** The header holds each field for all signals before the next field. */
  private static Signal signal(Bytes bytes, long count, long s, SampleType type) {
    double[] range = new double[4];
    Arrays.setAll(range, i -> Names.number(bytes.text(BLOCK + (104 + 8L * i) * count + 8 * s, 8)));
    return new Signal(
        bytes.text(BLOCK + 16 * s, 16),
        bytes.text(BLOCK + 96 * count + 8 * s, 8),
        type,
        whole(
            bytes,
            BLOCK + 216 * count + 8 * s,
            8,
            "a signal's samples per record",
            0,
            Integer.MAX_VALUE),
        new Calibration(range[0], range[1], range[2], range[3]));
  }

  private static Contents annotated(
      DataFile file, DataRecords records, List<Signal> signals, boolean interrupted) {
    double[] starts = new double[records.count()];
    Arrays.fill(starts, Double.NaN);
    List<Event> written = new ArrayList<>();
    for (int s = 0; s < signals.size(); s++) {
      for (int r = 0; signals.get(s).isAnnotations() && r < records.count(); r++) {
        for (String list : records.text(r, s).split("\0+", -1)) {
          if (!list.isBlank()) {
            double stamp = annotations(file, r, list, written);
            starts[r] = Double.isNaN(starts[r]) ? stamp : starts[r];
          }
        }
      }
    }
    double first = Double.isNaN(starts[0]) ? 0 : starts[0];
    Arrays.setAll(starts, r -> starts[r] - first);
    Contents.Continuous recording =
        records.recording(
            written.stream()
                .map(e -> Event.at(e.onset() - first, e.duration(), e.label()))
                .toList());
    if (interrupted) {
      double fastest =
          recording.channels().stream().mapToDouble(Channel::sampleRate).max().orElseThrow();
      return recording.withStretches(stretches(file, starts, records.seconds(), 0.5 / fastest));
    }
    int last = starts.length - 1;
    if (Math.abs(starts[last] - last * records.seconds())
        > Math.max(LEAST_JUMP, records.seconds() / 2)) {
      file.warn(
          ReadWarning.ODD_FILE,
          "its header calls it continuous, but its last record starts at %s s, not %s s. It was read without gaps, so later events may be misplaced. If it has gaps, its header must say EDF+D or BDF+D."
              .formatted(Event.text(starts[last]), Event.text(last * records.seconds())));
    }
    return recording;
  }

  /**
   * Adds the events of one time-stamped annotation list. Returns its time if its first annotation
   * is empty, which is how a record states its start; else NaN.
   */
  private static double annotations(DataFile file, int record, String list, List<Event> events) {
    String[] parts = list.split(AFTER_TEXT, -1);
    String[] times = parts[0].split(BEFORE_DURATION, -1);
    double onset = Names.number(times[0]);
    if (parts.length < 2 || !Double.isFinite(onset)) {
      throw file.refuse("damaged: record " + (record + 1) + " has an annotation without a time.");
    }
    double duration = times.length > 1 ? Names.number(times[1]) : 0;
    for (int p = 1; p < parts.length; p++) {
      if (!parts[p].isEmpty()) {
        file.requireRoomForEvents(events.size() + 1L);
        events.add(Event.at(onset, duration > 0 ? duration : 0, parts[p]));
      }
    }
    return parts[1].isEmpty() ? onset : Double.NaN;
  }

  /** A record that starts later than the samples before it end begins a stretch. */
  private static List<Stretch> stretches(
      DataFile file, double[] starts, double seconds, double tolerance) {
    List<Stretch> stretches = new ArrayList<>(List.of(new Stretch(0, 0)));
    for (int r = 0; r < starts.length; r++) {
      if (Double.isNaN(starts[r]) || (r > 0 && starts[r] - starts[r - 1] - seconds < -tolerance)) {
        throw file.refuse(
            "damaged: record " + (r + 1) + " has no start time after the one before.");
      }
      Stretch current = stretches.get(stretches.size() - 1);
      if (Math.abs(starts[r] - current.clock() - (r * seconds - current.start())) > tolerance) {
        file.requireRoomForEvents(stretches.size());
        stretches.add(new Stretch(r * seconds, starts[r]));
      }
    }
    return stretches;
  }

  private static long whole(Bytes bytes, long at, int size, String what, long least, long most) {
    String text = bytes.text(at, size);
    double value = Names.number(text);
    if (!(value >= least && value <= most) || value != Math.rint(value)) {
      throw bytes
          .file()
          .refuse("damaged: its header gives '" + DataFile.excerpt(text) + "' as " + what + ".");
    }
    return (long) value;
  }
}
