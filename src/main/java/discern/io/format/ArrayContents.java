package discern.io.format;

import discern.config.Interval;
import discern.config.Settings;
import discern.data.Covariates;
import discern.data.Layout;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Makes a recording or epochs of named arrays, as the data block says what each is. */
final class ArrayContents {
  private final DataFile file;
  private final Settings data;
  private final Function<DataFile, Function<String, NumericArray>> opener;
  private final Function<String, NumericArray> arrays;

  /** {@code opener} gives a file's arrays by name, refusing names that it does not have. */
  ArrayContents(
      DataFile file, Settings data, Function<DataFile, Function<String, NumericArray>> opener) {
    this.file = file;
    this.data = data;
    this.opener = opener;
    this.arrays = opener.apply(file);
  }

  Contents read() {
    if (data.has(DataKeys.COVARIATES)) {
      throw data.refuse(
          DataKeys.COVARIATES, "covariates are read from tables, and " + file + " is none.");
    }
    NumericArray signal = arrays.apply(DataKeys.needed(data, DataKeys.SIGNAL, file));
    boolean cut =
        data.get(DataKeys.AXES)
            .map(axes -> axes.contains(DataKeys.Axis.EPOCH))
            .orElse(signal.shape().length > 2);
    return cut ? epochs(signal) : recording(signal);
  }

  private Contents recording(NumericArray signal) {
    String eventsName = DataKeys.needed(data, DataKeys.EVENTS, file);
    NumericArray markers = arrays.apply(eventsName);
    int samples = markers.size();
    int time =
        data.get(DataKeys.AXES)
            .map(axes -> axes.indexOf(DataKeys.Axis.TIME))
            .orElse(signal.shape()[0] == samples ? 0 : 1);
    if (signal.shape().length != 2
        || !markers.isVector()
        || time < 0
        || signal.shape()[time] != samples) {
      throw file.refuse(
          "the signal is %s and '%s' is %s, but events need one value per sample."
              .formatted(signal.describeShape(), eventsName, markers.describeShape()));
    }
    NumericArray labels = data.has(DataKeys.LABEL) ? labels(samples, "sample") : markers;
    List<Contents.Event> events = new ArrayList<>();
    double previous = 0;
    for (int t = 0; t < samples; t++) {
      double marker = finite(markers, t, "'" + eventsName + "'");
      if (marker != 0 && marker != previous) {
        events.add(new Contents.Event(t, Interval.plain(finite(labels, t, "the label"))));
      }
      previous = marker;
    }
    int[] strides = signal.strides();
    return new Contents.Continuous(
        Layout.numbered(signal.shape()[1 - time]),
        DataKeys.needed(data, DataKeys.SAMPLE_RATE, file),
        channel -> {
          double[] values = new double[samples];
          Arrays.setAll(
              values,
              t -> signal.values().applyAsDouble(t * strides[time] + channel * strides[1 - time]));
          return values;
        },
        events);
  }

  private Contents epochs(NumericArray signal) {
    List<DataKeys.Axis> axes = DataKeys.needed(data, DataKeys.AXES, file);
    if (axes.size() != signal.shape().length) {
      throw data.refuse(
          DataKeys.AXES,
          "the signal in "
              + file
              + " is "
              + signal.describeShape()
              + ", but "
              + axes.size()
              + " axes are named.");
    }
    int[] sizes = {1, 1, 1};
    int[] strides = new int[3];
    for (int axis = 0; axis < axes.size(); axis++) {
      int slot =
          List.of(DataKeys.Axis.EPOCH, DataKeys.Axis.CHANNEL, DataKeys.Axis.TIME)
              .indexOf(axes.get(axis));
      sizes[slot] = signal.shape()[axis];
      strides[slot] = signal.strides()[axis];
    }
    NumericArray labels = labels(sizes[0], "epoch");
    Layout layout =
        new Layout(
            Layout.numbered(sizes[1]), sizes[2], data.get(DataKeys.SAMPLE_RATE).orElse(0.0), 0);
    Matrix rows =
        Matrix.of(
            sizes[0],
            layout.features(),
            (epoch, j) ->
                signal
                    .values()
                    .applyAsDouble(
                        epoch * strides[0]
                            + j % sizes[1] * strides[1]
                            + j / sizes[1] * strides[2]));
    List<String> names =
        IntStream.range(0, sizes[0])
            .mapToObj(i -> Interval.plain(finite(labels, i, "the label")))
            .toList();
    return new Contents.Segmented(rows, layout, names, Covariates.none(sizes[0]));
  }

  private NumericArray labels(int count, String unit) {
    String name = DataKeys.needed(data, DataKeys.LABEL, file);
    NumericArray labels =
        data.get(DataKeys.LABEL_FILE).map(file::sibling).map(opener).orElse(arrays).apply(name);
    if (!labels.isVector() || labels.size() != count) {
      throw file.refuse(
          "'%s' is %s, but it needs one label for each of %d %ss."
              .formatted(name, labels.describeShape(), count, unit));
    }
    return labels;
  }

  private double finite(NumericArray array, int index, String what) {
    double value = array.values().applyAsDouble(index);
    if (!Double.isFinite(value)) {
      throw file.refuse(what + " at position " + (index + 1) + " is " + value + ".");
    }
    return value;
  }
}
