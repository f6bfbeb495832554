package discern.results.internal.prose;

import discern.config.internal.Listing;
import discern.results.internal.Groups;
import discern.study.internal.audit.WarningRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Warnings as they are shown: a few of each code, with the subjects that share a message together.
 */
public final class WarningText {
  private static final int MOST_PER_CODE = 3;
  private static final int MOST_SUBJECTS = 8;

  private WarningText() {}

  /** Those whose codes are not accepted. */
  public static List<String> of(List<WarningRow> warnings, List<String> accepted) {
    List<String> notices = new ArrayList<>();
    for (List<WarningRow> kind : Groups.by(warnings, WarningRow::code)) {
      String code = kind.get(0).code();
      if (!accepted.contains(code)) {
        List<List<WarningRow>> alike = Groups.by(kind, WarningRow::message);
        alike.stream()
            .limit(MOST_PER_CODE)
            .forEach(
                same -> notices.add(subjects(same) + same.get(0).message() + " [" + code + "]"));
        if (alike.size() > MOST_PER_CODE) {
          List<WarningRow> rest = alike.stream().skip(MOST_PER_CODE).flatMap(List::stream).toList();
          notices.add(
              subjects(rest) + Words.whole(rest.size()) + " more of this kind. [" + code + "]");
        }
      }
    }
    return notices;
  }

  /** A sentence for each accepted code that has been raised. */
  static List<String> accepted(List<WarningRow> warnings, List<String> accepted) {
    return Groups.by(warnings, WarningRow::code).stream()
        .filter(kind -> accepted.contains(kind.get(0).code()))
        .map(
            kind ->
                "The study accepts the warning %s (%s in warnings/), of which the first is: %s%s"
                    .formatted(
                        kind.get(0).code(),
                        Words.count(kind.size(), "row"),
                        subjects(kind.subList(0, 1)),
                        kind.get(0).message()))
        .toList();
  }

  private static String subjects(List<WarningRow> warnings) {
    String all =
        Groups.by(warnings, own -> Optional.ofNullable(own.dataset())).stream()
            .map(WarningText::ofOneDataset)
            .filter(text -> !text.isEmpty())
            .collect(Collectors.joining("; "));
    return all.isEmpty() ? "" : all + ": ";
  }

  private static String ofOneDataset(List<WarningRow> warnings) {
    List<String> names =
        warnings.stream().flatMap(own -> Stream.ofNullable(own.subject())).distinct().toList();
    StringJoiner text = new StringJoiner(", ");
    if (warnings.get(0).dataset() != null) {
      text.add("data set " + warnings.get(0).dataset());
    }
    if (!names.isEmpty()) {
      text.add(
          (names.size() == 1 ? "subject " : "subjects ") + Listing.withAnd(names, MOST_SUBJECTS));
    }
    return text.toString();
  }
}
