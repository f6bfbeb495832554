package discern.study.run;

import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.data.Split;
import discern.data.internal.Acquisition;
import discern.data.internal.Caveat;
import discern.data.internal.Memo;
import discern.data.internal.Stimuli;
import discern.model.Pipeline;
import discern.model.Pool;
import discern.model.Sources;
import discern.model.Stage;
import discern.model.Training;
import discern.model.internal.SourceSubjects;
import discern.study.Cell;
import discern.study.StudyKeys;
import discern.study.internal.WholeTraining;
import discern.study.internal.audit.LabelLeakCheck;
import discern.study.protocol.Resampling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Makes the training set of a model. A declared test set stays out of it, so that it can test the
 * model.
 */
final class WholeTrainings {
  private WholeTrainings() {}

  /** What a holdout with a separate test set trains on, with the same sources and randomness. */
  static WholeTraining ofSubject(Cell cell, String subject, Pipeline pipeline, SubjectCache cache) {
    try (SubjectCache.Lease lease = cache.leaseMember(cell, subject)) {
      SubjectData data = lease.subject();
      AvailableSources available = AvailableSources.of(cell, subject, data, cache.cohorts());
      Epochs all = data.loaded().epochs();
      int[] rows =
          available
              .splitter(
                  all, own -> Resampling.Splitter.single(new Split(trainingRows(own), new int[0])))
              .splits()
              .at(0, 0)
              .train();
      List<Caveat> caveats = new ArrayList<>(data.own(subject).caveats());
      List<String> subjects = new ArrayList<>(List.of(subject));
      if (pipeline.usesSources()) {
        caveats.addAll(available.review());
        subjects.addAll(available.sources(List.of()).names());
      }
      Epochs sample = all.select(rows);
      leak(cell, sample).ifPresent(caveats::add);
      List<Stage> preparation = available.preparation(pipeline);
      Pool pool = data.after(preparation);
      return new WholeTraining(
          preparation,
          available.training(pool.training(pool.epochs().rowsOf(rows)), pipeline),
          ResampledSplits.fitKey(cell, subject).and(rows.length).and(0),
          sample,
          inMicrovolts(data.own(subject)),
          sample.classCounts(),
          subjects,
          pipeline.usesSources()
              ? available.hashes(data.loaded().hashes())
              : data.loaded().hashes(),
          caveats);
    }
  }

  /**
   * The training set for a new subject. All subjects are the sources of a pipeline that takes some,
   * and are pooled for any other.
   */
  static WholeTraining ofAll(Cell cell, Pipeline pipeline, SubjectCache cache) {
    Cohorts cohorts = cache.cohorts();
    Cohort cohort = pipeline.usesSources() ? cohorts.ofSources(cell) : cohorts.ofSubjects(cell);
    String first = cell.subjects().get(0);
    try (SubjectCache.Lease lease = cache.leaseMember(cell, first)) {
      SubjectData data = lease.subject();
      Epochs own = data.loaded().epochs();
      int[] trials = new int[own.classes().size()];
      List<SourceSubjects.Subject> members = new ArrayList<>();
      Set<Caveat> caveats = new LinkedHashSet<>();
      for (int m = 0; m < cohort.members().size(); m++) {
        Cohort.Member member = cohort.members().get(m);
        AuditedEpochs read = cohorts.read(member.cell(), member.subject());
        requireAlike(cell, own, read.loaded().epochs(), first, member.name());
        caveats.addAll(read.own().caveats());
        int index = m;
        int[] rows = trainingRows(read.loaded().epochs());
        Supplier<Epochs> epochs = () -> cohort.subjects().rows(index).select(rows);
        Arrays.stream(epochs.get().labels()).forEach(label -> trials[label]++);
        members.add(new SourceSubjects.Subject(member.name(), epochs));
      }
      Epochs sample = own.select(trainingRows(own));
      leak(cell, sample).ifPresent(caveats::add);
      cohort
          .unlikeUnits(cohort.indexOf(cell, first), IntStream.range(0, members.size()))
          .ifPresent(caveats::add);
      BitSet every = new BitSet();
      every.set(0, members.size());
      Sources sources =
          new Sources(
                  new SourceSubjects(members, RandomKey.of(cell.seed()).and("sources")),
                  every,
                  cohort.trials(),
                  new Memo<>())
              .after(pipeline.fixedStages());
      List<Stage> preparation = cohort.channels().before(pipeline.fixedStages());
      Training none = Training.of(data.after(preparation).epochs().select(new int[0]));
      return new WholeTraining(
          preparation,
          pipeline.usesSources() ? sources.offerTo(none) : sources.pooledWith(none),
          cell.key().and("fit of all subjects"),
          sample,
          inMicrovolts(data.own(first)),
          trials,
          sources.names(),
          cohort.hashes(),
          List.copyOf(caveats));
    }
  }

  private static boolean inMicrovolts(SubjectData.Own own) {
    return !own.acquisitions().isEmpty()
        && own.acquisitions().stream().allMatch(Acquisition::microvolts);
  }

  private static int[] trainingRows(Epochs epochs) {
    return epochs.rowsWhere(row -> !epochs.origin(row).heldOut());
  }

  private static Optional<Caveat> leak(Cell cell, Epochs epochs) {
    return cell.source().isSimulated() ? Optional.empty() : LabelLeakCheck.in(epochs);
  }

  private static void requireAlike(
      Cell cell, Epochs one, Epochs other, String name, String otherName) {
    Layout ours = one.layout();
    Layout theirs = other.layout();
    boolean matchable =
        ours.plainNames().equals(theirs.plainNames())
            || !(SharedChannels.areUnnamed(ours) || SharedChannels.areUnnamed(theirs));
    if (!Set.copyOf(one.classes()).equals(Set.copyOf(other.classes()))
        || !Stimuli.agree(one.classes(), other.classes())
        || !matchable
        || Collections.disjoint(ours.plainNames(), theirs.plainNames())
        || (ours.isTimed() && theirs.isTimed() && !OtherSubjects.coverTheSameTime(ours, theirs))) {
      throw cell.settings()
          .refuse(
              StudyKeys.DATA,
              "subjects %s and %s differ in their classes, channels or epochs' times, or in their stimuli, so one model cannot learn from both. Choose one with --subject."
                  .formatted(name, otherName));
    }
  }
}
