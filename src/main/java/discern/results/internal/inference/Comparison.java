package discern.results.internal.inference;

import discern.results.Point;
import discern.results.internal.ChanceTies;
import discern.results.internal.Groups;
import discern.stats.Estimate;
import discern.stats.PairedTests;
import discern.stats.SampleMean;
import discern.study.metric.Measure;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Pipeline a less pipeline b, over the repetitions in which both have a score.
 *
 * @param dropped the repetitions in which one of them has none
 * @param holm the adjusted p-value; NaN until the family is known
 * @param aboveChance whether any pipeline at this point beats chance; if none does, none is called
 *     better
 */
public record Comparison(
    Point point,
    String measure,
    Measure.Goal goal,
    String a,
    String b,
    int dropped,
    double meanA,
    double meanB,
    PairedDifference difference,
    double holm,
    boolean aboveChance,
    DifferenceVerdict judgement)
    implements Serializable {

  public static final double LEVEL = 0.05;

  /** Before its family and the chance level are known. */
  Comparison(
      Point point,
      String measure,
      Measure.Goal goal,
      String a,
      String b,
      int dropped,
      double meanA,
      double meanB,
      PairedDifference difference) {
    this(
        point,
        measure,
        goal,
        a,
        b,
        dropped,
        meanA,
        meanB,
        difference,
        Double.NaN,
        true,
        DifferenceVerdict.NONE);
  }

  /** One subject's comparisons as one across subjects, in which each counts once. */
  static Comparison pooled(
      Point point, List<Comparison> subjects, Function<double[], PairedDifference> test) {
    List<Comparison> scored = subjects.stream().filter(c -> !Double.isNaN(c.meanA)).toList();
    Comparison any = subjects.get(0);
    // Ranks must not follow the last bits of the means, which depend on the order of summation.
    double largest =
        scored.stream()
            .mapToDouble(c -> Math.max(Math.abs(c.meanA), Math.abs(c.meanB)))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    double[] differences =
        PairedTests.tied(
            scored.stream().mapToDouble(c -> c.meanA - c.meanB).toArray(),
            ScoreSample.ROUNDING * largest);
    PairedDifference tested = test.apply(differences);
    List<Estimate> own = scored.stream().map(c -> c.difference.estimate()).toList();
    return new Comparison(
        point,
        any.measure,
        any.goal,
        any.a,
        any.b,
        subjects.stream().mapToInt(Comparison::dropped).sum(),
        SampleMean.mean(scored.stream().mapToDouble(Comparison::meanA).toArray()),
        SampleMean.mean(scored.stream().mapToDouble(Comparison::meanB).toArray()),
        tested.with(ChanceTies.allowedFor(tested.estimate(), own)));
  }

  /**
   * The comparisons of some settings with Holm's adjustment, whose family is all those of one
   * measure.
   */
  static List<Comparison> adjusted(List<SettingResults> settings, ChanceLevels chances) {
    List<Comparison> table = settings.stream().flatMap(s -> s.comparisons().stream()).toList();
    Set<List<Object>> beaten = new HashSet<>();
    for (SettingResults setting : settings) {
      for (List<Comparison> own : Groups.by(setting.comparisons(), Comparison::measure)) {
        if (chances.isBeaten(setting.summaries(), own.get(0).measure, own.get(0).goal)) {
          beaten.add(List.of(setting.point(), own.get(0).measure));
        }
      }
    }
    return withHolm(table, c -> beaten.contains(List.of(c.point, c.measure)));
  }

  /** Comparisons with Holm's adjustment over those of each measure. */
  static List<Comparison> withHolm(List<Comparison> table, Predicate<Comparison> aboveChance) {
    Map<String, List<Integer>> families = new HashMap<>();
    for (int row = 0; row < table.size(); row++) {
      families.computeIfAbsent(table.get(row).measure, m -> new ArrayList<>()).add(row);
    }
    List<Comparison> adjusted = new ArrayList<>(table);
    for (List<Integer> rows : families.values()) {
      double[] holm =
          PairedTests.holm(
              rows.stream().mapToDouble(row -> table.get(row).difference.pValue()).toArray());
      for (int i = 0; i < holm.length; i++) {
        Comparison c = table.get(rows.get(i));
        adjusted.set(
            rows.get(i),
            new Comparison(
                c.point,
                c.measure,
                c.goal,
                c.a,
                c.b,
                c.dropped,
                c.meanA,
                c.meanB,
                c.difference,
                holm[i],
                aboveChance.test(c),
                c.judgement));
      }
    }
    return adjusted;
  }

  Comparison with(DifferenceVerdict judged) {
    return new Comparison(
        point, measure, goal, a, b, dropped, meanA, meanB, difference, holm, aboveChance, judged);
  }

  public boolean is(DifferenceVerdict.Verdict verdict) {
    return judgement.verdict() == verdict;
  }

  /** The pipeline with the better mean; the earlier of two equal ones. */
  public String leader() {
    double mean = difference.estimate().mean();
    return (goal == Measure.Goal.LOWER ? mean < 0 : mean > 0) ? a : b;
  }

  /** A test that weighs the units otherwise than the mean does may lean the other way. */
  public boolean isSignificant() {
    return aboveChance
        && holm < LEVEL
        && difference.evidence().agreesWith(difference.estimate().mean());
  }

  public List<@Nullable Object> row() {
    Estimate e = difference.estimate();
    DifferenceVerdict.Verdict verdict = judgement.verdict();
    return point.row(
        measure,
        a,
        b,
        difference.unit(),
        difference.method(),
        difference.count(),
        dropped,
        meanA,
        meanB,
        e.mean(),
        e.standardError(),
        e.low(),
        e.high(),
        difference.effectSize(),
        difference.pValue(),
        holm,
        isSignificant() ? leader() : null,
        judgement.smallest(),
        verdict == null ? null : verdict.word(),
        judgement.needed());
  }
}
