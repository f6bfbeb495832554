package discern.study.run;

import discern.api.Internal;
import discern.config.InputException;
import discern.config.Node;
import discern.config.Place;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.RandomKey;
import discern.io.Loaded;
import discern.study.Cell;
import discern.study.Study;
import discern.study.internal.audit.AuditWarning;
import discern.study.protocol.Design;
import discern.study.protocol.Protocol;
import discern.study.protocol.Resampling;
import discern.study.protocol.SplitData;
import discern.study.protocol.SplitSeries;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Leaves out the training sizes that a data set has too few trials for, since one list of sizes
 * serves all of a study's data sets. A size is left out for all subjects of that data set, so that
 * each point of its curves has the same subjects.
 */
@Internal
public final class ReachableSizes {
  private static final String KEY = Protocol.TRAIN_SIZES.name();

  private ReachableSizes() {}

  /** A subject's splits at the sizes that it can give, or a refusal if it can give none. */
  static Resampling.Splitter plan(
      Cell cell, Resampling protocol, Epochs epochs, String subject, RandomKey key) {
    List<Integer> sizes = new ArrayList<>(asked(cell));
    Resampling tried = protocol;
    while (sizes.size() > 1) {
      try {
        return tried.plan(epochs, subject, key);
      } catch (InputException perhapsTooFewTrials) {
        // Any other cause refuses the smallest size too.
        sizes.remove(Collections.max(sizes));
        Place place = cell.protocolSettings().written(KEY).orElseThrow().place();
        List<Node> fewer =
            sizes.stream()
                .<Node>map(size -> new Node.Scalar(size.toString(), Node.Kind.INTEGER, place))
                .toList();
        tried = (Resampling) cell.protocolWith(KEY, new Node.Sequence(fewer, place));
      }
    }
    return tried.plan(epochs, subject, key);
  }

  /** The sizes that a cell may choose among; none unless it is of a data set. */
  private static List<Integer> asked(Cell cell) {
    return cell.dataset()
        .flatMap(name -> cell.protocolSettings().written(KEY))
        .flatMap(Type.integer(0).list().parser())
        .orElse(List.of());
  }

  /**
   * The surveys with the sizes that all subjects of their cell give, and a caveat where some lack.
   */
  static List<Survey> common(Study study, List<Survey> surveys) {
    Map<Integer, List<Integer>> fewest = new HashMap<>();
    for (Survey survey : surveys) {
      if (survey.design().sizes().size() < asked(study.cell(survey.cell())).size()) {
        fewest.merge(
            survey.cell(),
            survey.design().sizes(),
            (one, other) -> other.size() < one.size() ? other : one);
      }
    }
    return surveys.stream()
        .map(
            survey ->
                fewest.containsKey(survey.cell())
                    ? cut(survey, fewest.get(survey.cell()), study)
                    : survey)
        .toList();
  }

  private static Survey cut(Survey survey, List<Integer> sizes, Study study) {
    if (survey.design().sizes().size() > sizes.size()) {
      return survey.with(sizes, List.of());
    }
    String lacking =
        asked(study.cell(survey.cell())).stream()
            .filter(size -> !sizes.contains(size))
            .sorted()
            .map(Object::toString)
            .collect(Collectors.joining(" or "));
    return survey.with(
        sizes,
        List.of(
            AuditWarning.SIZES_LEFT_OUT.of(
                "there are too few trials beside the test set to train on %s. The whole data set stops at %s, so that its curves keep the same subjects. To go further, choose the others with its key 'subjects'."
                    .formatted(lacking, Collections.max(sizes)))));
  }

  /** A subject's splits at the sizes of its survey alone. Closing them closes {@code all}. */
  public static SplitSeries within(Survey survey, SplitSeries all) {
    return all.design().sizes().equals(survey.design().sizes())
        ? all
        : new Fewer(survey.design(), all);
  }

  private record Fewer(Design design, SplitSeries all) implements SplitSeries {
    @Override
    public SplitData at(int size, int repetition) {
      return all.at(size, repetition);
    }

    @Override
    public Loaded data() {
      return all.data();
    }

    @Override
    public void close() {
      all.close();
    }
  }
}
