package discern.io;

import discern.config.Declaration;
import discern.config.Interval;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.signal.Band;
import java.util.List;
import java.util.Optional;

/** The keys of a study's {@code data} block when it names files. */
public final class DataKeys {
  /** What an axis of an array of epochs counts. */
  public enum Axis {
    EPOCH,
    CHANNEL,
    TIME
  }

  public static final Parameter<String> FILES =
      Parameter.required(
          "files", Type.text(), "A path in which `{subject}`, `{session}`, `{run}` and `*` match.");
  public static final Parameter<Optional<String>> SOURCE =
      Parameter.optional(
          "source", Type.text(), "Where to get the files; shown if they are missing.");
  public static final Parameter<Optional<String>> SIGNAL =
      Parameter.optional("signal", Type.text(), "The variable that holds the samples.");
  public static final Parameter<Optional<String>> EVENTS =
      Parameter.optional(
          "events", Type.text(), "The variable whose change to a non-zero value is an event.");
  public static final Parameter<Optional<String>> LABEL =
      Parameter.optional(
          "label",
          Type.text(),
          "The variable or column of the labels. Default: each event's own value.");
  public static final Parameter<Optional<String>> LABEL_FILE =
      Parameter.optional(
          "label-file",
          Type.text(),
          "The file that holds `label`, if another, from the data file's folder.");
  public static final Parameter<Optional<Double>> SAMPLE_RATE =
      Parameter.optional(
          "sample-rate", Type.positive(), "In Hz, where the file does not state it.");
  public static final Parameter<Optional<List<Axis>>> AXES =
      Parameter.optional(
          "axes",
          Type.choice(Axis.class).distinctList(),
          "The order of the signal's axes. Epochs already cut need it.");
  public static final Parameter<Optional<ClassMap>> CLASSES =
      Parameter.optional(
          "classes",
          ClassMap.TYPE,
          "Each class's label or labels, in order; of two, the second is positive. Default: all labels, sorted.");
  public static final Parameter<Optional<List<String>>> CHANNELS =
      Parameter.optional(
          "channels", Type.text().distinctList(), "Names, or numbers from 1. Default: all.");
  public static final Parameter<Optional<Node>> FILTER =
      Parameter.optional(
          "filter",
          Type.node("{band: [low, high], order: 4}"),
          "A band-pass on each file whole, before cutting.");
  public static final Parameter<Optional<Interval>> EPOCH =
      Parameter.optional(
          "epoch",
          Type.interval(),
          "Seconds from the event, the end excluded, rounded to the nearest sample.");
  public static final Parameter<Optional<List<String>>> COVARIATES =
      Parameter.optional(
          "covariates", Type.text().distinctList(), "The columns that are covariates.");
  public static final Parameter<Optional<Node.Mapping>> TEST =
      Parameter.optional(
          "test",
          Type.mapping("keys of the data block"),
          "The keys that differ for a separate test set, such as `files`, `signal` or `label-file`.");

  public static final Declaration DECLARATION =
      Declaration.of(
          "data",
          "Recordings, epochs or feature tables in files.",
          FILES,
          SOURCE,
          SIGNAL,
          EVENTS,
          LABEL,
          LABEL_FILE,
          SAMPLE_RATE,
          AXES,
          CLASSES,
          CHANNELS,
          FILTER,
          EPOCH,
          COVARIATES,
          TEST);

  private static final Declaration BAND_PASS = Declaration.of("filter", "", Band.BAND, Band.ORDER);

  private DataKeys() {}

  static Optional<Band> filter(Settings data) {
    return data.get(FILTER).map(node -> Band.of(Settings.read(BAND_PASS, node, data.catalogue())));
  }

  /** The value of a key that this file cannot be read without. */
  public static <T> T needed(Settings data, Parameter<Optional<T>> key, Object file) {
    return data.get(key)
        .orElseThrow(
            () -> data.refuse(file + " needs data." + key.name() + ". " + key.description()));
  }
}
