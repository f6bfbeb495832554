package discern.io.array;

import discern.io.DataFile;
import discern.io.binary.Bytes;
import discern.io.binary.SampleType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * NumPy's format for one array. Arrays of objects are pickles, which are code, and are not read.
 */
final class Npy {
  private static final int LONGEST_HEADER = 1 << 16;
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]: *['\"]([<>|=])(\\w)(\\d{0,6})[^'\"]*['\"]");
  private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]: *(True|False)");
  private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]: *\\(([\\d, L]*)\\)");
  private static final Map<String, SampleType> TYPES =
      Map.ofEntries(
          Map.entry("b1", SampleType.UINT8),
          Map.entry("i1", SampleType.INT8),
          Map.entry("u1", SampleType.UINT8),
          Map.entry("i2", SampleType.INT16),
          Map.entry("u2", SampleType.UINT16),
          Map.entry("i4", SampleType.INT32),
          Map.entry("u4", SampleType.UINT32),
          Map.entry("i8", SampleType.INT64),
          Map.entry("u8", SampleType.UINT64),
          Map.entry("f2", SampleType.FLOAT16),
          Map.entry("f4", SampleType.FLOAT32),
          Map.entry("f8", SampleType.FLOAT64));

  private Npy() {}

  static Variable read(DataFile file, byte[] content) {
    Bytes bytes = new Bytes(file, ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN));
    if (bytes.integer(SampleType.UINT8, 0) != 0x93 || !bytes.text(1, 5).equals("NUMPY")) {
      throw file.refuse("not a NumPy array: it does not start as one.");
    }
    SampleType lengthType =
        bytes.integer(SampleType.UINT8, 6) == 1 ? SampleType.UINT16 : SampleType.UINT32;
    long length = bytes.integer(lengthType, 8);
    String header = bytes.text(8L + lengthType.size(), Math.min(length, LONGEST_HEADER));
    Matcher type = TYPE.matcher(header);
    Matcher order = ORDER.matcher(header);
    Matcher axes = SHAPE.matcher(header);
    if (header.contains("'descr': [")) {
      return new Variable.Unread("an array of records");
    }
    if (length > LONGEST_HEADER || !type.find() || !order.find() || !axes.find()) {
      throw file.refuse("damaged: its NumPy header lacks a type, an order or a shape.");
    }
    int start = (int) (8 + lengthType.size() + length);
    bytes
        .buffer()
        .order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    double[] lengths =
        Pattern.compile("\\d+")
            .matcher(axes.group(1))
            .results()
            .mapToDouble(m -> Double.parseDouble(m.group()))
            .toArray();
    double count = Arrays.stream(lengths).reduce(1, (a, b) -> a * b);
    String kind = type.group(2);
    if (kind.equals("O")) {
      return new Variable.Unread(
          "pickled Python objects, which are never loaded (save it with astype(float) or astype(str))");
    }
    if ((kind.equals("U") || kind.equals("S")) && !type.group(3).isEmpty()) {
      return strings(bytes, start, count, kind.equals("U"), Integer.parseInt(type.group(3)));
    }
    SampleType sample = TYPES.get(kind + type.group(3));
    if (sample == null) {
      return new Variable.Unread("of NumPy's type " + kind + type.group(3));
    }
    bytes.require(start, count * sample.size(), "its array");
    int[] shape = Arrays.stream(lengths).mapToInt(n -> (int) n).toArray();
    return Variable.Numbers.of(
        shape,
        order.group(1).equals("True"),
        i -> sample.read(bytes.buffer(), start + i * sample.size()));
  }

  private static Variable strings(
      Bytes bytes, int start, double count, boolean wide, int characters) {
    int size = wide ? 4 * characters : characters;
    bytes.require(start, count * Math.max(1, size), "its array");
    boolean big = bytes.buffer().order() == ByteOrder.BIG_ENDIAN;
    Charset charset =
        wide ? Charset.forName(big ? "UTF-32BE" : "UTF-32LE") : StandardCharsets.UTF_8;
    return Variable.Texts.of(
        (int) count,
        i -> new String(bytes.buffer().array(), start + i * size, size, charset).replace("\0", ""));
  }
}
