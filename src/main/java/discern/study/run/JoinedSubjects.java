package discern.study.run;

import discern.data.internal.Caveat;
import discern.model.Sources;
import discern.model.Stage;
import discern.study.Cell;
import java.util.List;

/**
 * Subjects that train for each other because their rows are all in one set of epochs. They have no
 * separate sources.
 */
record JoinedSubjects(Cell cell, String subject, Cohorts cohorts) implements AvailableSources {
  @Override
  public Sources sources(List<Stage> fixedStages) {
    return Sources.NONE;
  }

  @Override
  public List<Caveat> review() {
    Cohort cohort = cohorts.ofSubjects(cell);
    return new LeaveSubjectOutSplits(cohort, cohort.indexOf(cell, subject)).review();
  }
}
