package discern.study.run.internal;

import discern.model.internal.SourceSubjects;
import discern.study.Cell;
import java.io.Serializable;
import java.util.List;

/**
 * What every task needs of all subjects where they learn from each other, in pieces that one
 * executor computes for the others. A piece that fails is left out: the survey or the fit that
 * needs it then meets the same fault, and reports it in its place.
 */
public interface SharedWork {
  /**
   * The moments of a block of subjects.
   *
   * @param tree equal for cells and pipelines that have the same sums
   * @param first the {@link #subjectKey} of the block's first subject
   */
  record Sum(String tree, SourceSubjects.Block block, List<String> first) implements Serializable {}

  /** Whether a cell's tasks need anything of other subjects than their own. */
  static boolean concerns(Cell cell) {
    return cell.protocol().crossesSubjects() || cell.sources().areSubjects();
  }

  /** Equal for cells that read the same data of a subject. */
  static List<String> subjectKey(Cell cell, String subject) {
    return List.of(cell.source().definition(), subject);
  }

  /** Shares the summary that shows whether a subject suits the others. */
  void shareProfile(Cell cell, String subject);

  /** The sums that a pipeline's fits are made from; none if they need the rows. */
  List<Sum> sumsOf(Cell cell, String pipeline);

  /** Shares one of {@link #sumsOf}, which is quick once the narrower ones have been shared. */
  void shareSum(Cell cell, String pipeline, SourceSubjects.Block block);
}
