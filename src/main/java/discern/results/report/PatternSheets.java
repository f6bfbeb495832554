package discern.results.report;

import discern.io.Location;
import discern.io.parquet.TableReader;
import discern.results.ResultFolder;
import discern.results.internal.Groups;
import discern.results.internal.PatternColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The patterns as JSON, small enough for the report. A sheet is the values of one subject,
 * pipeline, kind and class, at each channel and point, with a byte for each value. The means over
 * subjects have the first claim to the room.
 */
final class PatternSheets {
  /** Neighbouring samples are averaged until a sheet has about this many values. */
  private static final int VALUES = 6000;

  private static final int FEWEST_TIMES = 64;

  /** After the grid's columns, the subject, pipeline, kind and class name a sheet. */
  private static final int KEYS = 4;

  private final int axes;
  private final int room;
  private final List<String> singles = new ArrayList<>();
  private final Map<List<?>, Sheet> sums = new LinkedHashMap<>();
  private long singleBytes;
  private long summedBytes;

  /**
   * A sheet, or the sum of those of {@code count} subjects.
   *
   * @param points each as its sample, time, band and component
   * @param values channel after channel
   */
  private record Sheet(
      List<@Nullable Object> keys,
      List<@Nullable Object> channels,
      List<List<@Nullable Object>> points,
      double[] values,
      int count) {
    Sheet plus(Sheet other) {
      double[] sum = values.clone();
      Arrays.setAll(sum, i -> values[i] + other.values[i]);
      return new Sheet(keys, channels, points, sum, count + other.count);
    }

    /** The bytes run from −127 to 127, and {@code step} is the mean's value for 1. */
    String json() {
      double step = Arrays.stream(values).map(Math::abs).max().orElse(0) / Byte.MAX_VALUE;
      byte[] bytes = new byte[values.length];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) Math.round(values[i] / step);
      }
      return "{\"keys\":%s,\"count\":%s,\"channels\":%s,\"points\":[%s],\"step\":%s,\"values\":\"%s\"}"
          .formatted(
              array(keys),
              count,
              array(channels),
              points.stream().map(PatternSheets::array).collect(Collectors.joining(",")),
              TableExcerpt.exact(step / count),
              Base64.getEncoder().encodeToString(bytes));
    }
  }

  private PatternSheets(int axes, int room) {
    this.room = room;
    this.axes = axes;
  }

  /** The positions, and as many sheets as fit in {@code room} bytes. */
  static String json(ResultFolder folder, int axes, int room) {
    PatternSheets sheets = new PatternSheets(axes, room);
    List<Location> files = folder.files(PatternColumns.PATTERNS);
    List<Location> placed = folder.files(PatternColumns.POSITIONS);
    return "{\"positions\":[%s],%s}"
        .formatted(
            TableExcerpt.orRefusal(
                placed,
                () ->
                    placed.stream()
                        .flatMap(file -> rows(file).stream())
                        .map(PatternSheets::array)
                        .collect(Collectors.joining(","))),
            TableExcerpt.orRefusal(
                files,
                () -> {
                  files.forEach(sheets::read);
                  return sheets.json();
                }));
  }

  private static List<List<@Nullable Object>> rows(Location file) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    TableReader.forEachRow(file, TableReader.columns(file), rows::add);
    return rows;
  }

  /** A sheet's rows stand together, so only one sheet's are held at a time. */
  private void read(Location file) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    TableReader.forEachRow(
        file,
        TableReader.columns(file),
        row -> {
          if (!rows.isEmpty() && !keys(row).equals(keys(rows.get(0)))) {
            add(sheet(rows));
            rows.clear();
          }
          rows.add(row);
        });
    if (!rows.isEmpty()) {
      add(sheet(rows));
    }
  }

  private List<@Nullable Object> keys(List<@Nullable Object> row) {
    return row.subList(0, axes + KEYS);
  }

  private Sheet sheet(List<List<@Nullable Object>> rows) {
    int channel = axes + KEYS;
    List<List<List<@Nullable Object>>> curves =
        Groups.by(rows, row -> row.subList(channel, channel + 1));
    List<List<@Nullable Object>> first = curves.get(0);
    boolean timed = first.get(0).get(channel + 1) != null;
    int joined =
        timed ? 1 + (first.size() - 1) / Math.max(FEWEST_TIMES, VALUES / curves.size()) : 1;
    int count = first.size() / joined;
    List<List<@Nullable Object>> points = new ArrayList<>();
    for (int p = 0; p < count; p++) {
      List<@Nullable Object> point =
          new ArrayList<>(first.get(p * joined).subList(channel + 1, channel + 5));
      if (point.get(1) != null) {
        point.set(1, Math.rint(1e5 * mean(first, p, joined, channel + 2)) / 1e5);
      }
      points.add(point);
    }
    return new Sheet(
        new ArrayList<>(keys(rows.get(0))),
        curves.stream().<@Nullable Object>map(curve -> curve.get(0).get(channel)).toList(),
        points,
        curves.stream()
            .flatMapToDouble(
                curve ->
                    IntStream.range(0, count).mapToDouble(p -> mean(curve, p, joined, channel + 5)))
            .toArray(),
        1);
  }

  private static double mean(
      List<List<@Nullable Object>> curve, int point, int joined, int column) {
    return curve.subList(point * joined, (point + 1) * joined).stream()
        .mapToDouble(row -> row.get(column) instanceof Double value ? value / joined : 0)
        .sum();
  }

  private void add(Sheet sheet) {
    String text = sheet.json();
    int bytes = Html.bytes(text);
    singleBytes += bytes;
    if (singleBytes <= room) {
      singles.add(text);
    }
    // Components have neither the same sign nor the same order in two subjects.
    if (sheet.points.get(0).get(3) != null) {
      return;
    }
    List<@Nullable Object> keys = new ArrayList<>(sheet.keys);
    keys.set(axes, null);
    List<?> alike = List.of(keys, sheet.channels, sheet.points);
    summedBytes += sums.containsKey(alike) ? 0 : bytes;
    if (sums.containsKey(alike) || summedBytes <= room) {
      sums.merge(
          alike, new Sheet(keys, sheet.channels, sheet.points, sheet.values, 1), Sheet::plus);
    }
  }

  private String json() {
    List<String> texts = new ArrayList<>();
    sums.values().stream().filter(sum -> sum.count > 1).forEach(sum -> texts.add(sum.json()));
    texts.addAll(singles);
    StringJoiner kept = new StringJoiner(",\n");
    int left = room;
    for (String text : texts) {
      left -= Html.bytes(text);
      if (left >= 0) {
        kept.add(text);
      }
    }
    return "\"complete\":%s,\"sheets\":[%s]".formatted(singleBytes <= room && left >= 0, kept);
  }

  /** Without the nulls at its end. */
  private static String array(List<@Nullable Object> values) {
    int size = values.size();
    while (size > 0 && values.get(size - 1) == null) {
      size--;
    }
    return values.subList(0, size).stream()
        .map(TableExcerpt::exact)
        .collect(Collectors.joining(",", "[", "]"));
  }
}
