package discern.io.format;

import static discern.io.binary.SampleType.FLOAT32;
import static discern.io.format.FifTags.DESCRIPTION;

import discern.io.Contents;
import discern.io.Contents.Segment;
import discern.io.DataFile;
import discern.io.Event;
import discern.io.binary.SampleType;
import discern.io.format.FifTags.Tag;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.IntFunction;

/** Epochs as MNE-Python saves them. */
final class FifEpochs {
  static final int EPOCHS_BLOCK = 373;
  private static final int METADATA_BLOCK = 3811;
  private static final int FIRST_SAMPLE = 208;
  private static final int LAST_SAMPLE = 209;
  private static final int EPOCHS = 302;
  static final int RAW_SAMPLE_RATE = 3803;
  private static final int FLOAT_MATRIX = 0x40000004;
  private static final int DOUBLE_MATRIX = 0x40000005;

  private FifEpochs() {}

  static boolean areIn(FifTags fif) {
    return fif.find(EPOCHS_BLOCK, EPOCHS).isPresent();
  }

  static Contents.Segmented read(List<FifInfo> parts) {
    List<Segment> segments = new ArrayList<>();
    List<Contents.Values> values = new ArrayList<>();
    List<int[]> places = new ArrayList<>();
    for (FifInfo info : parts) {
      Contents.Segmented part = part(info, segments.size());
      for (int i = 0; i < part.segments().size(); i++) {
        places.add(new int[] {values.size(), i});
      }
      values.add(part.values());
      segments.addAll(part.segments());
    }
    return new Contents.Segmented(
        parts.get(0).channels(),
        segments,
        (segment, channel, point) -> {
          int[] place = places.get(segment);
          return values.get(place[0]).get(place[1], channel, point);
        });
  }

  private static Contents.Segmented part(FifInfo info, int before) {
    FifTags fif = info.fif();
    DataFile file = fif.file();
    Tag samples = fif.get(EPOCHS_BLOCK, EPOCHS, "its epochs");
    if (samples.type() != FLOAT_MATRIX && samples.type() != DOUBLE_MATRIX) {
      throw file.refuse("its epochs are not real numbers.");
    }
    SampleType type = samples.type() == FLOAT_MATRIX ? FLOAT32 : SampleType.FLOAT64;
    int channels = info.channels().size();
    long first = fif.integer(fif.get(EPOCHS_BLOCK, FIRST_SAMPLE, "its first sample"));
    long length = fif.integer(fif.get(EPOCHS_BLOCK, LAST_SAMPLE, "its last sample")) - first + 1;
    List<FifEvents.Row> rows = FifEvents.list(fif);
    // The samples are followed by the three dimensions and their number.
    if (length < 1
        || rows.isEmpty()
        || (double) rows.size() * channels * length * type.size() != samples.size() - 16.0) {
      throw file.refuse(
          "empty or damaged: %d bytes are not %d epochs of %d channels × %d samples."
              .formatted(samples.size(), rows.size(), channels, length));
    }
    file.requireRoomForEvents((long) before + rows.size());
    double rawRate =
        fif.find(EPOCHS_BLOCK, RAW_SAMPLE_RATE)
            .map(tag -> fif.number(tag, FLOAT32, 0))
            .orElse(info.rate());
    IntFunction<Map<String, String>> metadata = fif.rows(METADATA_BLOCK, DESCRIPTION);
    List<Segment> segments = new ArrayList<>();
    for (FifEvents.Row row : rows) {
      int i = segments.size();
      Event event = Event.of("epoch " + (before + i + 1), row.names(), metadata.apply(i));
      long position = Math.round(row.sample() * info.rate() / rawRate);
      segments.add(new Segment(event, first, (int) length, OptionalLong.of(position), List.of()));
    }
    double[] calibrations = info.calibrations(false);
    ByteBuffer buffer = fif.bytes().buffer();
    return new Contents.Segmented(
        info.channels(),
        segments,
        (epoch, c, t) -> {
          int index = (epoch * channels + c) * (int) length + t;
          return calibrations[c] * type.read(buffer, samples.at() + index * type.size());
        });
  }
}
