package discern.io.internal.channels;

import discern.io.DataFile;
import discern.io.internal.ReadWarning;
import java.util.regex.Pattern;

/** Columns, variables and fields such as {@code trial}, which say what a row is part of. */
public final class Identifiers {
  /** Fewer rows than these may repeat an identifier's label by chance. */
  public static final int LEAST_REPEATS = 12;

  private static final String NUMBER = "(id|no|nr|num|number|index|idx|count|counter|code|name|#)";
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)(subject|subj|sub|participant|patient|person|user|session|sess|ses|run|trial|block|epoch|segment|window|recording|record|file|row|packet|package|frame)[ _.-]?"
              + NUMBER
              + "?|id|idx|#|(.*[ _.-])id|(?-i:.*[a-z]I[Dd])|level_0");

  private Identifiers() {}

  public static boolean isName(String name) {
    return NAME.matcher(name).matches();
  }

  /** Warns that an identifier fixes the label, and is not the study's group. */
  public static void warnUngrouped(DataFile file, String name) {
    file.warn(
        ReadWarning.UNGROUPED_ROWS,
        "rows with one value of '%s' have one label, and nothing keeps them on one side of a split. A classifier can then score well by recognizing them, without that column too. Name it with data.group or, if it is the subject, with data.subject."
            .formatted(DataFile.excerpt(name)));
  }
}
