package discern.io;

import discern.config.Interval;
import discern.config.Settings;
import discern.config.Spelling;
import discern.data.Covariates;
import discern.data.Layout;
import discern.data.Limits;
import discern.data.Origin;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Turns one file's contents into epochs: chooses channels, filters, and cuts. */
final class Preparation {
  private final DataFile file;
  private final Settings data;
  private final Map<String, Integer> dropped;

  /** A file's epochs with their labels as written and, if cut here, the samples they span. */
  record Cut(Contents.Segmented epochs, IntFunction<Origin.@Nullable Span> spans) {}

  /** Adds the epochs that it leaves out to {@code dropped}, by reason. */
  Preparation(DataFile file, Settings data, Map<String, Integer> dropped) {
    this.file = file;
    this.data = data;
    this.dropped = dropped;
  }

  Cut apply(Contents contents) {
    return contents instanceof Contents.Continuous recording
        ? cut(recording)
        : new Cut(select((Contents.Segmented) contents), row -> null);
  }

  private Cut cut(Contents.Continuous recording) {
    int[] channels = channels(recording.channelNames());
    double rate = recording.sampleRate();
    Interval seconds = DataKeys.needed(data, DataKeys.EPOCH, file);
    long first = (long) Math.rint(seconds.from() * rate);
    long length = (long) Math.rint(seconds.to() * rate) - first;
    Matrix signal =
        Matrix.ofRows(
                Arrays.stream(channels).mapToObj(recording.channel()).toArray(double[][]::new))
            .transpose();
    if (length < 1 || length > signal.rows()) {
      throw data.refuse(
          DataKeys.EPOCH,
          "an epoch of "
              + seconds
              + " s has "
              + length
              + " samples, and "
              + file
              + " has "
              + signal.rows()
              + ".");
    }
    Layout layout =
        new Layout(names(recording.channelNames(), channels), (int) length, rate, first / rate);
    requireFinite(signal.data(), layout, "");
    signal = filter(signal, rate);

    List<Contents.Event> kept = new ArrayList<>();
    for (Contents.Event event : recording.events()) {
      if (event.sample() + first < 0 || event.sample() + first + length > signal.rows()) {
        dropped.merge("the epoch reaches past an end of its file", 1, Integer::sum);
      } else {
        kept.add(event);
      }
    }
    Limits.tooLarge(kept.size(), length * channels.length)
        .ifPresent(
            why -> {
              throw file.refuse(why);
            });
    Matrix rows = Matrix.zeros(kept.size(), layout.features());
    for (int i = 0; i < kept.size(); i++) {
      int from = (int) (kept.get(i).sample() + first) * channels.length;
      System.arraycopy(signal.data(), from, rows.data(), i * rows.cols(), rows.cols());
    }
    List<String> labels = kept.stream().map(Contents.Event::label).toList();
    return new Cut(
        new Contents.Segmented(rows, layout, labels, Covariates.none(kept.size())),
        i ->
            new Origin.Span(
                file.path(), kept.get(i).sample() + first, kept.get(i).sample() + first + length));
  }

  private Contents.Segmented select(Contents.Segmented all) {
    Layout whole = all.layout();
    int[] channels = channels(whole.channelNames());
    Layout layout = whole.withChannels(names(whole.channelNames(), channels));
    int[] features = new int[layout.features()];
    Arrays.setAll(features, j -> whole.index(channels[j % channels.length], j / channels.length));
    Matrix rows = all.rows().selectColumns(features);
    if (!layout.isTimed() && (data.has(DataKeys.FILTER) || data.has(DataKeys.EPOCH))) {
      throw data.refuse(
          "filter and epoch need signals with a sample rate, which " + file + " does not have.");
    }
    for (int row = 0; row < rows.rows(); row++) {
      requireFinite(rows.row(row), layout, "epoch " + (row + 1) + ", ");
      if (data.has(DataKeys.FILTER)) {
        Matrix epoch = Matrix.of(layout.length(), channels.length, rows.row(row));
        rows.setRow(row, filter(epoch, layout.sampleRate()).data());
      }
    }
    Contents.Segmented selected =
        new Contents.Segmented(rows, layout, all.labels(), all.covariates());
    return data.get(DataKeys.EPOCH).map(seconds -> crop(selected, seconds)).orElse(selected);
  }

  private Contents.Segmented crop(Contents.Segmented epochs, Interval seconds) {
    Layout whole = epochs.layout();
    Layout cropped =
        whole
            .crop(seconds)
            .orElseThrow(
                () ->
                    data.refuse(
                        DataKeys.EPOCH,
                        seconds
                            + " s is not within the epochs of "
                            + file
                            + ", "
                            + whole.seconds()
                            + "."));
    int from = whole.firstFeatureOf(cropped);
    return new Contents.Segmented(
        epochs.rows().columns(from, from + cropped.features()),
        cropped,
        epochs.labels(),
        epochs.covariates());
  }

  private Matrix filter(Matrix signal, double rate) {
    try {
      return DataKeys.filter(data).map(band -> band.at(rate).filter(signal)).orElse(signal);
    } catch (IllegalArgumentException e) {
      throw data.refuse(DataKeys.FILTER, "for " + file + ", " + e.getMessage());
    }
  }

  private int[] channels(List<String> names) {
    Optional<List<String>> wanted = data.get(DataKeys.CHANNELS);
    if (wanted.isEmpty()) {
      return Vectors.range(0, names.size());
    }
    return wanted.get().stream()
        .mapToInt(
            name ->
                Layout.findChannel(names, name)
                    .orElseThrow(
                        () ->
                            data.refuse(
                                DataKeys.CHANNELS,
                                "%s has no channel '%s' among its %d. %s"
                                    .formatted(
                                        file, name, names.size(), Spelling.suggest(name, names)))))
        .toArray();
  }

  private static List<String> names(List<String> all, int[] channels) {
    return Arrays.stream(channels).mapToObj(all::get).toList();
  }

  private void requireFinite(double[] values, Layout layout, String where) {
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw file.refuse(
            "%schannel %s, sample %d is %s. Repair it, or leave the channel out with data.channels."
                .formatted(
                    where,
                    layout.channelNames().get(i % layout.channels()),
                    i / layout.channels() + 1,
                    values[i]));
      }
    }
  }
}
