package discern.io.format.xdf;

import discern.config.InputException;
import discern.io.DataFile;
import discern.io.binary.Bytes;
import discern.io.binary.SampleType;
import discern.io.internal.ReadWarning;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Sorts the chunks of an XDF file by stream. Their samples are not decoded here. */
final class XdfChunks {
  private static final int HEADER = 2;
  private static final int SAMPLES = 3;
  private static final int CLOCK_OFFSET = 4;
  private static final int FOOTER = 6;
  private static final int MOST_STREAMS = 1000;

  /** What a recorder writes every few seconds, so that a reader can find its place. */
  private static final ByteBuffer BOUNDARY =
      ByteBuffer.wrap(HexFormat.of().parseHex("43a546dccbf5410fb30ed5467383cbe4"));

  /** The bytes of a chunk that follow its stream's number. */
  record Chunk(int from, int to) {
    Cursor cursor(Bytes bytes) {
      return new Cursor(bytes, from, to);
    }
  }

  /** Reads on through a chunk, and refuses to pass its end. */
  static final class Cursor {
    private final Bytes bytes;
    private final int end;
    private int at;

    Cursor(Bytes bytes, int at, int end) {
      this.bytes = bytes;
      this.at = at;
      this.end = end;
    }

    int position() {
      return at;
    }

    void skip(int size) {
      if (size > end - at) {
        throw damaged();
      }
      at += size;
    }

    double number(SampleType type) {
      skip(type.size());
      return type.read(bytes.buffer(), at - type.size());
    }

    /** A count of samples or bytes, which must have room in the chunk. */
    int length() {
      double length = number(lengthType((int) number(SampleType.UINT8)).orElseThrow(this::damaged));
      if (length > end - at) {
        throw damaged();
      }
      return (int) length;
    }

    String text(int size) {
      skip(size);
      return bytes.text(at - size, size);
    }

    void requireEnd() {
      if (at != end) {
        throw damaged();
      }
    }

    InputException damaged() {
      return bytes
          .file()
          .refuse(
              "damaged: the chunk around byte "
                  + at
                  + " does not hold what its stream's header declares.");
    }
  }

  private XdfChunks() {}

  /** A length is preceded by its own number of bytes. */
  private static Optional<SampleType> lengthType(int size) {
    return switch (size) {
      case 1 -> Optional.of(SampleType.UINT8);
      case 4 -> Optional.of(SampleType.UINT32);
      case 8 -> Optional.of(SampleType.UINT64);
      default -> Optional.empty();
    };
  }

  static List<XdfStream> streams(DataFile file) {
    Bytes bytes = Bytes.unzipped(file, ByteOrder.LITTLE_ENDIAN);
    if (bytes.length() < 4 || !bytes.raw(0, 4).equals("XDF:")) {
      throw file.refuse("not an XDF file: it does not start as one.");
    }
    Map<Long, XdfStream> streams = new LinkedHashMap<>();
    long chunks = 0;
    for (int at = 4; at < bytes.length(); ) {
      Optional<Chunk> chunk = chunkAt(bytes, at);
      if (chunk.isEmpty()) {
        endsEarly(file, bytes, at);
        break;
      }
      file.requireRoom(++chunks, 4);
      add(bytes, chunk.get(), streams);
      at = chunk.get().to();
    }
    return List.copyOf(streams.values());
  }

  private static Optional<Chunk> chunkAt(Bytes bytes, int at) {
    Optional<SampleType> type =
        lengthType((int) bytes.integer(SampleType.UINT8, at))
            .filter(t -> t.size() < bytes.length() - at);
    if (type.isEmpty()) {
      return Optional.empty();
    }
    int from = at + 1 + type.get().size();
    double length = bytes.number(type.get(), at + 1L);
    return length >= 2 && length <= bytes.length() - from
        ? Optional.of(new Chunk(from, from + (int) length))
        : Optional.empty();
  }

  /** A recorder that is cut off leaves part of a chunk. Whole ones after it show damage instead. */
  private static void endsEarly(DataFile file, Bytes bytes, int at) {
    ByteBuffer buffer = bytes.buffer();
    for (int i = at; i <= bytes.length() - BOUNDARY.limit(); i++) {
      if (buffer.get(i) == BOUNDARY.get(0) && buffer.slice(i, BOUNDARY.limit()).equals(BOUNDARY)) {
        throw file.refuse("damaged: no chunk starts at byte " + at + ", though more follow.");
      }
    }
    file.warn(
        ReadWarning.ODD_FILE,
        "it is truncated, so trials may be lost. Its whole chunks were read, %d of %d bytes. Look for a complete copy."
            .formatted(at, bytes.length()));
  }

  private static void add(Bytes bytes, Chunk chunk, Map<Long, XdfStream> streams) {
    DataFile file = bytes.file();
    Cursor in = chunk.cursor(bytes);
    int tag = (int) in.number(SampleType.UINT16);
    if (tag != HEADER && tag != SAMPLES && tag != CLOCK_OFFSET && tag != FOOTER) {
      return;
    }
    long id = (long) in.number(SampleType.UINT32);
    XdfStream stream = streams.get(id);
    if (tag == HEADER && stream == null) {
      if (streams.size() == MOST_STREAMS) {
        throw file.refuse("it has more than " + MOST_STREAMS + " streams, the limit.");
      }
      XdfHeader header =
          xml(bytes, in, chunk)
              .orElseThrow(
                  () -> file.refuse("damaged: the header of stream " + id + " is not plain XML."));
      streams.put(id, new XdfStream(bytes, id, header));
    } else if (tag == HEADER || stream == null) {
      throw file.refuse(
          "damaged: stream " + id + " has no header before byte " + chunk.from() + ", or two.");
    } else if (tag == SAMPLES) {
      stream.addSamples(new Chunk(in.position(), chunk.to()));
    } else if (tag == FOOTER) {
      xml(bytes, in, chunk).ifPresent(stream::close);
    } else {
      ClockOffsets.Offset offset =
          new ClockOffsets.Offset(in.number(SampleType.FLOAT64), in.number(SampleType.FLOAT64));
      if (!(Math.abs(offset.time()) + Math.abs(offset.value()) < ClockOffsets.LATEST)) {
        throw in.damaged();
      }
      stream.addOffset(offset);
    }
  }

  private static Optional<XdfHeader> xml(Bytes bytes, Cursor in, Chunk chunk) {
    int size = chunk.to() - in.position();
    bytes.file().requireRoom(size, 4);
    return XdfHeader.parse(in.text(size));
  }
}
