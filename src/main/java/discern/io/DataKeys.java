package discern.io;

import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Interval;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.io.internal.Names;
import discern.io.internal.Units;
import discern.io.internal.keys.AmbiguityKeys;
import discern.io.internal.keys.ClassMap;
import discern.io.internal.keys.Covariate;
import discern.io.internal.keys.EventFields;
import discern.io.internal.keys.FieldKeys;
import discern.io.internal.keys.Rejection;
import discern.io.internal.keys.SpellerKeys;
import discern.io.internal.keys.StimulusKeys;
import discern.io.internal.keys.TargetKeys;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The keys of a study's {@code data} block when it names files. */
@Internal
public final class DataKeys {
  /** What an axis of an array counts. */
  public enum Axis {
    EPOCH,
    CHANNEL,
    TIME,
    RUN,
    CLASS
  }

  /** The mark before a number's fraction. */
  public enum Decimal {
    POINT,
    COMMA
  }

  /** What becomes of a row or an epoch that lacks a value. */
  public enum Missing {
    REFUSE,
    DROP
  }

  /** What becomes of channels and columns that are not EEG. */
  public enum Auxiliary {
    DROP,
    KEEP
  }

  /** What is taken to tie rows together. */
  public enum Shared {
    DETECTED,
    STATED
  }

  public enum Marked {
    DROP,
    KEEP
  }

  /** Ends a message about a missing value. */
  public static final String OFFER_TO_DROP =
      " Repair it, or write 'missing: drop' under data to leave out such rows or epochs.";

  public static final Parameter<String> FILES =
      Parameter.required(
          "files",
          Type.text(),
          "A path in which `{subject}`, `{session}`, `{run}`, `{label}` and `*` match, or a BIDS folder.");
  public static final Parameter<Optional<String>> SOURCE =
      Parameter.optional(
          "source", Type.text(), "Where to get the files; shown if they are missing.");
  static final Parameter<Optional<List<String>>> SUBJECTS =
      Parameter.optional(
          "subjects", Type.text().distinctList(), "The subjects to use. Default: all.");
  public static final Parameter<Optional<String>> TASK =
      Parameter.optional(
          "task", Type.text(), "The task to use, of a BIDS folder that has several.");
  public static final Parameter<Optional<String>> SIGNAL =
      Parameter.optional(
          "signal",
          Type.text(),
          "The variable that holds the samples, such as `X`, `data.X` or `runs{2}.X`.");
  public static final Parameter<Optional<List<String>>> STREAMS =
      Parameter.optional(
          "streams",
          Type.text().distinctList(),
          "The streams of an XDF file to read, by name or type: one of samples, and any of markers.");
  public static final Parameter<Optional<List<String>>> EVENTS =
      Parameter.optional(
          "events",
          ClassMap.LABEL.distinctList(),
          "The variable, column or channel whose change to a non-zero value is an event; or which of a file's own events to use.");
  public static final Parameter<Optional<String>> EVENT_SAMPLES =
      Parameter.optional(
          "event-samples",
          Type.text(),
          "The variable that lists each event's sample, from 1 in MAT files and from 0 in NumPy's.");
  public static final Parameter<Optional<String>> EVENTS_FILE =
      Parameter.optional(
          "events-file",
          FieldKeys.FILE_NAME,
          "A table of events with `onset` in seconds, or MNE's `-eve.fif`, from the data file's folder. Default: BIDS's `events.tsv`.");
  public static final Parameter<Optional<String>> LABEL = FieldKeys.LABEL;
  public static final Parameter<Optional<String>> LABEL_FILE = FieldKeys.LABEL_FILE;

  public static final Parameter<Optional<String>> SUBJECT = FieldKeys.SUBJECT;
  public static final Parameter<Optional<String>> SESSION = FieldKeys.SESSION;
  public static final Parameter<Optional<String>> GROUP = FieldKeys.GROUP;

