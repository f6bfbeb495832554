package discern.study.run;

import discern.model.internal.SourceSubjects;
import discern.study.Cell;
import discern.study.run.internal.SharedWork;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Computes the profiles and sums of a cohort's members for other executors. */
record CohortSharing(Cohorts cohorts) implements SharedWork {
  @Override
  public void shareProfile(Cell cell, String subject) {
    attempt(() -> cohorts.shareProfile(cell, subject));
  }

  @Override
  public List<Sum> sumsOf(Cell cell, String pipeline) {
    List<Sum> sums = new ArrayList<>();
    attempt(() -> fitOf(cell, pipeline).filter(PooledFit::usesSums).ifPresent(f -> list(f, sums)));
    return sums;
  }

  private static void list(PooledFit fit, List<Sum> sums) {
    SourceSubjects sources = fit.sources();
    String tree = sources.key().toString();
    for (SourceSubjects.Block block : sources.blocks()) {
      Cohort.Member first = fit.cohort().members().get(block.from());
      sums.add(new Sum(tree, block, SharedWork.subjectKey(first.cell(), first.subject())));
    }
  }

  @Override
  public void shareSum(Cell cell, String pipeline, SourceSubjects.Block block) {
    attempt(() -> fitOf(cell, pipeline).orElseThrow().sources().share(block));
  }

  private Optional<PooledFit> fitOf(Cell cell, String pipeline) {
    return PooledFit.of(cell, cell.pipeline(pipeline), cohorts);
  }

  private static void attempt(Runnable piece) {
    try {
      piece.run();
    } catch (RuntimeException reportedLater) {
      // The task that needs this piece computes it again.
    }
  }
}
