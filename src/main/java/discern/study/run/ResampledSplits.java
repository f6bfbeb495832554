package discern.study.run;

import discern.data.Epochs;
import discern.data.Origin;
import discern.data.RandomKey;
import discern.data.Split;
import discern.data.Splits;
import discern.data.internal.Caveat;
import discern.data.internal.InputTrial;
import discern.data.internal.SpellerSelections;
import discern.io.Loaded;
import discern.linalg.Vectors;
import discern.model.Pipeline;
import discern.model.Pool;
import discern.model.Rule;
import discern.model.Training;
import discern.simulate.Population;
import discern.stats.Performance;
import discern.study.Cell;
import discern.study.internal.audit.AuditWarning;
import discern.study.internal.audit.LabelLeakCheck;
import discern.study.internal.audit.SimilarNeighbourCheck;
import discern.study.internal.audit.SubjectAudit;
import discern.study.internal.audit.SubjectFacts;
import discern.study.protocol.Design;
import discern.study.protocol.Resampling;
import discern.study.protocol.Revised;
import discern.study.protocol.SourceScope;
import discern.study.protocol.SplitData;
import discern.study.protocol.SplitSeries;
import discern.study.protocol.internal.SplitChoice;
import discern.study.protocol.internal.TestSeconds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Splits of a subject's epochs. */
final class ResampledSplits implements SurveyedSplits {
  /** More folds than these, taken together, have the classes in the shares of the data. */
  private static final int MOST_FOLDS_COUNTED = 200;

  private final Cell cell;
  private final Resampling protocol;
  private final String subject;
  private final SubjectCache.Lease lease;
  private final AvailableSources available;
  private final Epochs epochs;
  private final boolean shuffled;
  private final Resampling.Splitter splitter;
  private final int firstOwnTrial;
  private final List<InputTrial> inputs;
  private final RandomKey fitKey;
  private final Optional<TestSeconds> testSeconds;
  private final Map<String, Pool> relabelled = new HashMap<>();

  /** The latest test set by its preparation, since a learning curve has one for all splits. */
  private Map<String, Epochs> latestTests = new HashMap<>();

  private int[] latestTest = new int[0];

  /** The epochs that the protocol was given, which with earlier sessions as sources are fewer. */
  private Epochs divided;

  private ResampledSplits(
      Cell cell,
      Resampling protocol,
      String subject,
      SubjectCache.Lease lease,
      AvailableSources available,
      Optional<RandomKey> shuffle) {
    this.available = available;
    this.cell = cell;
    this.protocol = protocol;
    this.subject = subject;
    this.lease = lease;
    Epochs all = lease.subject().loaded().epochs();
    this.epochs = shuffle.map(key -> all.withLabels(LabelShuffle.of(all, key))).orElse(all);
    this.shuffled = shuffle.isPresent();
    this.divided = epochs;
    this.splitter =
        available.splitter(
            epochs,
            own -> {
              divided = own;
              return ReachableSizes.plan(
                  cell, protocol, own, subject, cell.key().and("splits of " + subject));
            });
    this.firstOwnTrial = all.rowsWhere(row -> all.origin(row).subject().equals(subject))[0];
    this.inputs = lease.subject().own(subject).inputs();
    this.testSeconds = TestTime.of(cell);
    this.fitKey = fitKey(cell, subject);
  }

  static RandomKey fitKey(Cell cell, String subject) {
    return cell.key().and("fits of " + subject);
  }

  static ResampledSplits open(Cell cell, Resampling protocol, String subject, SubjectCache cache) {
    Optional<Cohort> apart = LeaveSubjectOutSplits.cohortOf(cell, cache.cohorts());
    SubjectCache.Lease lease =
        apart.isPresent() || cell.sources().areSubjects()
            ? cache.leaseMember(cell, subject)
            : cache.lease(cell, protocol.crossesSubjects() ? cell.subjects() : List.of(subject));
    try {
      AvailableSources available;
      if (apart.isPresent()) {
        available = new LeaveSubjectOutSplits(apart.get(), apart.get().indexOf(cell, subject));
      } else if (protocol.crossesSubjects() && cell.sources() == SourceScope.NONE) {
        available = new JoinedSubjects(cell, subject, cache.cohorts());
      } else {
        available = AvailableSources.of(cell, subject, lease.subject(), cache.cohorts());
      }
      return new ResampledSplits(cell, protocol, subject, lease, available, Optional.empty());
    } catch (RuntimeException e) {
      lease.close();
      throw e;
    }
  }

