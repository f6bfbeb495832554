package discern.spark;

import discern.study.Cell;
import discern.study.Study;
import discern.study.run.Survey;
import discern.study.run.internal.SharedWork;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.broadcast.Broadcast;

/**
 * Spreads the {@link SharedWork} over a cluster, ahead of the tasks that need all of it. The
 * results go from executor to executor as {@link SharedFiles}, never through the driver. Embedded
 * Spark has one memory for all tasks, and there this does nothing.
 */
final class Sharing {
  private final Tasks tasks;
  private final Broadcast<SharedTaskState> shared;

  /** The executor that has read each subject, and probably still has its epochs. */
  private final Map<List<String>, String> readers = new HashMap<>();

  private final Set<Fit> considered = new HashSet<>();
  private final Set<List<Object>> summed = new HashSet<>();

  private record Fit(int cell, String pipeline) implements Serializable {}

  private record Piece(Fit fit, SharedWork.Sum sum) implements Serializable {}

  Sharing(Tasks tasks, Broadcast<SharedTaskState> shared) {
    this.tasks = tasks;
    this.shared = shared;
  }

  Broadcast<SharedTaskState> state() {
    return shared;
  }

  /** Shares the profiles that the surveys need. */
  void profiles(List<Survey.Request> requests) {
    Broadcast<SharedTaskState> own = shared;
    List<Survey.Request> wanted =
        requests.stream()
            .filter(request -> request.cells().stream().anyMatch(this::concerns))
            .toList();
    List<String> executors = tasks.each(wanted, request -> profile(request, own.value()));
    for (int i = 0; i < wanted.size(); i++) {
      readers.put(keyOf(wanted.get(i)), executors.get(i));
    }
  }

  private static String profile(Survey.Request request, SharedTaskState state) {
    request.cells().stream()
        .map(state.study()::cell)
        .filter(SharedWork::concerns)
        .forEach(cell -> state.cache().sharedWork().shareProfile(cell, request.subject()));
    return ExecutorAffinity.here();
  }

  /** The executor that a subject's survey costs the least. */
  String readerOf(Survey.Request request) {
    return readerOf(keyOf(request));
  }

  /** Shares the sums that the blocks' fits need, the narrowest first, unless it has already. */
  void sums(List<RepetitionBlock> blocks) {
    Broadcast<SharedTaskState> own = shared;
    List<Fit> fits =
        blocks.stream()
            .filter(block -> concerns(block.cell()))
            .flatMap(block -> block.pipelines().stream().map(name -> new Fit(block.cell(), name)))
            .filter(considered::add)
            .toList();
    Map<Integer, List<Piece>> byWidth = new TreeMap<>();
    for (List<Piece> pieces : tasks.each(fits, fit -> piecesOf(fit, own.value()), this::readerOf)) {
      for (Piece piece : pieces) {
        if (summed.add(List.of(piece.sum.tree(), piece.sum.block()))) {
          byWidth.computeIfAbsent(piece.sum.block().width(), w -> new ArrayList<>()).add(piece);
        }
      }
    }
    for (List<Piece> level : byWidth.values()) {
      tasks.each(level, piece -> sum(piece, own.value()), piece -> readerOf(piece.sum.first()));
    }
  }

  private static List<Piece> piecesOf(Fit fit, SharedTaskState state) {
    return state.cache().sharedWork().sumsOf(state.study().cell(fit.cell), fit.pipeline).stream()
        .map(sum -> new Piece(fit, sum))
        .toList();
  }

  private static boolean sum(Piece piece, SharedTaskState state) {
    Cell cell = state.study().cell(piece.fit.cell);
    state.cache().sharedWork().shareSum(cell, piece.fit.pipeline, piece.sum.block());
    return true;
  }

  private boolean concerns(int cell) {
    return !tasks.spark().isLocal() && SharedWork.concerns(study().cell(cell));
  }

  private String readerOf(Fit fit) {
    Cell cell = study().cell(fit.cell);
    return readerOf(SharedWork.subjectKey(cell, cell.subjects().get(0)));
  }

  private String readerOf(List<String> subject) {
    return readers.getOrDefault(subject, ExecutorAffinity.ANYWHERE);
  }

  private List<String> keyOf(Survey.Request request) {
    return SharedWork.subjectKey(study().cell(request.cells().get(0)), request.subject());
  }

  private Study study() {
    return shared.value().study();
  }
}
