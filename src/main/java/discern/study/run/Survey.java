package discern.study.run;

import discern.api.Internal;
import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Limits;
import discern.data.internal.Caveat;
import discern.io.Loaded;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Training;
import discern.study.Cell;
import discern.study.Study;
import discern.study.internal.OverTime;
import discern.study.internal.audit.SubjectAudit;
import discern.study.protocol.Design;
import discern.study.protocol.Protocol;
import discern.study.protocol.internal.TestSeconds;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * A summary of one subject's data in one cell: its layout, classes, design and warnings. It has all
 * that planning needs, and no epochs.
 *
 * @param classCounts the subject's epochs per class; empty under Monte Carlo
 * @param hashes the SHA-256 of each file read, by path
 * @param dropped the number of epochs left out, by reason
 */
@Internal
public record Survey(
    int cell,
    String subject,
    Layout layout,
    List<String> classes,
    List<Integer> classCounts,
    Design design,
    Map<String, String> hashes,
    Map<String, Integer> dropped,
    SubjectAudit audit)
    implements Serializable {

  private static final int PROBE_ROWS_PER_CLASS = 4;

  public Survey(
      int cell,
      String subject,
      Layout layout,
      List<String> classes,
      List<Integer> classCounts,
      Design design,
      Map<String, String> hashes,
      Map<String, Integer> dropped) {
    this(cell, subject, layout, classes, classCounts, design, hashes, dropped, SubjectAudit.NONE);
  }

  /** Cells that have a subject's data in common, so that it is read once for all of them. */
  public record Request(List<Integer> cells, String subject) implements Serializable {
    public List<Survey> answer(Study study, SubjectCache cache) {
      return answer(study, cache, (cell, epochs) -> {});
    }

    /** {@code onlooker} sees each cell's epochs while they are in memory. */
    List<Survey> answer(Study study, SubjectCache cache, BiConsumer<Cell, Epochs> onlooker) {
      List<Survey> surveys = new ArrayList<>();
      Map<String, Rule> probes = new HashMap<>();
      for (int index : cells) {
        Cell cell = study.cell(index);
        try {
          surveys.add(of(cell, subject, cache, onlooker, probes));
        } catch (InputException refusal) {
          throw cell.naming(refusal);
        }
      }
      return surveys;
    }
  }

  /** The subject's epochs in all; 0 under Monte Carlo. */
  public int trials() {
    return classCounts.stream().mapToInt(n -> n).sum();
  }

  /** This survey with other training sizes and more caveats. */
  Survey with(List<Integer> sizes, List<Caveat> more) {
    return new Survey(
        cell,
        subject,
        layout,
        classes,
        classCounts,
        new Design(
            sizes, design.repetitions(), design.dependence(), design.precision(), design.rounds()),
        hashes,
        dropped,
        new SubjectAudit(
            Stream.concat(audit.caveats().stream(), more.stream()).toList(),
            audit.sketch(),
            audit.testShares(),
            audit.drawnTests(),
            audit.usesNewDefault(),
            audit.selections(),
            audit.facts()));
  }

  /** What must be surveyed. Lists the files, and refuses if there are none. */
  public static List<Request> requests(Study study) {
    Map<List<String>, List<Integer>> cellsByData = new LinkedHashMap<>();
    for (Cell cell : study.cells()) {
      for (String subject : cell.subjects()) {
        cellsByData
            .computeIfAbsent(List.of(cell.source().definition(), subject), key -> new ArrayList<>())
            .add(cell.index());
      }
    }
    return cellsByData.entrySet().stream()
        .map(entry -> new Request(entry.getValue(), entry.getKey().get(1)))
        .toList();
  }

  private static Survey of(
      Cell cell,
      String subject,
      SubjectCache cache,
      BiConsumer<Cell, Epochs> onlooker,
      Map<String, Rule> probes) {
    try (SurveyedSplits splits = cache.surveyed(cell, subject)) {
      Loaded data = splits.data();
      Epochs epochs = data.epochs();
      int[] counts = new int[epochs.classes().size()];
      if (cell.protocol().drawsData()) {
        Limits.requireRoom(
            Collections.max(splits.design().sizes()),
            epochs.layout().features(),
            why -> cell.protocolSettings().refuse(Protocol.TRAIN_SIZES, why));
        counts = new int[0];
      } else {
        for (int row : epochs.rowsWhere(row -> epochs.origin(row).subject().equals(subject))) {
          counts[epochs.labels()[row]]++;
        }
      }
      requireEveryClass(cell, subject, epochs);
      TestTime.require(cell, epochs.layout());
      OverTime.require(cell.settings(), epochs.layout());
      probe(cell, epochs, probes);
      onlooker.accept(cell, epochs);
      return new Survey(
          cell.index(),
          subject,
          epochs.layout(),
          epochs.classes(),
          Arrays.stream(counts).boxed().toList(),
          splits.design(),
          data.hashes(),
          splits.dropped(),
          splits.audit());
    }
  }

  private static void requireEveryClass(Cell cell, String subject, Epochs epochs) {
    int absent = Arrays.stream(epochs.classCounts()).boxed().toList().indexOf(0);
    if (absent >= 0 && !cell.source().isSimulated()) {
      throw cell.protocolSettings()
          .refuse(
              "subject %s has no epoch of the class '%s', so nothing can be learned from it alone. Write {type: leave-one-out, by: subject}, or choose the others with data.subjects."
                  .formatted(subject, epochs.classes().get(absent)));
    }
  }

  /**
   * Fits each pipeline on a few rows, so that settings that do not suit the data are refused now.
   * {@code fits} keeps those that other values of {@code test-seconds} need again.
   */
  private static void probe(Cell cell, Epochs epochs, Map<String, Rule> fits) {
    List<Integer> rows = new ArrayList<>();
    for (int k = 0; k < epochs.classes().size(); k++) {
      int label = k;
      int[] own = epochs.rowsWhere(row -> epochs.labels()[row] == label);
      Arrays.stream(own).limit(PROBE_ROWS_PER_CLASS).forEach(rows::add);
    }
    Training few =
        Training.of(epochs.select(rows.stream().mapToInt(row -> row).sorted().toArray()));
    Optional<TestSeconds> test = TestTime.of(cell);
    for (String name : cell.pipelines().keySet()) {
      Pipeline pipeline = cell.pipeline(name);
      try {
        if (test.isEmpty()) {
          pipeline.fit(few);
        } else {
          Rule rule = fits.computeIfAbsent(pipeline.definition(), d -> TestTime.fit(pipeline, few));
          test.get().require(name, rule, epochs);
        }
      } catch (InputException e) {
        throw e;
      } catch (RuntimeException tooFewRows) {
        // A real fit that fails in the same way will say so in its row.
      }
    }
    cell.analyses().forEach(analysis -> analysis.probe(few));
  }
}
