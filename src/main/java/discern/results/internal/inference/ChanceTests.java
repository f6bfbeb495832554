package discern.results.internal.inference;

import discern.results.Point;
import discern.results.Summary;
import discern.results.internal.Groups;
import discern.stats.Estimate;
import discern.stats.SampleMean;
import discern.study.Cell;
import discern.study.metric.Measure;
import discern.study.metric.internal.BitRate;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Each mean's p-value against chance, and the settings in which some pipeline is above chance. */
public final class ChanceTests {
  /** The one-sided level, for one mean or for all means of a setting together. */
  public static final double LEVEL = 0.025;

  /** The share of the level at which a single subject speaks for a setting of several. */
  private static final double SINGLE_SUBJECTS = 0.2;

  /** Subjects whose own levels of chance exceed the common one by more are not tested alone. */
  private static final double UNLIKE_LEVELS = 0.02;

  /** A bit rate takes the test of the first of these that the study measures. */
  private static final List<String> BEHIND_BIT_RATE =
      List.of("accuracy", "error", "balanced_accuracy", "kappa", "auc");

  private final ChanceLevels levels;
  private final Map<String, Measure.Goal> goals;
  private final Map<List<Object>, Cell> cells = new HashMap<>();
  private final Map<List<Object>, Survey> surveys = new HashMap<>();
  private final Map<PermutationTest.Key, PermutationTest> shuffled = new HashMap<>();

  /** The p-values that need no shuffles. */
  private final Map<PermutationTest.Key, Double> computed = new HashMap<>();

  /** The summaries at each point, and on each whole curve. */
  private final Map<Point, List<Summary>> summaries = new HashMap<>();

  /** For a point or curve across subjects, their own summaries. */
  private final Map<Point, List<Summary>> members = new HashMap<>();

  private final Map<List<Object>, Boolean> beaten = new HashMap<>();

  /** By point or curve and measure, what {@link #judgeOverTime} has decided. */
  private final Map<List<Object>, Boolean> overTime = new HashMap<>();

  ChanceTests(Plan plan, ChanceLevels levels, List<PermutationTest> permutationTests) {
    this.levels = levels;
    this.goals = plan.measures();
    for (Survey survey : plan.surveys()) {
      Cell cell = plan.study().cell(survey.cell());
      cells.put(cell.coordinates(), cell);
      surveys.put(List.of(cell.coordinates(), survey.subject()), survey);
    }
    permutationTests.forEach(
        test ->
            shuffled.put(
                new PermutationTest.Key(test.point(), test.pipeline(), test.measure()), test));
  }

  /** Tests the means of one cell: those of its subjects, and those of its {@code settings}. */
  void add(List<ReducedPoint> digests, List<SettingResults> settings) {
    Cell cell = Objects.requireNonNull(cells.get(digests.get(0).point().coordinates()));
    Map<PermutationTest.Key, ChanceTest> tests = new HashMap<>();
    digests.forEach(digest -> addSubject(cell, digest, tests));
    for (SettingResults setting : settings.stream().filter(SettingResults::isPooled).toList()) {
      List<Summary> subjects = levels.subjectsAt(setting.point());
      file(summaries, setting.point(), setting.summaries());
      file(members, setting.point(), subjects);
      for (Summary mean : setting.summaries()) {
        for (String measure : goals.keySet()) {
          List<ChanceTest> own =
              subjects.stream()
                  .filter(s -> s.pipeline().equals(mean.pipeline()))
                  .flatMap(s -> Stream.ofNullable(tests.get(key(s, measure))))
                  .toList();
          if (!own.isEmpty()) {
            computed.put(key(mean, measure), acrossSubjects(cell, mean, own));
          }
        }
      }
    }
  }

