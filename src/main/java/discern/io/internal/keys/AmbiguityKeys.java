package discern.io.internal.keys;

import discern.config.Node;
import discern.config.Parameter;
import discern.config.Type;
import java.util.Optional;

/** The keys of the data block that settle how an ambiguous file is read. */
public final class AmbiguityKeys {
  /** What becomes of events that fall on one sample. */
  public enum Repeated {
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

  public static final Parameter<Optional<Repeated>> REPEATED =
      Parameter.optional(
          "repeated",
          Type.choice(Repeated.class),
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

  private AmbiguityKeys() {}
}