  @Override
  public SplitSeries shuffled(RandomKey key) {
    return new ResampledSplits(cell, protocol, subject, lease, available, Optional.of(key));
  }

  @Override
  public Map<String, Integer> dropped() {
    return lease.subject().own(subject).dropped();
  }

  @Override
  public SubjectAudit audit() {
    SubjectData.Own own = lease.subject().own(subject);
    List<Caveat> caveats = new ArrayList<>(own.caveats());
    caveats.addAll(available.review());
    boolean newDefault = own.newDefault();
    if (!cell.source().isSimulated()) {
      Split split = splitter.splits().at(Collections.max(design().sizes()), 0);
      if (protocol instanceof Revised revised) {
        revised.change(epochs).ifPresent(caveats::add);
      }
      newDefault |= caveats.stream().anyMatch(Caveat::newDefault);
      if (!partsARecording(split)) {
        caveats.removeIf(caveat -> caveat.code().equals(AuditWarning.FILTER_REACH.code()));
      }
      boolean byTrials = design().dependence() == Design.Dependence.FIXED_TEST_SET;
      caveats.addAll(
          SimilarNeighbourCheck.of(
              epochs, split, !protocol.crossesSubjects() && (byTrials || cell.permutations() > 0)));
      labelLeak(split).ifPresent(caveats::add);
      caveats.addAll(SourceWarnings.ofOrder(cell, epochs, split.test()));
    }
    Map<Integer, double[]> shares = new HashMap<>();
    design().sizes().forEach(size -> shares.put(size, testShares(size)));
    return new SubjectAudit(
        caveats,
        own.sketch(),
        shares,
        0,
        newDefault,
        own.selections().map(SpellerSelections::census).orElse(null),
        facts(own));
  }

  private SubjectFacts facts(SubjectData.Own own) {
    int[] rows = epochs.rowsWhere(row -> epochs.origin(row).subject().equals(subject));
    return new SubjectFacts(
        own.acquisitions(),
        (int) Arrays.stream(rows).mapToObj(row -> epochs.origin(row).session()).distinct().count(),
        design().sizes().stream()
            .flatMap(size -> testSets(size).stream())
            .map(test -> test.length)
            .distinct()
            .toList(),
        protocol instanceof SplitChoice choice ? choice.describe(divided) : "",
        overlap());
  }

  /** Only testing on the rest lets the sides overlap, and that has one split for each size. */
  private SubjectFacts.Overlap overlap() {
    if (protocol.crossesSubjects() || !Splits.overlap(epochs)) {
      return SubjectFacts.Overlap.NONE;
    }
    for (int size : design().sizes()) {
      Split split = splitter.splits().at(size, 0);
      int[] apart = Splits.apartFrom(epochs, split.test());
      if (Arrays.stream(split.train()).anyMatch(row -> Arrays.binarySearch(apart, row) < 0)) {
        return SubjectFacts.Overlap.ACROSS_SIDES;
      }
    }
    return SubjectFacts.Overlap.WITHIN_SIDES;
  }

  /** Those of one round; none if they are too many. */
  private List<int[]> testSets(int size) {
    int count =
        design().dependence() == Design.Dependence.FIXED_TEST_SET
            ? 1
            : design().repetitions() / design().rounds();
    return IntStream.range(0, count > MOST_FOLDS_COUNTED ? 0 : count)
        .mapToObj(fold -> splitter.splits().at(size, fold).test())
        .toList();
  }

  /**
   * Where a subject lacks a class, only all subjects together can tell; the first speaks for them.
   */
  private Optional<Caveat> labelLeak(Split split) {
    if (protocol.crossesSubjects() && epochs.hasAllClasses(split.test())) {
      return LabelLeakCheck.in(epochs.select(split.test()));
    }
    return firstOwnTrial == 0 ? LabelLeakCheck.in(epochs) : Optional.empty();
  }