  private void addSubject(
      Cell cell, ReducedPoint digest, Map<PermutationTest.Key, ChanceTest> tests) {
    Point point = digest.point();
    Survey survey =
        Objects.requireNonNull(surveys.get(List.of(point.coordinates(), point.subject())));
    double[] shares = survey.audit().testShares().get(point.size());
    file(summaries, point, digest.summaries());
    for (Measure measure : cell.measures(survey.classes())) {
      for (Summary summary : digest.summaries()) {
        Estimate score = summary.estimate(measure.column());
        if (shares == null || measure.goal() == Measure.Goal.NONE || Double.isNaN(score.mean())) {
          continue;
        }
        PermutationTest.Key key = key(summary, measure.column());
        int fits = summary.count(measure.column());
        TestSets sets = digest.testSets().get(key);
        ChanceTest test =
            new ChanceTest(
                measure,
                shares,
                survey.design(),
                fits,
                score,
                sets == null ? drawn(survey, fits, score) : sets,
                accuracy(summary, fits));
        tests.put(key, test);
        computed.put(key, test.pValue());
      }
    }
  }

  /** The mean accuracy, if it is measured in these same fits. */
  private static double accuracy(Summary summary, int fits) {
    return summary.estimates().containsKey("accuracy") && summary.count("accuracy") == fits
        ? summary.estimate("accuracy").mean()
        : Double.NaN;
  }

  /** Under Monte Carlo, the scores' spread is that of their test sets. */
  private static TestSets drawn(Survey survey, int fits, Estimate score) {
    double trials = survey.audit().drawnTests() > 0 ? survey.audit().drawnTests() : Double.NaN;
    return new TestSets(
        trials, trials, fits * Math.pow(score.standardError(), 2), Double.NaN, 1, fits - 1);
  }

  /**
   * The subjects' known variances add up. Student's test over the subjects serves where they
   * cannot.
   */
  private double acrossSubjects(Cell cell, Summary mean, List<ChanceTest> subjects) {
    Measure measure = subjects.get(0).measure();
    double excess = excess(mean, measure.column());
    double ownExcess = SampleMean.mean(subjects.stream().mapToDouble(ChanceTest::excess).toArray());
    if (!subjects.stream().allMatch(own -> own.known().isPresent())
        || excess - ownExcess > UNLIKE_LEVELS) {
      return ChanceTest.student(
          new SampleMean(
              excess, mean.estimate(measure.column()).standardError(), subjects.size() - 1));
    }
    return ChanceTest.pValue(
        subjects,
        subjects.size() > 1 && MutualTraining.pipelinesOf(cell).contains(mean.pipeline()));
  }

  private static void file(Map<Point, List<Summary>> index, Point point, List<Summary> more) {
    for (Point at : List.of(point, WholeCurve.of(point))) {
      index.computeIfAbsent(at, first -> new ArrayList<>()).addAll(more);
    }
  }

  private static PermutationTest.Key key(Summary summary, String measure) {
    return new PermutationTest.Key(summary.point(), summary.pipeline(), measure);
  }

  /** How much better than chance a mean is; NaN if the metric states no level. */
  private double excess(Summary summary, String measure) {
    return ChanceTest.excess(
        summary.estimate(measure).mean(),
        levels.of(summary, measure),
        goals.get(measure) == Measure.Goal.LOWER);
  }

  /** The one-sided p-value of a mean against chance; NaN if there is no test. */
  public double pValue(Summary summary, String measure) {
    return permutationTest(summary, measure)
        .map(PermutationTest::pValue)
        .orElse(withoutShuffles(summary, measure));
  }

  /**
   * Noise has a bit rate above 0, and the more so the shorter its epochs are. A bit rate is
   * therefore above chance only as far as the answers behind it are.
   */
  private double withoutShuffles(Summary summary, String measure) {
    return (measure.equals(BitRate.COLUMN) ? BEHIND_BIT_RATE : List.of(measure))
        .stream()
            .flatMap(own -> Stream.ofNullable(computed.get(key(summary, own))))
            .findFirst()
            .orElse(Double.NaN);
  }

