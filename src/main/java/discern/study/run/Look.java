package discern.study.run;

import discern.api.Internal;
import discern.study.Study;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The result of reading some subjects before a run: a {@link Survey} of each for the plan, and a
 * {@link Portrait} for the report.
 */
@Internal
public record Look(List<Survey> surveys, List<Portrait> portraits) implements Serializable {
  /** A portrait has at most 66 kB, and with two classes a quarter of that. */
  private static final int MOST_PORTRAITS = 2000;

  /** The reading of one subject. */
  @Internal
  public record Errand(Survey.Request request, boolean portrays) implements Serializable {
    public Look run(Study study, SubjectCache cache) {
      List<Portrait> portraits = new ArrayList<>();
      int first = request.cells().get(0);
      List<Survey> surveys =
          request.answer(
              study,
              cache,
              (cell, epochs) -> {
                if (portrays && cell.index() == first && !cell.source().isSimulated()) {
                  Portrait.of(first, request.subject(), epochs).ifPresent(portraits::add);
                }
              });
      return new Look(surveys, portraits);
    }
  }

  /**
   * One for each of a study's requests. Of very many, only the first subjects of each data block
   * are portrayed.
   */
  public static List<Errand> errands(Study study) {
    List<Survey.Request> requests = Survey.requests(study);
    long blocks = requests.stream().map(Survey.Request::cells).distinct().count();
    long each = requests.size() <= MOST_PORTRAITS ? MOST_PORTRAITS : MOST_PORTRAITS / blocks;
    Map<List<Integer>, Integer> seen = new HashMap<>();
    List<Errand> errands = new ArrayList<>();
    for (Survey.Request request : requests) {
      errands.add(new Errand(request, seen.merge(request.cells(), 1, Integer::sum) <= each));
    }
    return errands;
  }

  public static Look of(List<Look> parts) {
    return new Look(
        parts.stream().flatMap(part -> part.surveys.stream()).toList(),
        parts.stream().flatMap(part -> part.portraits.stream()).toList());
  }
}
