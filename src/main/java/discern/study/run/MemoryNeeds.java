package discern.study.run;

import discern.api.Internal;
import discern.data.Epochs;
import discern.model.FixedStep;
import discern.model.Stage;
import discern.study.Cell;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Roughly the most memory that one task of a study takes.
 *
 * @param holdingAll the pipelines that need all subjects' training rows at once
 */
@Internal
public record MemoryNeeds(long bytes, Set<String> holdingAll) {
  /** The sums that a task has in hand while it adds up those of other subjects. */
  private static final long SUMS_IN_HAND = 10;

  /** The needs of a plan that was made with this cache. */
  public static MemoryNeeds of(Plan plan, SubjectCache cache) {
    long most = 0;
    Set<String> holdingAll = new LinkedHashSet<>();
    for (List<Survey> surveys :
        plan.surveys().stream()
            .collect(Collectors.groupingBy(Survey::cell, TreeMap::new, Collectors.toList()))
            .values()) {
      Cell cell = plan.study().cell(surveys.get(0).cell());
      Optional<Cohort> apart = LeaveSubjectOutSplits.cohortOf(cell, cache.cohorts());
      long own =
          surveys.stream()
              .mapToLong(survey -> ofSubject(survey, apart.isPresent()))
              .max()
              .orElseThrow();
      most = Math.max(most, own);
      if (apart.isEmpty() && cell.protocol().crossesSubjects()) {
        holdingAll.addAll(cell.pipelines().keySet());
      } else {
        for (String name : cell.pipelines().keySet()) {
          Optional<PooledFit> fit = PooledFit.of(cell, cell.pipeline(name), cache.cohorts());
          if (fit.isPresent()) {
            most = Math.max(most, own + ofPooled(fit.get(), () -> holdingAll.add(name)));
          }
        }
      }
    }
    return new MemoryNeeds(most, holdingAll);
  }

  /** The subject's epochs, a few copies of the training set, and a few square matrices. */
  private static long ofSubject(Survey survey, boolean trainsOnOthers) {
    long size = trainsOnOthers ? 0 : Collections.max(survey.design().sizes());
    return Double.BYTES * 2L * survey.trials() * survey.layout().features()
        + ofRows(size, survey.layout().features());
  }

  private static long ofRows(long size, long features) {
    long rank = Math.min(size, features);
    return Double.BYTES * (3 * size * features + 5 * rank * rank);
  }

  private static long ofPooled(PooledFit fit, Runnable ifHoldingAll) {
    Cohort cohort = fit.cohort();
    Epochs sample = cohort.channels().apply(cohort.profiles().get(0).first());
    for (Stage stage : fit.before()) {
      if (stage.step() instanceof FixedStep fixed) {
        sample = fixed.forLayout(sample.layout()).apply(sample);
      }
    }
    long features = sample.layout().features();
    long rows = (long) cohort.trials() * sample.size();
    if (rows < features || !fit.rest().needsOnlyMoments()) {
      ifHoldingAll.run();
      return Double.BYTES * rows * features + ofRows(rows, features);
    }
    return Double.BYTES * (SUMS_IN_HAND * sample.classes().size() + 5L) * features * features;
  }
}
