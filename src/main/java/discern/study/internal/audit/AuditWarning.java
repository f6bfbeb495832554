package discern.study.internal.audit;

import discern.config.Node;
import discern.config.Spelling;
import discern.config.Type;
import discern.data.internal.Caveat;
import discern.io.internal.ReadWarning;
import discern.study.protocol.FoldWarning;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The codes of the warnings that the checks for leaks, and the checks of the scores, can give. */
public enum AuditWarning implements Caveat.Kind {
  DUPLICATE_ROWS,
  DUPLICATE_SUBJECTS,
  SHARED_SAMPLES,
  FILTER_REACH,
  ALIKE_NEIGHBOURS,
  OVERLAPPING_TEST,
  GIVEAWAY_FEATURE,
  COPIED_SOURCE,
  SHARED_CHANNELS,
  NO_SOURCES,
  INCOMPLETE_SOURCE,
  SESSION_ORDER,
  UNLIKE_UNITS,
  LEARNS_FROM_TEST,
  BELOW_CHANCE,
  UNDEFINED_METRIC,
  SIZES_LEFT_OUT,
  NO_SELECTIONS,
  SWAPPED_FREQUENCIES,
  EYES_OR_TEMPLES,
  NO_PATTERN,
  OLD_DEFAULTS;

  /** A code that a study can accept. */
  public static final Type<String> CODE =
      Type.of(
          "a warning's code",
          node -> Type.text().parser().apply(node).map(code -> known(code, node)));

  /** All those codes. */
  public static List<String> codes() {
    return Stream.<Caveat.Kind[]>of(values(), FoldWarning.values(), ReadWarning.values())
        .flatMap(Arrays::stream)
        .map(Caveat.Kind::code)
        .toList();
  }

  private static String known(String code, Node node) {
    if (!codes().contains(code)) {
      throw node.place()
          .refuse("no warning has the code '" + code + "'. " + Spelling.suggest(code, codes()));
    }
    return code;
  }
}
