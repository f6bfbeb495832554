package discern.io.format.xdf;

import discern.data.Limits;
import discern.io.DataFile;
import discern.io.Event;
import discern.io.binary.Bytes;
import discern.io.binary.SampleType;
import discern.io.internal.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** One stream of an XDF file: its header, its chunks of samples, and its clock's offsets. */
final class XdfStream {
  private static final Pattern MARKERS = Pattern.compile("(?i)marker|trigger|event|stim");

  /** Each sample's time on the recorder's clock, and the offset of its values in the file. */
  record Samples(double[] times, int[] offsets) {}

  private final Bytes bytes;
  private final DataFile file;
  private final long id;
  private final XdfHeader header;
  private final int channels;
  private final double rate;

  /** Empty for a stream of text. */
  private final Optional<SampleType> numbers;

  private final List<XdfChunks.Chunk> chunks = new ArrayList<>();
  private final List<ClockOffsets.Offset> offsets = new ArrayList<>();
  private long count;
  private double closingCount = Double.NaN;

  XdfStream(Bytes bytes, long id, XdfHeader header) {
    this.bytes = bytes;
    this.file = bytes.file();
    this.id = id;
    this.header = header;
    this.channels = (int) header.number("channel_count");
    this.rate = header.number("nominal_srate");
    if (!(rate == 0 || (rate >= 1e-6 && rate <= 1e9)) || channels < 0) {
      throw file.refuse(
          "damaged: %s declares %d channels at %s Hz.".formatted(this, channels, rate));
    }
    String format = header.text("channel_format");
    this.numbers =
        switch (format) {
          case "string" -> Optional.empty();
          case "int8" -> Optional.of(SampleType.INT8);
          case "int16" -> Optional.of(SampleType.INT16);
          case "int32" -> Optional.of(SampleType.INT32);
          case "int64" -> Optional.of(SampleType.INT64);
          case "float32" -> Optional.of(SampleType.FLOAT32);
          case "double64" -> Optional.of(SampleType.FLOAT64);
          default ->
              throw file.refuse(
                  "%s has the format '%s', which is not read."
                      .formatted(this, DataFile.excerpt(format)));
        };
  }

  void addSamples(XdfChunks.Chunk chunk) {
    chunks.add(chunk);
    count += chunk.cursor(bytes).length();
  }

  void addOffset(ClockOffsets.Offset offset) {
    offsets.add(offset);
  }

  void close(XdfHeader footer) {
    closingCount = footer.number("sample_count");
  }

  String id() {
    return Long.toString(id);
  }

  String name() {
    return header.text("name");
  }

  String type() {
    return header.text("type");
  }

  XdfHeader header() {
    return header;
  }

  int channels() {
    return channels;
  }

  /** As declared; 0 if it is irregular. */
  double rate() {
    return rate;
  }

  /** The seconds by which its header says that it stamps its samples late. */
  double lag() {
    double lag = Names.number(header.text("desc", "synchronization", "offset_mean"));
    return Double.isFinite(lag) ? lag : 0;
  }

  boolean isEmpty() {
    return count == 0 || channels == 0;
  }

  boolean hasOffsets() {
    return !offsets.isEmpty();
  }

  boolean isEeg() {
    return numbers.isPresent() && type().equalsIgnoreCase("EEG");
  }

  /** Whether its type, or else its name, says that it holds markers. */
  boolean isCalledMarkers() {
    return MARKERS.matcher(type()).find() || (!isEeg() && MARKERS.matcher(name()).find());
  }

  boolean isSignal() {
    return numbers.isPresent() && !isCalledMarkers() && (rate > 0 || isEeg());
  }

  /** Irregular numbers of several channels are more often a mouse or a gaze than markers. */
  boolean isMarkers() {
    return !isSignal() && (numbers.isEmpty() || isCalledMarkers() || channels == 1);
  }

  /** A sample without a time stamp follows the one before at the declared rate. */
  Samples samples() {
    if (channels > Limits.CHANNELS) {
      throw file.refuse(
          "%s has %d channels, and the limit is %d.".formatted(this, channels, Limits.CHANNELS));
    }
    file.requireRoom(count, 4);
    double[] times = new double[(int) count];
    int[] starts = new int[times.length];
    int t = 0;
    double time = 0;
    for (XdfChunks.Chunk chunk : chunks) {
      XdfChunks.Cursor in = chunk.cursor(bytes);
      for (int left = in.length(); left > 0; left--) {
        time =
            in.number(SampleType.UINT8) != 0
                ? in.number(SampleType.FLOAT64)
                : time + (rate > 0 ? 1 / rate : 0);
        if (!(Math.abs(time) < ClockOffsets.LATEST)) {
          throw in.damaged();
        }
        times[t] = time;
        starts[t++] = in.position();
        skipValues(in);
      }
      in.requireEnd();
    }
    // An outlet that closes while it is recorded may leave a stray sample and a wild offset.
    boolean stray = closingCount >= 1 && count > closingCount && ClockOffsets.endsWildly(offsets);
    int kept = stray ? (int) closingCount : times.length;
    double[] aligned = Arrays.copyOf(times, kept);
    ClockOffsets.apply(stray ? offsets.subList(0, offsets.size() - 1) : offsets, aligned);
    return new Samples(aligned, starts);
  }

  private void skipValues(XdfChunks.Cursor in) {
    if (numbers.isPresent()) {
      in.skip(channels * numbers.get().size());
    } else {
      for (int c = 0; c < channels; c++) {
        in.skip(in.length());
      }
    }
  }

  double[] channel(Samples samples, int channel) {
    SampleType type = numbers.orElseThrow();
    double[] values = new double[samples.times().length];
    Arrays.setAll(
        values, t -> type.read(bytes.buffer(), samples.offsets()[t] + channel * type.size()));
    return values;
  }

  /** One sample's values as text. */
  List<String> texts(Samples samples, int sample) {
    XdfChunks.Cursor in = new XdfChunks.Cursor(bytes, samples.offsets()[sample], bytes.length());
    List<String> texts = new ArrayList<>();
    for (int c = 0; c < channels; c++) {
      texts.add(
          numbers.map(type -> text(type, in.number(type))).orElseGet(() -> in.text(in.length())));
    }
    return texts;
  }

  /** A code sent as 0.1 in single precision is still 0.1. */
  private static String text(SampleType type, double value) {
    return Event.text(
        type == SampleType.FLOAT32 ? Double.parseDouble(Float.toString((float) value)) : value);
  }

  String describe() {
    return "stream %d, type '%s', %d samples of %d channel%s%s%s"
        .formatted(
            id,
            DataFile.excerpt(type()),
            count,
            channels,
            channels == 1 ? "" : "s",
            numbers.isPresent() ? "" : " of text",
            rate > 0 ? " at " + Event.text(rate) + " Hz" : "");
  }

  @Override
  public String toString() {
    return "the stream '" + DataFile.excerpt(name()) + "'";
  }
}
