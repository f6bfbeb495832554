package discern.results.internal.inference;

import discern.results.internal.influence.Influence;
import discern.stats.SampleMean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One measure's values at a point, or two pipelines' paired differences in it.
 *
 * @param repetitions ascending, those that have a value
 * @param influences by repetition, for the first few
 */
record ScoreSample(
    String measure, int[] repetitions, double[] values, SortedMap<Integer, Influence> influences) {
  /** Scores that agree to this share of their size differ by rounding alone. */
  static final double ROUNDING = 1e-12;

  /** The part of this sample whose repetitions another has too. */
  ScoreSample sharedWith(ScoreSample other) {
    if (Arrays.equals(repetitions, other.repetitions)) {
      return this;
    }
    return where(i -> Arrays.binarySearch(other.repetitions, repetitions[i]) >= 0);
  }

  /** The part of this sample that comes before a repetition. */
  ScoreSample before(int repetition) {
    int found = Arrays.binarySearch(repetitions, repetition);
    int count = found < 0 ? -found - 1 : found;
    return new ScoreSample(
        measure, Arrays.copyOf(repetitions, count), Arrays.copyOf(values, count), influences);
  }

  ScoreSample where(IntPredicate keepsIndex) {
    int[] kept = IntStream.range(0, values.length).filter(keepsIndex).toArray();
    return new ScoreSample(
        measure,
        Arrays.stream(kept).map(i -> repetitions[i]).toArray(),
        Arrays.stream(kept).mapToDouble(i -> values[i]).toArray(),
        influences);
  }

  /** This less a sample of the same repetitions. */
  ScoreSample minus(ScoreSample other) {
    double[] differences = new double[values.length];
    for (int i = 0; i < differences.length; i++) {
      differences[i] = difference(values[i], other.values[i]);
    }
    SortedMap<Integer, Influence> paired = new TreeMap<>();
    influences.forEach(
        (repetition, ours) -> {
          Influence theirs = other.influences.get(repetition);
          if (theirs != null) {
            double[] a = ours.byMeasure().get(measure);
            double[] b = theirs.byMeasure().get(measure);
            Map<String, double[]> both = new HashMap<>();
            if (a != null
                && b != null
                && a.length == b.length
                && ours.trials() == theirs.trials()) {
              double[] difference = new double[a.length];
              Arrays.setAll(difference, block -> difference(a[block], b[block]));
              both.put(measure, difference);
            }
            paired.put(repetition, new Influence(ours.trials(), ours.rarest(), both));
          }
        });
    return new ScoreSample(measure, repetitions, differences, paired);
  }

  /** Each repetition's mean over the samples that have it, such as those of a curve's sizes. */
  static ScoreSample meanOf(List<ScoreSample> samples) {
    IntSummaryStatistics range =
        samples.stream()
            .filter(own -> own.values.length > 0)
            .flatMapToInt(
                own -> IntStream.of(own.repetitions[0], own.repetitions[own.values.length - 1]))
            .summaryStatistics();
    int first = range.getMin();
    double[] sums = new double[range.getCount() == 0 ? 0 : range.getMax() - first + 1];
    int[] counts = new int[sums.length];
    Map<Integer, List<Influence>> stored = new TreeMap<>();
    for (ScoreSample sample : samples) {
      sample.addTo(sums, counts, first);
      sample
          .storedEntries()
          .forEach(
              entry ->
                  stored
                      .computeIfAbsent(entry.getKey(), own -> new ArrayList<>())
                      .add(entry.getValue()));
    }
    String measure = samples.get(0).measure;
    SortedMap<Integer, Influence> influences = new TreeMap<>();
    stored.forEach((repetition, own) -> influences.put(repetition, Influence.meanOf(own, measure)));
    int[] present = IntStream.range(0, sums.length).filter(i -> counts[i] > 0).toArray();
    return new ScoreSample(
        measure,
        Arrays.stream(present).map(i -> first + i).toArray(),
        Arrays.stream(present).mapToDouble(i -> sums[i] / counts[i]).toArray(),
        influences);
  }

  private void addTo(double[] sums, int[] counts, int first) {
    for (int i = 0; i < values.length; i++) {
      sums[repetitions[i] - first] += values[i];
      counts[repetitions[i] - first]++;
    }
  }

  /** The values summed by the repetition's remainder, which adds up over pieces. */
  double[] batches(int count) {
    double[] sums = new double[count];
    for (int i = 0; i < values.length; i++) {
      sums[repetitions[i] % count] += values[i];
    }
    return sums;
  }

  private static double difference(double a, double b) {
    return Math.abs(a - b) <= ROUNDING * Math.abs(a) ? 0 : a - b;
  }

  /** The mean number of test trials; NaN if it was not stored. */
  double testTrials() {
    return stored().mapToInt(Influence::trials).average().orElse(Double.NaN);
  }

  double harmonicTestTrials() {
    return 1 / stored().mapToDouble(row -> 1.0 / row.trials()).average().orElse(Double.NaN);
  }

  /**
   * The mean number of blocks in a test set whose trials overlap or come in groups. It is infinite
   * if each trial is independent.
   */
  double testBlocks() {
    // A test set of several trials that is a single block has no values at all.
    boolean dependent =
        storedEntries().anyMatch(entry -> entry.getValue().hasDependentTrials(entry.getKey()))
            || stored().allMatch(row -> row.trials() > 1 && row.byMeasure().isEmpty());
    return dependent
        ? stored().mapToInt(Influence::blocks).average().orElse(Double.NaN)
        : Double.POSITIVE_INFINITY;
  }

  /** The mean number of test trials in the rarest class. */
  double rarestTrials() {
    return stored().mapToInt(Influence::rarest).average().orElse(Double.NaN);
  }

  /**
   * The mean influence of each block of a shared test set, in the coarsest division that occurs.
   */
  double[] influence() {
    List<double[]> rows = new ArrayList<>();
    stored().forEach(row -> rows.add(row.byMeasure().getOrDefault(measure, new double[0])));
    double[] mean = new double[rows.stream().mapToInt(row -> row.length).min().orElse(0)];
    for (double[] row : rows) {
      for (int b = 0; b < row.length && mean.length > 0; b++) {
        mean[b % mean.length] += row[b] / rows.size();
      }
    }
    return mean;
  }

  /**
   * The mean over the repetitions of a score's variance on its own test set; NaN if one lacks it.
   */
  double testVariance() {
    return stored()
        .map(row -> row.byMeasure().getOrDefault(measure, new double[0]))
        .mapToDouble(own -> SampleMean.variance(own) * own.length)
        .average()
        .orElse(Double.NaN);
  }

  private Stream<Influence> stored() {
    return storedEntries().map(Map.Entry::getValue);
  }

  private Stream<Map.Entry<Integer, Influence>> storedEntries() {
    return influences.entrySet().stream()
        .filter(entry -> Arrays.binarySearch(repetitions, entry.getKey()) >= 0);
  }
}
