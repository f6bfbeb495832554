package discern.io.internal.keys;

import discern.config.Node;
import discern.config.Parameter;
import discern.config.Type;
import java.nio.charset.Charset;
import java.util.Optional;

/** The keys of the data block that settle how an ambiguous file is read. */
public final class AmbiguityKeys {
  /** What becomes of doubtful events, windows or channels. */
  public enum Action {
    DROP,
    KEEP
  }

  /** Whether filters stop at breaks, and holes in a table's clock count as such. */
  public enum Gaps {
    RESPECT,
    IGNORE
  }

  /** The column of a table of events that places them. */
  public enum Onsets {
    ONSET,
    SAMPLE
  }

  /** How far a value of {@code group} holds. */
  public enum GroupScope {
    SUBJECT,
    SESSION,
    FILE
  }

  /** Whether "bad" at the start of an annotation marks bad data, or only as a word of its own. */
  public enum BadAnnotations {
    PREFIX,
    WORD
  }

  /** Which samples of a steady stream of markers are events. */
  public enum Markers {
    EACH,
    CHANGES
  }

  /** Which steps in the time stamps of an XDF stream are lost samples. */
  public enum TimeStamps {
    DETECTED,
    EXACT,
    SMOOTH,
    CATCH_UP
  }

  /** What becomes of subjects whose names differ only in case, character width or a final dot. */
  public enum SimilarNames {
    REFUSE,
    DISTINCT
  }

  /** What reads a file. */
  public enum Reader {
    DISCERN,
    MNE
  }

  public static final Type<Charset> CHARSET =
      Type.text()
          .where("an encoding such as windows-1251", AmbiguityKeys::isCharset)
          .map(Charset::forName);

  public static final Parameter<Optional<Onsets>> ONSETS =
      Parameter.optional(
          "onsets",
          Type.choice(Onsets.class),
          "The column that places the events of `events.tsv`: `onset` in seconds, the default, or `sample` from 0.");

  public static final Parameter<Optional<Node>> TRIGGER =
      Parameter.optional(
          "trigger",
          Type.node("keys such as {mask: 255}").withCanonical(Node::canonical),
          "How codes become events: `steps` (`rising` or `any`), a bit `mask`, the `idle` level, and the `shortest` distance in samples.");

  public static final Parameter<Optional<Action>> REPEATED =
      Parameter.optional(
          "repeated",
          Type.choice(Action.class),
          "What becomes of events at one sample. Default: `drop` the repeats, and all if their classes differ, with a warning.");

  public static final Parameter<Optional<GroupScope>> GROUP_SCOPE =
      Parameter.optional(
          "group-scope",
          Type.choice(GroupScope.class),
          "Whether a value of `group` is one group in all files of a `subject`, the default, or starts anew in each `session`, or in each `file` and run.");

  public static final Parameter<Optional<Gaps>> GAPS =
      Parameter.optional(
          "gaps",
          Type.choice(Gaps.class),
          "`respect`, the default, stops the filter at breaks and takes a hole in a table's clock for one; `ignore` does neither.");

  public static final Parameter<Optional<Boolean>> HEADER =
      Parameter.optional(
          "header",
          Type.flag(),
          "Whether a table's first row names its columns. Default: detected.");

  public static final Parameter<Optional<Action>> SUSPECTS =
      Parameter.optional(
          "suspects",
          Type.choice(Action.class),
          "What becomes of channels that their names or units show to be no EEG, or that are no electrodes where most are. Default: `drop`.");

  public static final Parameter<Optional<BadAnnotations>> BAD_ANNOTATIONS =
      Parameter.optional(
          "bad-annotations",
          Type.choice(BadAnnotations.class),
          "An annotation marks bad data if `bad` is its `prefix`, as in MNE and by default, or only if that is its first `word`.");

  public static final Parameter<Optional<Action>> CONTESTED =
      Parameter.optional(
          "contested",
          Type.choice(Action.class),
          "What becomes of windows that overlap a stretch of another class, unless theirs lies within that. Default: `drop`.");

  public static final Parameter<Optional<Markers>> MARKERS =
      Parameter.optional(
          "markers",
          Type.choice(Markers.class),
          "In a steady XDF stream of markers, whether `each` is an event, or only `changes` to a code other than 0. Default: detected.");

  public static final Parameter<Optional<TimeStamps>> TIME_STAMPS =
      Parameter.optional(
          "time-stamps",
          Type.choice(TimeStamps.class),
          "Which steps in XDF's time stamps are lost samples: those `detected` above the jitter, the default; all, if the stamps are `exact`; only those of seconds, to `smooth` as pyxdf does; or those over 50 ms without a `catch-up`.");

  public static final Parameter<Optional<Double>> STREAM_LAG =
      Parameter.optional(
          "stream-lag",
          Type.number()
              .or(Type.text().where("ignore", "ignore"::equals).map(word -> 0.0))
              .described("a number, or ignore"),
          "The seconds by which XDF's samples are stamped later than its markers. Default: from the headers' `offset_mean`.");

  public static final Parameter<Optional<Charset>> FALLBACK_ENCODING =
      Parameter.optional(
          "fallback-encoding",
          CHARSET,
          "The encoding of those tables that are not Unicode. Default: guessed from their letters.");

  public static final Parameter<Optional<SimilarNames>> SIMILAR_NAMES =
      Parameter.optional(
          "similar-names",
          Type.choice(SimilarNames.class),
          "Whether subjects, sessions or groups such as `Anna` and `ANNA` are `distinct`. Default: `refuse` such subjects, and warn of the others.");

  public static final Parameter<Optional<Reader>> READER =
      Parameter.optional(
          "reader",
          Type.choice(Reader.class),
          "`mne` reads the files with `mne.io.read_raw`, which needs `--python`. Default: `mne` only where `discern` has no reader.");

  private AmbiguityKeys() {}

  private static boolean isCharset(String name) {
    return name.matches("[A-Za-z0-9][\\w.:+-]*") && Charset.isSupported(name);
  }
}
