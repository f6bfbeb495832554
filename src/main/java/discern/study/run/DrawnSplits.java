package discern.study.run;

import discern.data.Epochs;
import discern.data.Origin;
import discern.data.RandomKey;
import discern.io.Loaded;
import discern.model.LinearRule;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Training;
import discern.simulate.GaussianPopulation;
import discern.simulate.Generator;
import discern.simulate.Population;
import discern.stats.Performance;
import discern.study.Cell;
import discern.study.Simulation;
import discern.study.internal.audit.SubjectAudit;
import discern.study.internal.audit.SubjectFacts;
import discern.study.protocol.Design;
import discern.study.protocol.MonteCarlo;
import discern.study.protocol.SplitData;
import discern.study.protocol.SplitSeries;
import discern.study.protocol.internal.TestSeconds;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** Monte Carlo: each split draws its own population, training set and test set. */
final class DrawnSplits implements SurveyedSplits {
  private static final int VALUES_PER_TEST_PART = 1 << 22;
  private static final int SAMPLE_SIZE = 12;

  private final Generator generator;
  private final MonteCarlo protocol;
  private final RandomKey cellKey;
  private final Optional<TestSeconds> testSeconds;
  private final Optional<RandomKey> shuffle;
  private final Map<Integer, RandomKey> sizeKeys = new HashMap<>();

  DrawnSplits(Cell cell, MonteCarlo protocol) {
    this(
        ((Simulation) cell.source()).generator(),
        protocol,
        cell.key(),
        TestTime.of(cell),
        Optional.empty());
  }

  private DrawnSplits(
      Generator generator,
      MonteCarlo protocol,
      RandomKey cellKey,
      Optional<TestSeconds> testSeconds,
      Optional<RandomKey> shuffle) {
    this.testSeconds = testSeconds;
    this.generator = generator;
    this.protocol = protocol;
    this.cellKey = cellKey;
    this.shuffle = shuffle;
  }

  /** Each training set's labels are shuffled; the rules are scored as before. */
  @Override
  public SplitSeries shuffled(RandomKey key) {
    return new DrawnSplits(generator, protocol, cellKey, testSeconds, Optional.of(key));
  }

  @Override
  public Map<String, Integer> dropped() {
    return Map.of();
  }

  @Override
  public SubjectAudit audit() {
    UniformRandomProvider random = cellKey.stream();
    Population population = generator.population(random);
    double[] shares;
    if (!protocol.alwaysTests() && population instanceof GaussianPopulation gaussian) {
      shares = gaussian.priors();
    } else {
      int size = Math.min(testSize(), partSize(population.draw(1, random).layout().features()));
      shares = Training.of(population.draw(size, random)).frequencies();
    }
    return new SubjectAudit(
        List.of(),
        new long[0],
        design().sizes().stream().collect(Collectors.toMap(size -> size, size -> shares)),
        protocol.testSize().orElse(0),
        false,
        null,
        SubjectFacts.NONE);
  }

  private int testSize() {
    return protocol.testSize().orElse(MonteCarlo.DEFAULT_TEST_SIZE);
  }

  private static int partSize(int features) {
    return Math.max(100, VALUES_PER_TEST_PART / features / 100 * 100);
  }

  @Override
  public Design design() {
    return protocol.design();
  }

  @Override
  public SplitData at(int size, int repetition) {
    RandomKey key =
        sizeKeys
            .computeIfAbsent(
                size, n -> protocol.commonDraws() ? cellKey.and("every size") : cellKey.and(n))
            .and(repetition);
    UniformRandomProvider random = key.stream();
    Population population = generator.population(random);
    Training training = population.training(size, random);
    if (shuffle.isPresent()) {
      Epochs rows = training.epochs();
      training =
          Training.of(
              rows.withLabels(LabelShuffle.of(rows, shuffle.get().and(size).and(repetition))));
    }
    return new Drawn(key, population, training);
  }

  @Override
  public Loaded data() {
    UniformRandomProvider random = cellKey.stream();
    return new Loaded(generator.population(random).draw(SAMPLE_SIZE, random), Map.of(), Map.of());
  }

  @Override
  public void close() {}

  private final class Drawn implements SplitData {
    private final RandomKey key;
    private final RandomKey fitKey;
    private final Population population;
    private final Training training;
    private final int testSize = testSize();
    private final int partSize;
    private @Nullable Epochs latest;
    private int latestPart;

    Drawn(RandomKey key, Population population, Training training) {
      this.key = key;
      this.fitKey = key.and("fit");
      this.population = population;
      this.training = training;
      this.partSize = partSize(training.features());
    }

    @Override
    public RandomKey key() {
      return fitKey;
    }

    @Override
    public int trainCount() {
      return (int) training.size();
    }

    @Override
    public Pipeline learner(Pipeline pipeline) {
      return pipeline;
    }

    @Override
    public Training training(Pipeline pipeline) {
      return training;
    }

    @Override
    public int testParts() {
      return (testSize + partSize - 1) / partSize;
    }

    @Override
    public Epochs test(Pipeline pipeline, int part) {
      if (latest == null || latestPart != part) {
        Epochs drawn =
            population.draw(
                Math.min(partSize, testSize - part * partSize), key.and("test").and(part).stream());
        latest = testSeconds.map(test -> test.shorten(drawn)).orElse(drawn);
        latestPart = part;
      }
      return latest;
    }

    @Override
    public int epochNumber(int part, Origin origin) {
      return part * partSize + origin.trial();
    }

    @Override
    public Optional<Population> population() {
      return Optional.of(population);
    }

    @Override
    public Optional<Performance> exactly(Rule rule) {
      return protocol.testSize().isEmpty()
              && testSeconds.isEmpty()
              && training.classes().size() == 2
              && rule instanceof LinearRule linear
              && population instanceof GaussianPopulation gaussian
          ? Optional.of(gaussian.performanceOf(linear))
          : Optional.empty();
    }
  }
}
