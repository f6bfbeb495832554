package discern.results.internal.prose;

import discern.config.internal.Listing;
import discern.model.Pipeline;
import discern.study.Cell;
import discern.study.protocol.SourceScope;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** What a methods section says of the data that pipelines saw besides their training sets. */
final class SourceSentences {
  private static final int MOST_NAMED = 12;

  private SourceSentences() {}

  /** The sentences, each after a space. */
  static String of(List<Cell> cells) {
    List<String> scopes =
        cells.stream()
            .map(Cell::sources)
            .distinct()
            .flatMap(scope -> words(scope).stream())
            .toList();
    List<String> available = named(cells, Pipeline::usesSources);
    List<String> peeking = named(cells, Pipeline::readsTestRows);
    String same =
        named(cells, pipeline -> true).size() > 1
            ? " All pipelines saw the same training and test data."
            : "";
    String shared =
        scopes.isEmpty() || available.isEmpty()
            ? same
            : " All pipelines saw the same trials of the tested subject, which alone count toward the training size. %s also learned from sources, namely %s%s."
                .formatted(
                    Listing.withAnd(available, MOST_NAMED),
                    String.join(" or ", scopes),
                    cells.stream().anyMatch(cell -> cell.sources() == SourceScope.NONE)
                        ? " (in other settings, none)"
                        : "");
    return shared
        + (cells.stream().anyMatch(cell -> cell.sources() == SourceScope.SESSIONS)
            ? " Training and test trials came from each subject's last session."
            : "")
        + (peeking.isEmpty()
            ? ""
            : " The test trials were aligned by their own mean, without their labels, in "
                + Listing.withAnd(peeking, MOST_NAMED)
                + ".");
  }

  private static Optional<String> words(SourceScope scope) {
    return switch (scope) {
      case NONE -> Optional.empty();
      case OTHERS -> Optional.of("all other subjects of the same data set");
      case SESSIONS -> Optional.of("the subject's earlier sessions");
      case DATASETS ->
          Optional.of("the subjects of the other data sets, on the channels that all share");
    };
  }

  private static List<String> named(List<Cell> cells, Predicate<Pipeline> condition) {
    return cells.stream()
        .flatMap(cell -> cell.pipelines().entrySet().stream())
        .filter(pipeline -> condition.test(pipeline.getValue()))
        .map(pipeline -> "“" + pipeline.getKey() + "”")
        .distinct()
        .toList();
  }
}
