package discern.study.run;

import discern.data.internal.Caveat;
import discern.model.Sources;
import discern.model.Stage;
import discern.study.Cell;
import java.util.List;

/**
 * Subjects that train for each other with their rows all in one set, so that nothing is borrowed.
 */
record Joined(Cell cell, String subject, Cohorts cohorts) implements Borrowing {
  @Override
  public Sources sources(List<Stage> fixedStages) {
    return Sources.NONE;
  }

  @Override
  public List<Caveat> review() {
    Cohort cohort = cohorts.ofSubjects(cell);
    return new LeftOut(cohort, cohort.indexOf(cell, subject)).review();
  }
}
