package discern.study.run;

import discern.data.Epochs;
import discern.data.Split;
import discern.data.internal.Caveat;
import discern.data.internal.Memo;
import discern.linalg.Vectors;
import discern.model.Pipeline;
import discern.model.Sources;
import discern.model.Stage;
import discern.model.Training;
import discern.study.Cell;
import discern.study.protocol.Design;
import discern.study.protocol.LeaveOneOut;
import discern.study.protocol.Resampling;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Leave-one-subject-out: trains on all subjects but one. Where a method needs only means and
 * covariances, it uses the subjects' stored sums in place of their epochs.
 */
record LeaveSubjectOutSplits(Cohort cohort, int target) implements AvailableSources {
  /** The subjects, if a cell leaves out one at a time and nothing in it needs them all at once. */
  static Optional<Cohort> cohortOf(Cell cell, Cohorts cohorts) {
    return cell.protocol().crossesSubjects()
            && cell.protocolPlugin() instanceof LeaveOneOut
            && cell.permutations() == 0
            && cell.analyses().isEmpty()
        ? Optional.of(cohorts.ofSubjects(cell)).filter(Cohort::isSeparable)
        : Optional.empty();
  }

  @Override
  public Sources sources(List<Stage> fixedStages) {
    BitSet others = new BitSet();
    others.set(0, cohort.members().size());
    others.clear(target);
    return new Sources(cohort.subjects().after(fixedStages), others, cohort.trials(), new Memo<>());
  }

  @Override
  public Resampling.Splitter splitter(
      Epochs epochs, Function<Epochs, Resampling.Splitter> protocol) {
    Split split = new Split(new int[0], Vectors.range(0, epochs.size()));
    return new Resampling.Splitter(
        new Design(List.of(addedTrials()), 1, Design.Dependence.FIXED_TEST_SET),
        (size, repetition) -> split);
  }

  @Override
  public Training training(Training own, Pipeline pipeline) {
    return sources(pipeline.fixedStages()).pooledWith(own);
  }

  @Override
  public List<Caveat> review() {
    return cohort.unlikeUnits(target, IntStream.range(0, cohort.members().size())).stream()
        .toList();
  }

  @Override
  public int addedTrials() {
    return cohort.trials() - cohort.profiles().get(target).trials();
  }

  @Override
  public Map<String, String> hashes(Map<String, String> own) {
    return cohort.hashes();
  }
}
