package discern.study.run;

import discern.model.Pipeline;
import discern.model.Pooling;
import discern.model.Stage;
import discern.model.internal.SourceSubjects;
import discern.study.Cell;
import java.util.List;
import java.util.Optional;

/**
 * A pipeline that trains on the members of a cohort together, by leaving one out or by {@code
 * pool-subjects}.
 *
 * @param before the steps that each member goes through alone
 * @param rest what is fitted on all of them
 */
record PooledFit(Cohort cohort, List<Stage> before, Pipeline rest) {
  static Optional<PooledFit> of(Cell cell, Pipeline pipeline, Cohorts cohorts) {
    int pooling = pipeline.stages().stream().map(Stage::step).toList().indexOf(Pooling.STEP);
    List<Stage> before =
        pooling < 0 ? pipeline.fixedStages() : pipeline.stages().subList(0, pooling);
    Pipeline rest = pooling < 0 ? pipeline.learningPart() : pipeline.from(pooling + 1);
    return LeaveSubjectOutSplits.cohortOf(cell, cohorts)
        .or(
            () ->
                pooling >= 0 && cell.sources().areSubjects()
                    ? Optional.of(cohorts.ofSources(cell))
                    : Optional.empty())
        .map(cohort -> new PooledFit(cohort, before, rest));
  }

  SourceSubjects sources() {
    return cohort.subjects().after(before);
  }

  /** Whether the members' sums take the place of their rows. It may read the first member. */
  boolean usesSums() {
    return rest.needsOnlyMoments()
        && SourceSubjects.sumsPay(
            cohort.trials(), sources().sketches(List.of(0)).get(0).layout().features());
  }
}