  public static final Parameter<Shared> SHARED =
      Parameter.withDefault(
          "shared",
          Type.choice(Shared.class),
          "detected",
          "`detected` keeps copies, overlapping epochs and a filter's ringing from crossing a split; `stated` goes by the files' positions and `group` alone.");
  public static final Parameter<Auxiliary> AUXILIARY =
      Parameter.withDefault(
          "auxiliary",
          Type.choice(Auxiliary.class),
          "drop",
          "What becomes of clocks, counters, markers and other channels that are not EEG, unless the study names them.");
  public static final Parameter<Optional<Node>> SAMPLE_RATE =
      Parameter.optional(
          "sample-rate",
          Type.node("").where("a number above 0, or a variable's name", DataKeys::isRate),
          "In Hz, where the file does not state it.");
  public static final Parameter<Optional<Double>> START =
      Parameter.optional(
          "start",
          Type.number(),
          "The time in seconds of the first sample of an array of epochs. Default: 0.");
  public static final Parameter<Optional<String>> UNIT =
      Parameter.optional(
          "unit",
          Type.text().where("V, mV, uV or nV", unit -> Units.microvolts(unit).isPresent()),
          "The unit of channels that state none, to convert them to µV.");
  public static final Parameter<Optional<List<Axis>>> AXES =
      Parameter.optional(
          "axes",
          Type.choice(Axis.class).distinctList(),
          "The order of the signal's axes. Epochs already cut need it, and so do runs along an axis. Along `class`, the labels count from 1 in MAT files and from 0 in NumPy's.");
  public static final Parameter<Optional<List<String>>> CHANNEL_NAMES =
      Parameter.optional(
          "channel-names",
          Type.text().distinctList(),
          "Names for an array's channels, or the variable that holds them. Default: numbers.");
  public static final Parameter<Optional<List<String>>> CHANNELS =
      Parameter.optional(
          "channels",
          Names.CHANNEL_LIST,
          "Names, or numbers from 1. Default: all but triggers and the sources of labels and covariates.");
  public static final Parameter<Optional<List<String>>> IGNORE =
      Parameter.optional(
          "ignore", Type.orNone(Names.CHANNEL_LIST), "Channels or columns to leave out.");
  public static final Parameter<Optional<Node>> FILTER =
      Parameter.optional(
          "filter",
          Type.node("{band: [low, high], order: 4}").withCanonical(Node::canonical),
          "A `band`, `high-pass` or `low-pass`, and a `notch`, in Hz, on each unbroken stretch before cutting. With `causal: true` it runs forward only, as on a live signal.");
  public static final Parameter<Optional<Double>> RESAMPLE =
      Parameter.optional(
          "resample",
          Type.positive(),
          "The sample rate in Hz that epochs are given, after the filter and with anti-aliasing.");

  public static final Parameter<Optional<Node>> WINDOWS =
      Parameter.optional(
          "windows",
          Type.node("{seconds: 2, step: 2}").withCanonical(Node::canonical),
          "In place of `epoch`, cuts each labelled stretch into windows, which form one group.");

