package discern.io.array;

import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.Contents.Segment;
import discern.io.DataFile;
import discern.io.Event;
import discern.io.array.Variable.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntFunction;

/** FieldTrip's raw data: a struct with a cell of channels × samples for each trial. */
record FieldTrip(Variables variables, String path) {
  static boolean isOne(Variable struct) {
    return struct.names().containsAll(List.of("trial", "time", "label"))
        && struct.field("trial").orElseThrow() instanceof Variable.Cells;
  }

  /** The struct that a path names, itself or by its field {@code trial}. */
  static Optional<FieldTrip> at(Variables variables, String signal) {
    String path = signal.replaceAll("(^|\\.)trial$", "");
    return isOne(variables.get(path))
        ? Optional.of(new FieldTrip(variables, path))
        : Optional.empty();
  }

  /** A trial's own label is the first column of {@code trialinfo}. */
  Contents read(IntFunction<IntFunction<Map<String, String>>> fieldsForCount) {
    DataFile file = variables.file();
    List<String> names = variables.vector(path + ".label");
    int count = variables.get(path + ".trial").items().size();
    IntFunction<Map<String, String>> fields = fieldsForCount.apply(count);
    Optional<Numbers> codes = firstColumn("trialinfo", count);
    Optional<Numbers> starts = firstColumn("sampleinfo", count);
    double rate = sampleRate();
    List<Numbers> trials = new ArrayList<>();
    List<Segment> segments = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int index = i;
      Numbers trial = variables.numbers(path + ".trial{" + (i + 1) + "}");
      if (trial.shape().length != 2 || trial.shape()[0] != names.size()) {
        throw file.refuse(
            "trial %d is %s, but there are %d channels."
                .formatted(i + 1, trial.describe(), names.size()));
      }
      long first = (int) Math.rint(time(i).values().applyAsDouble(0) * rate);
      String label =
          codes.map(column -> Event.text(column.values().applyAsDouble(index))).orElse("");
      OptionalLong position =
          starts
              .map(column -> column.values().applyAsDouble(index))
              .filter(Double::isFinite)
              .map(start -> OptionalLong.of(Math.round(start) - 1 - first))
              .orElse(OptionalLong.empty());
      Event event = Event.of("trial " + (i + 1), List.of(label), fields.apply(i));
      trials.add(trial);
      segments.add(new Segment(event, first, trial.shape()[1], position, List.of()));
    }
    return new Contents.Segmented(
        channels(names, rate),
        segments,
        (trial, c, t) -> trials.get(trial).values().applyAsDouble(t * names.size() + c));
  }

  /** Units are those of the original header, where the struct has kept it. */
  private List<Channel> channels(List<String> names, double rate) {
    Optional<Variable> header = variables.get(path).field("hdr");
    List<String> labels =
        header.flatMap(h -> h.field("label")).flatMap(Variable::vector).orElse(List.of());
    List<String> units =
        header.flatMap(h -> h.field("chanunit")).flatMap(Variable::vector).orElse(List.of());
    List<Channel> channels = new ArrayList<>();
    for (String name : names) {
      int c = labels.indexOf(name);
      String unit =
          c >= 0 && c < units.size() && !units.get(c).equals("unknown") ? units.get(c) : "";
      channels.add(new Channel(name, rate, unit, false));
    }
    return channels;
  }

  private Numbers time(int trial) {
    return variables.numbers(path + ".time{" + (trial + 1) + "}");
  }

  private double sampleRate() {
    double rate = variables.get(path).field("fsample").map(Variable::number).orElse(Double.NaN);
    if (Double.isNaN(rate)) {
      double[] time = time(0).toArray();
      rate = Math.rint((time.length - 1) / (time[time.length - 1] - time[0]) * 1e6) / 1e6;
    }
    if (!(rate > 0 && Double.isFinite(rate))) {
      throw variables.file().refuse("neither fsample nor time gives a sample rate.");
    }
    return rate;
  }

  private Optional<Numbers> firstColumn(String field, int rows) {
    return variables.get(path).field(field).orElse(null) instanceof Numbers m
            && m.shape().length == 2
            && m.shape()[0] == rows
            && m.size() > 0
        ? Optional.of(m.slice(1, 0))
        : Optional.empty();
  }
}
