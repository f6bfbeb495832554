package discern.results.internal.inference;

import discern.linalg.Vectors;
import discern.results.Point;
import discern.results.Summary;
import discern.results.internal.ClassTally;
import discern.results.internal.Groups;
import discern.stats.SampleMean;
import discern.stats.internal.RocBins;
import discern.study.run.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A pipeline's confusion matrix and ROC curves at one point. Each subject counts once, as in the
 * means of the scores.
 *
 * @param subjects a tally for each subject of the point
 */
public record ClassResults(
    Point point, String pipeline, List<String> classes, List<ClassTally> subjects) {

  /** Those across subjects, and then the single subjects'. None is of only a part of its fits. */
  static List<ClassResults> of(Plan plan, List<ReducedPoint> digests) {
    Map<List<Object>, List<String>> classes = new HashMap<>();
    plan.surveys()
        .forEach(own -> classes.put(plan.study().cell(own.cell()).coordinates(), own.classes()));
    List<ClassResults> pooled = new ArrayList<>();
    List<ClassResults> single = new ArrayList<>();
    for (List<ReducedPoint> cell : Groups.by(digests, digest -> digest.point().coordinates())) {
      List<String> names = Objects.requireNonNull(classes.get(cell.get(0).point().coordinates()));
      for (List<ReducedPoint> pool : Point.pools(cell, ReducedPoint::point)) {
        pooled.addAll(
            at(Point.pooled(pool.stream().map(ReducedPoint::point).toList()), names, pool));
      }
      cell.forEach(digest -> single.addAll(at(digest.point(), names, List.of(digest))));
    }
    pooled.addAll(single);
    return pooled;
  }

  private static List<ClassResults> at(Point point, List<String> classes, List<ReducedPoint> pool) {
    List<Summary> scored =
        pool.stream().flatMap(d -> d.summaries().stream()).filter(s -> s.count() > 0).toList();
    List<ClassResults> all = new ArrayList<>();
    for (List<Summary> own : Groups.by(scored, Summary::pipeline)) {
      String pipeline = own.get(0).pipeline();
      List<ClassTally> tallies =
          pool.stream().flatMap(d -> Stream.ofNullable(d.tallies().get(pipeline))).toList();
      if (tallies.size() == own.size()) {
        all.add(new ClassResults(point, pipeline, classes, tallies));
      }
    }
    return all;
  }

  /** How often one class was taken for another, in all fits of all subjects. */
  public long count(int label, int predicted) {
    return subjects.stream().mapToLong(s -> s.counts()[label * classes.size() + predicted]).sum();
  }

  /** The shares of one class's answers; NaN if no subject was tested on it. */
  public double[] shares(int label) {
    List<double[]> each = new ArrayList<>();
    for (ClassTally subject : subjects) {
      int from = label * classes.size();
      long[] row = Arrays.copyOfRange(subject.counts(), from, from + classes.size());
      double total = (double) Arrays.stream(row).sum();
      if (total > 0) {
        each.add(Arrays.stream(row).mapToDouble(count -> count / total).toArray());
      }
    }
    return mean(each, classes.size());
  }

  public int fitsWithCurves() {
    return subjects.stream().mapToInt(ClassTally::fitsWithCurves).sum();
  }

  /** The bins of each class's curve, if those were kept, and last those of their mean. */
  public List<double[]> curves() {
    List<double[][]> each =
        subjects.stream().map(ClassTally::curves).filter(own -> own.length > 0).toList();
    List<double[]> curves = new ArrayList<>();
    for (int curve : Vectors.range(0, each.isEmpty() ? 0 : each.get(0).length)) {
      curves.add(mean(each.stream().map(own -> own[curve]).toList(), RocBins.BINS));
    }
    if (curves.size() > 1) {
      curves.add(mean(curves, RocBins.BINS));
    }
    return curves;
  }

  private static double[] mean(List<double[]> vectors, int length) {
    return IntStream.range(0, length)
        .mapToDouble(i -> SampleMean.mean(vectors.stream().mapToDouble(own -> own[i]).toArray()))
        .toArray();
  }
}