  public static final Parameter<Optional<List<String>>> REFERENCE =
      Parameter.optional(
          "reference",
          Names.CHANNEL_LIST.described("average, or a list of channels"),
          "Subtracts the mean of the chosen channels, or of those listed.");
  public static final Parameter<Optional<Interval>> EPOCH =
      Parameter.optional(
          "epoch",
          Type.interval(),
          "Seconds from the event, the end excluded, rounded to the nearest sample.");
  public static final Parameter<Optional<Interval>> BASELINE =
      Parameter.optional(
          "baseline",
          Type.interval(),
          "Subtracts each channel's mean over these seconds, the end excluded.");
  public static final Parameter<Optional<Node>> REJECT = Rejection.REJECT;
  public static final Parameter<Marked> MARKED =
      Parameter.withDefault(
          "marked",
          Type.choice(Marked.class),
          "drop",
          "What becomes of epochs that span a break in the recording or a stretch marked bad.");
  public static final Parameter<Missing> MISSING =
      Parameter.withDefault(
          "missing",
          Type.choice(Missing.class),
          "refuse",
          "What becomes of rows and epochs with a missing or non-numeric value.");
  public static final Parameter<Optional<List<Node>>> COVARIATES = Covariate.COVARIATES;
  public static final Parameter<Optional<Charset>> ENCODING =
      Parameter.optional(
          "encoding",
          AmbiguityKeys.CHARSET,
          "A table's encoding. Default: what its first bytes show, else UTF-8, else `fallback-encoding`.");
  public static final Parameter<Optional<Decimal>> DECIMAL =
      Parameter.optional(
          "decimal",
          Type.choice(Decimal.class),
          "A table's decimal mark; the other mark then groups thousands. Default: detected.");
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
          SUBJECTS,
          TASK,
          AmbiguityKeys.READER,
          SIGNAL,
          STREAMS,
          AmbiguityKeys.MARKERS,
          AmbiguityKeys.TIME_STAMPS,
          AmbiguityKeys.STREAM_LAG,
          EVENTS,
          EVENT_SAMPLES,
          EVENTS_FILE,
          LABEL,
          FieldKeys.LABEL_PATTERN,
          LABEL_FILE,
          TargetKeys.TARGETS,
          AmbiguityKeys.ONSETS,
          AmbiguityKeys.TRIGGER,
          AmbiguityKeys.REPEATED,
          SUBJECT,
          SESSION,
          GROUP,
          AmbiguityKeys.GROUP_SCOPE,
          AmbiguityKeys.SIMILAR_NAMES,
          SHARED,
          SAMPLE_RATE,
          START,
          UNIT,
          AXES,
          CHANNEL_NAMES,
          ClassMap.CLASSES,
          CHANNELS,
          IGNORE,
          AUXILIARY,
          AmbiguityKeys.SUSPECTS,
          FILTER,
          AmbiguityKeys.GAPS,
          RESAMPLE,
          REFERENCE,
          EPOCH,
          WINDOWS,
          AmbiguityKeys.CONTESTED,
          BASELINE,
          REJECT,
          MARKED,
          AmbiguityKeys.BAD_ANNOTATIONS,
          MISSING,
          COVARIATES,
          SpellerKeys.SPELLER,
          StimulusKeys.STIMULI,
          AmbiguityKeys.HEADER,
          ENCODING,
          AmbiguityKeys.FALLBACK_ENCODING,
          DECIMAL,
          TEST);

  private DataKeys() {}

  private static boolean isRate(Node node) {
    return Type.positive().parser().apply(node).isPresent()
        || (node instanceof Node.Scalar s
            && s.kind() == Node.Kind.TEXT
            && s.text().matches("\\p{L}.*"));
  }

  public static boolean dropsMissing(Settings data) {
    return data.get(MISSING) == Missing.DROP;
  }

  /** Tells whether {@code classes} lists a label. */
  public static Predicate<String> namedByClasses(Settings data) {
    Optional<ClassMap> classes = data.get(ClassMap.CLASSES);
    return label -> classes.isPresent() && classes.get().classOf(label) >= 0;
  }

  /** The sample rate, if it is given as a number. */
  public static Optional<Double> sampleRate(Settings data) {
    return data.get(SAMPLE_RATE).flatMap(Type.positive().parser());
  }

  /** The one variable or column that {@code events} names. */
  public static String marker(Settings data, DataFile file) {
    List<String> names = needed(data, EVENTS, file);
    if (names.size() > 1) {
      throw data.refuse(EVENTS, "for " + file + ", events must name one variable or column.");
    }
    return names.get(0);
  }

  /** The value of a key that this file cannot be read without. */
  public static <T> T needed(Settings data, Parameter<Optional<T>> key, Object file) {
    return data.get(key)
        .orElseThrow(
            () -> data.refuse(file + " needs data." + key.name() + ". " + key.description()));
  }

  /** The variables or columns that a reader must give each event as fields. */
  public static List<String> fields(Settings data) {
    return EventFields.all(data);
  }
}