  /**
   * A mean's permutation test, unless it has too few shuffles ever to reach the level, or would
   * pass a mean that a constant answer equals.
   */
  private Optional<PermutationTest> permutationTest(Summary summary, String measure) {
    return Optional.ofNullable(shuffled.get(key(summary, measure)))
        .filter(test -> !Double.isNaN(test.pValue()) && test.leastPValue() < LEVEL)
        .filter(test -> !(test.pValue() < LEVEL && excess(summary, measure) <= 0));
  }

  /**
   * Whether some pipeline is above chance at a point, or on a {@link WholeCurve}. A point is so
   * only if its curve is, so that noise does not get a try at each size.
   */
  public boolean isBeaten(Point point, String measure) {
    return isBeaten(List.of(point), measure);
  }

  /** The same for some points together, such as one size in several data sets. */
  boolean isBeaten(List<Point> points, String measure) {
    List<Boolean> decided =
        points.stream()
            .flatMap(own -> Stream.ofNullable(overTime.get(List.of(own, measure))))
            .toList();
    if (decided.size() == points.size()) {
      return decided.contains(true);
    }
    return (WholeCurve.is(points.get(0))
            || isBeaten(points.stream().map(WholeCurve::of).toList(), measure))
        && beaten.computeIfAbsent(
            List.of(points, measure),
            key ->
                anyBelow(LEVEL, at(points, summaries), measure, true)
                    || anyBelow(SINGLE_SUBJECTS * LEVEL, at(points, members), measure, false));
  }

  /**
   * Keeps noise from getting a try in each window. A window is above chance only if a pipeline's
   * line is marked there, and the lines of all pipelines and sizes pass Simes's test together.
   */
  void judgeOverTime(List<ScoreLine> lines) {
    for (List<ScoreLine> family :
        Groups.by(lines, line -> List.of(WholeCurve.of(line.panel()), line.measure()))) {
      String measure = family.get(0).measure();
      List<Summary> means = family.stream().flatMap(line -> line.means().stream()).toList();
      boolean passed = anyBelow(LEVEL, means, measure, false);
      means.forEach(mean -> decide(mean.point(), measure, false));
      family.forEach(line -> line.marked().forEach(mean -> decide(mean.point(), measure, passed)));
    }
  }

  private void decide(Point point, String measure, boolean above) {
    overTime.put(List.of(point, measure), above);
    overTime.put(List.of(WholeCurve.of(point), measure), above);
  }

  private static List<Summary> at(List<Point> points, Map<Point, List<Summary>> index) {
    return points.stream().flatMap(point -> index.getOrDefault(point, List.of()).stream()).toList();
  }

  /**
   * Simes's test that some mean is above chance: of m p-values, the k-th smallest is below k/m of
   * the level. With {@code trusting}, a mean that has no test passes unless it is at chance or
   * worse.
   */
  private boolean anyBelow(double level, List<Summary> means, String measure, boolean trusting) {
    double[] pValues =
        means.stream()
            .filter(s -> !Double.isNaN(s.estimate(measure).mean()))
            .mapToDouble(
                s -> {
                  double p = resolved(s, measure);
                  boolean trusted = trusting && !(excess(s, measure) <= 0);
                  return Double.isNaN(p) ? (trusted ? 0 : 1) : p;
                })
            .toArray();
    Arrays.sort(pValues);
    for (int k = 0; k < pValues.length; k++) {
      if (pValues[k] < level * (k + 1) / pValues.length) {
        return true;
      }
    }
    return false;
  }

  /** Where no shuffle reaches a mean, the computed p-value says how far beyond them it lies. */
  double resolved(Summary summary, String measure) {
    double p = pValue(summary, measure);
    double beyond = withoutShuffles(summary, measure);
    return beyond < p
            && permutationTest(summary, measure).filter(test -> p == test.leastPValue()).isPresent()
        ? beyond
        : p;
  }
}