  private boolean partsARecording(Split split) {
    return !Collections.disjoint(recordings(split.train()), recordings(split.test()));
  }

  private Set<String> recordings(int[] rows) {
    return Arrays.stream(rows)
        .boxed()
        .flatMap(row -> Stream.ofNullable(epochs.origin(row).span()))
        .map(Origin.Span::recording)
        .collect(Collectors.toSet());
  }

  /** The mean over the test sets of one round. */
  private double[] testShares(int size) {
    List<int[]> counted = testSets(size);
    List<int[]> tests = counted.isEmpty() ? List.of(Vectors.range(0, epochs.size())) : counted;
    double[] shares = new double[epochs.classes().size()];
    for (int[] test : tests) {
      int[] counts = new int[shares.length];
      Arrays.stream(test).forEach(row -> counts[epochs.labels()[row]]++);
      Arrays.setAll(
          shares, k -> shares[k] + (double) counts[k] / Math.max(1, test.length) / tests.size());
    }
    return shares;
  }

  @Override
  public Design design() {
    return splitter.design();
  }

  @Override
  public SplitData at(int size, int repetition) {
    Split split = splitter.splits().at(size, repetition);
    if (!Arrays.equals(split.test(), latestTest)) {
      latestTest = split.test();
      latestTests = new HashMap<>();
    }
    return new Divided(split, fitKey.and(size).and(repetition), latestTests);
  }

  @Override
  public Loaded data() {
    Loaded own = lease.subject().loaded();
    return new Loaded(own.epochs(), available.hashes(own.hashes()), own.dropped());
  }

  @Override
  public void close() {
    if (!shuffled) {
      lease.close();
    }
  }

  private final class Divided implements SplitData {
    private final Split split;
    private final RandomKey key;
    private final Map<String, Training> trainings = new HashMap<>();
    private final Map<String, Epochs> tests;

    Divided(Split split, RandomKey key, Map<String, Epochs> tests) {
      this.tests = tests;
      this.split = split;
      this.key = key;
    }

    @Override
    public RandomKey key() {
      return key;
    }

    @Override
    public int trainCount() {
      return split.train().length + available.addedTrials();
    }

    @Override
    public Pipeline learner(Pipeline pipeline) {
      return pipeline.learningPart();
    }

    @Override
    public Training training(Pipeline pipeline) {
      return trainings.computeIfAbsent(
          SubjectData.keyOf(available.preparation(pipeline)),
          stages -> {
            Pool pool = pool(pipeline);
            return available.training(pool.training(pool.epochs().rowsOf(split.train())), pipeline);
          });
    }

    @Override
    public int testParts() {
      return 1;
    }

    @Override
    public Epochs test(Pipeline pipeline, int part) {
      return tests.computeIfAbsent(
          SubjectData.keyOf(available.preparation(pipeline)),
          stages -> testPool(pipeline).epochs().selectTrials(split.test()));
    }

    private Pool testPool(Pipeline pipeline) {
      if (testSeconds.isEmpty()) {
        return pool(pipeline);
      }
      Pool pool = lease.subject().after(available.preparation(pipeline), testSeconds.get());
      return shuffled ? pool.relabelled(epochs.labels()) : pool;
    }

    private Pool pool(Pipeline pipeline) {
      Pool pool = lease.subject().after(available.preparation(pipeline));
      return shuffled
          ? relabelled.computeIfAbsent(
              SubjectData.keyOf(available.preparation(pipeline)),
              stages -> pool.relabelled(epochs.labels()))
          : pool;
    }

    @Override
    public int epochNumber(int part, Origin origin) {
      return origin.trial() - firstOwnTrial;
    }

    @Override
    public InputTrial input(int epoch) {
      return inputs.isEmpty() ? SplitData.super.input(epoch) : inputs.get(epoch);
    }

    @Override
    public Optional<SpellerSelections> selections() {
      return lease.subject().own(subject).selections();
    }

    @Override
    public Optional<Population> population() {
      return Optional.empty();
    }

    @Override
    public Optional<Performance> exactly(Rule rule) {
      return Optional.empty();
    }
  }
}
