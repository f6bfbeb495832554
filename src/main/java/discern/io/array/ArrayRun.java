package discern.io.array;

import discern.config.InputException;
import discern.config.Settings;
import discern.io.DataKeys;
import discern.io.DataKeys.Axis;
import discern.io.array.Variable.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One run of a MAT or NumPy file: a cell, a slice along an axis, or the whole file.
 *
 * @param name empty if the signal's path names no runs
 * @param signalPath as the study writes it
 * @param axes those of the signal within this run, if the study gives them
 * @param spelling takes a study's path to the one in this run's cell
 * @param share takes what all runs have together to this run's part of it
 */
record ArrayRun(
    Variables variables,
    String name,
    String signalPath,
    Optional<List<Axis>> axes,
    UnaryOperator<String> spelling,
    BiFunction<String, Variable, Variable> share) {

  /** The runs that the signal's path and axes name, without cells that list no trials. */
  static List<ArrayRun> all(Variables variables, Settings data, String signal) {
    ArrayRun whole =
        new ArrayRun(
            variables, "", signal, data.get(DataKeys.AXES), path -> path, (path, value) -> value);
    List<ArrayRun> cells =
        PathRange.in(signal)
            .filter(range -> variables.root().field(signal).isEmpty())
            .map(range -> whole.inCells(range, data))
            .orElse(List.of(whole));
    List<ArrayRun> runs = cells.stream().flatMap(run -> run.alongAxis(data).stream()).toList();
    if (runs.size() > 1 && data.has(DataKeys.EVENTS_FILE)) {
      throw data.refuse(
          DataKeys.EVENTS_FILE,
          "%s has %d runs, and one file of events cannot time them all. Use events or event-samples."
              .formatted(variables.file(), runs.size()));
    }
    return runs;
  }

  private List<ArrayRun> inCells(PathRange range, Settings data) {
    List<Integer> indices = range.indices(variables);
    Map<PathRange, List<Integer>> matched = new HashMap<>();
    Function<PathRange, List<Integer>> cells =
        other -> matched.computeIfAbsent(other, o -> matching(range, o));
    List<ArrayRun> runs = new ArrayList<>();
    for (int k = 0; k < indices.size(); k++) {
      int run = k;
      ArrayRun cell =
          new ArrayRun(
              variables,
              range.at(indices.get(k)),
              signalPath,
              axes,
              path ->
                  PathRange.in(path)
                      .map(other -> other.at(cells.apply(other).get(run)))
                      .orElse(path),
              (path, value) ->
                  PathRange.in(path).isPresent()
                      ? value
                      : shareOfCell(range, indices, run, path, value));
      if (cell.hasTrials(data)) {
        runs.add(cell);
      }
    }
    if (runs.isEmpty()) {
      String path = DataKeys.needed(data, DataKeys.EVENT_SAMPLES, variables.file());
      variables.get(path);
      throw refuse("'" + path + "' is empty in every run.");
    }
    return runs;
  }

  /** The cells of another path that go with the signal's. */
  private List<Integer> matching(PathRange signal, PathRange other) {
    List<Integer> wanted = signal.indices(variables);
    if (other.isAll() && other.available(variables) == signal.available(variables)) {
      return wanted;
    }
    List<Integer> own = other.indices(variables);
    if (own.size() != wanted.size()
        || (other.holder().equals(signal.holder()) && !own.equals(wanted))) {
      throw refuse(
          "the signal is in %s{%s}, but %s{%s}%s names other runs. Give both the same cells."
              .formatted(
                  signal.holder(), signal.cells(), other.holder(), other.cells(), other.rest()));
    }
    return own;
  }

  /** A path without cells must give one value for all runs, or one for each. */
  private Variable shareOfCell(
      PathRange signal, List<Integer> indices, int run, String path, Variable value) {
    List<String> values = value.vector().orElse(List.of());
    boolean inOneCell =
        path.startsWith(signal.holder() + "{") || path.startsWith(signal.holder() + "(");
    if (!inOneCell && values.size() > 1 && values.size() == signal.available(variables)) {
      return element(value, indices.get(run) - 1);
    }
    if (values.size() == 1 || indices.size() == 1) {
      return value;
    }
    throw refuse(
        "the signal is in the runs %s{%s}, but '%s' is %s for all of them. Name each run's own, as in %s{%s}.%s."
            .formatted(
                signal.holder(),
                signal.cells(),
                path,
                value.describe(),
                signal.holder(),
                signal.cells(),
                path.replaceAll(".*\\.", "")));
  }

  /**
   * A calibration run has an empty list of trials, or none. If it has labels, it is no such run.
   */
  private boolean hasTrials(Settings data) {
    Optional<String> samples =
        data.get(DataKeys.EVENT_SAMPLES).filter(path -> PathRange.in(path).isPresent());
    Optional<String> label =
        data.get(DataKeys.LABEL).filter(path -> PathRange.in(path).isPresent());
    return samples.isEmpty()
        || Stream.concat(samples.stream(), label.stream())
            .anyMatch(path -> !variables.isEmpty(spelling.apply(path)));
  }

  private List<ArrayRun> alongAxis(Settings data) {
    int axis = axes.map(all -> all.indexOf(Axis.RUN)).orElse(-1);
    if (axis < 0) {
      return List.of(this);
    }
    List<Axis> all = axes.orElseThrow();
    Numbers written = numbers(signalPath);
    // MATLAB drops a last axis of length 1.
    Numbers signal =
        written.shape().length == all.size() - 1 && all.size() > 2 && axis == all.size() - 1
            ? written.withUnitAxis()
            : written;
    if (signal.shape().length != all.size() || all.size() < 2) {
      throw data.refuse(
          DataKeys.AXES,
          "'%s' in %s is %s, but %d axes are named."
              .formatted(spelled(signalPath), variables.file(), written.describe(), all.size()));
    }
    int count = signal.shape()[axis];
    variables.file().requireRoomForEvents(count);
    boolean runsFirst = axis < all.indexOf(all.contains(Axis.EPOCH) ? Axis.EPOCH : Axis.TIME);
    Optional<List<Axis>> others = Optional.of(all.stream().filter(a -> a != Axis.RUN).toList());
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                new ArrayRun(
                    variables,
                    (name + " run " + (k + 1)).strip(),
                    signalPath,
                    others,
                    spelling,
                    (path, value) ->
                        path.equals(signalPath)
                            ? signal.slice(axis, k)
                            : shareOfBlock(path, share.apply(path, value), k, count, runsFirst)))
        .toList();
  }

  /**
   * A matrix has a row or a column for each run, and a vector of as many values has one for each.
   */
  private Variable shareOfBlock(
      String path, Variable value, int run, int count, boolean runsFirst) {
    if (value instanceof Numbers matrix && !matrix.isVector()) {
      int[] shape = matrix.shape();
      int usual = runsFirst ? 0 : 1;
      if (shape.length != 2 || (shape[0] != count && shape[1] != count)) {
        throw refuse(
            "'%s' is %s, but needs a row or a column for each of the %d runs. Is data.axes right?"
                .formatted(spelled(path), value.describe(), count));
      }
      return matrix.slice(shape[usual] == count ? usual : 1 - usual, run);
    }
    boolean each =
        count > 1
            && (value instanceof Variable.Cells
                    ? value.items().size()
                    : value.vector().map(List::size).orElse(0))
                == count;
    if (each) {
      return element(value, run);
    }
    // One list laid over all runs would give each the labels of the first.
    if (count > 1 && value.vector().filter(values -> values.size() > 1).isPresent()) {
      throw refuse(
          "'%s' is %s, but each of the %d runs needs its own: a row or a column of a matrix, a cell, or one value."
              .formatted(spelled(path), value.describe(), count));
    }
    return value;
  }

  private static Variable element(Variable vector, int index) {
    if (vector instanceof Numbers numbers) {
      return Numbers.of(new int[] {1}, true, i -> numbers.values().applyAsDouble(index));
    }
    return vector instanceof Variable.Texts texts
        ? new Variable.Texts(List.of(texts.strings().get(index)))
        : vector.items().get(index);
  }

  /** A study's path as it reads for this run. */
  String spelled(String path) {
    return spelling.apply(path);
  }

  Variable get(String path) {
    return share.apply(path, variables.get(spelled(path)));
  }

  Numbers numbers(String path) {
    return variables.numbers(spelled(path), get(path));
  }

  List<String> vector(String path) {
    return variables.vector(spelled(path), get(path));
  }

  private InputException refuse(String cause) {
    return variables.file().refuse(cause);
  }
}
