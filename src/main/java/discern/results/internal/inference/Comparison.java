package discern.results.internal.inference;

import discern.results.Point;
import discern.results.internal.ChanceTies;
import discern.results.internal.Groups;
import discern.stats.Estimate;
import discern.stats.PairedTests;
import discern.stats.SampleMean;
import discern.study.metric.Measure;
import discern.study.metric.Scale;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Pipeline a less pipeline b, over the repetitions in which both have a score.
 *
 * @param dropped the repetitions in which one of them has none
 * @param holm the p-value after Holm's adjustment; NaN until the family is known
 * @param adjusted the p-value after the {@link JointAdjustment}, which decides; NaN until then too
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
    double adjusted,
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
        Double.NaN,
        true,
        DifferenceVerdict.NONE);
  }

  /** The subjects' comparisons as one, in which each counts once. {@code places} numbers them. */
  static Comparison pooled(
      Point point,
      List<Comparison> subjects,
      Map<String, Integer> places,
      Function<double[], PairedDifference> test) {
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
    double[] bySubject = new double[places.size()];
    Arrays.fill(bySubject, Double.NaN);
    for (int s = 0; s < differences.length; s++) {
      bySubject[Objects.requireNonNull(places.get(scored.get(s).point.subject()))] = differences[s];
    }
    PairedDifference tested = test.apply(differences).with(bySubject);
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

  /** Comparisons with their adjusted p-values. Those of one measure are a family. */
  static List<Comparison> adjusted(List<Comparison> table, Predicate<Comparison> aboveChance) {
    List<Comparison> adjusted = new ArrayList<>(table);
    for (List<Integer> rows :
        Groups.by(
            IntStream.range(0, table.size()).boxed().toList(), row -> table.get(row).measure)) {
      List<PairedDifference> family = rows.stream().map(row -> table.get(row).difference).toList();
      double[] holm =
          PairedTests.holm(family.stream().mapToDouble(PairedDifference::pValue).toArray());
      double[] joint = JointAdjustment.pValues(family);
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
                joint[i],
                aboveChance.test(c),
                c.judgement));
      }
    }
    return adjusted;
  }

  Comparison with(DifferenceVerdict judged) {
    return new Comparison(
        point,
        measure,
        goal,
        a,
        b,
        dropped,
        meanA,
        meanB,
        difference,
        holm,
        adjusted,
        aboveChance,
        judged);
  }

  /** The same means at another point, or with another count of dropped repetitions or interval. */
  Comparison at(Point where, int lacking, PairedDifference test) {
    return new Comparison(
        where,
        measure,
        goal,
        a,
        b,
        lacking,
        meanA,
        meanB,
        test,
        holm,
        adjusted,
        aboveChance,
        judgement);
  }

  /** This comparison with its interval cut to the differences that a scale allows. */
  Comparison within(Scale scale) {
    double range = scale.highest() - scale.lowest();
    return at(point, dropped, difference.with(Bounds.cut(difference.estimate(), -range, range)));
  }

  /** What this has in common with the comparisons of the same pipelines in other settings. */
  public Object pair() {
    return List.of(measure, a, b);
  }

  public boolean is(DifferenceVerdict.Verdict verdict) {
    return judgement.verdict() == verdict;
  }

  /** The pipeline with the better mean; the earlier of two equal ones. */
  public String leader() {
    double mean = difference.estimate().mean();
    return (goal == Measure.Goal.LOWER ? mean < 0 : mean > 0) ? a : b;
  }

  public boolean isSignificant() {
    return adjusted < LEVEL && hasDirection();
  }

  /**
   * Whether a small p-value would speak for the {@link #leader}. A test that weighs the units
   * otherwise than the mean does may lean the other way.
   */
  public boolean hasDirection() {
    return aboveChance && difference.evidence().agreesWith(difference.estimate().mean());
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
        judgement.needed(),
        adjusted);
  }
}
