package discern.spark.ml;

import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.Moments;
import discern.model.Training;
import discern.model.gaussian.Shrinkage;
import discern.model.internal.ClassPowers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** The sums of each class in a DataFrame, or in some of its partitions. */
final class DataFrameSums implements Serializable {
  private static final long serialVersionUID = 1;

  /** Rows are summed in blocks, so that BLAS does the work and merging costs little beside it. */
  private static final int BLOCK = 1024;

  private final TreeMap<Integer, ClassPowers> classes = new TreeMap<>();
  private int features = -1;
  private int covariates = -1;

  /** Kept for later, since Spark hides the message of what is thrown while the driver merges. */
  private @Nullable String conflict;

  /** The sums of a classifier's training rows, whose labels must be 0, 1 and so on. */
  static DataFrameSums byClass(Dataset<?> data, String labelCol, String featuresCol, int depth) {
    Dataset<Row> rows = data.select(labelCol, featuresCol);
    DataFrameSums sums = of(rows, labelCol, featuresCol, null, depth);
    int count = sums.classes.size();
    if (count < 2 || sums.classes.lastKey() != count - 1) {
      throw new IllegalArgumentException(
          "'%s' has the labels %s, but needs rows of 0, 1 and so on without a gap; see StringIndexer."
              .formatted(labelCol, sums.classes.keySet()));
    }
    return sums;
  }

  /** The sums of features and covariates together, as one class. */
  static DataFrameSums joint(Dataset<?> data, String featuresCol, String covariatesCol, int depth) {
    return of(data.select(featuresCol, covariatesCol), null, featuresCol, covariatesCol, depth);
  }

  private static DataFrameSums of(
      Dataset<Row> rows,
      @Nullable String labelCol,
      String featuresCol,
      @Nullable String covariatesCol,
      int depth) {
    DataFrameSums sums =
        rows.javaRDD()
            .mapPartitions(
                partition ->
                    List.of(ofPartition(partition, labelCol, featuresCol, covariatesCol))
                        .iterator())
            .treeAggregate(new DataFrameSums(), DataFrameSums::add, DataFrameSums::add, depth);
    if (sums.conflict != null) {
      throw new IllegalArgumentException(sums.conflict);
    }
    if (sums.classes.isEmpty()) {
      throw new IllegalArgumentException("There are no rows to fit on.");
    }
    return sums;
  }

  private static DataFrameSums ofPartition(
      Iterator<Row> rows,
      @Nullable String labelCol,
      String featuresCol,
      @Nullable String covariatesCol) {
    DataFrameSums sums = new DataFrameSums();
    Map<Integer, List<double[]>> blocks = new HashMap<>();
    while (rows.hasNext()) {
      Row row = rows.next();
      int label = labelCol == null ? 0 : RowValues.label(row.get(0), labelCol);
      double[] x = RowValues.values(row.get(labelCol == null ? 0 : 1), featuresCol);
      double[] z =
          covariatesCol == null ? new double[0] : RowValues.values(row.get(1), covariatesCol);
      if (!sums.accepts(x.length, z.length)) {
        return sums;
      }
      if (!blocks.containsKey(label)) {
        requireRoom(blocks.size() + 1, x.length + z.length);
      }
      // A copy even without covariates: the source may fill the same array for its next row.
      double[] joint = Arrays.copyOf(x, x.length + z.length);
      System.arraycopy(z, 0, joint, x.length, z.length);
      List<double[]> block = blocks.computeIfAbsent(label, key -> new ArrayList<>());
      block.add(joint);
      if (block.size() == BLOCK) {
        sums.drain(label, block);
      }
    }
    blocks.forEach(sums::drain);
    return sums;
  }

  private void drain(int label, List<double[]> block) {
    if (!block.isEmpty()) {
      Matrix rows = Matrix.ofRows(block.toArray(double[][]::new));
      classes.merge(label, ClassPowers.of(rows, features), ClassPowers::merge);
      block.clear();
    }
  }

  private DataFrameSums add(DataFrameSums other) {
    if (other.conflict != null) {
      return other;
    }
    if (!other.classes.isEmpty() && accepts(other.features, other.covariates)) {
      other.classes.forEach((label, own) -> classes.merge(label, own, ClassPowers::merge));
    }
    return this;
  }

  private boolean accepts(int otherFeatures, int otherCovariates) {
    if (features < 0) {
      features = otherFeatures;
      covariates = otherCovariates;
    } else if (features != otherFeatures) {
      conflict = "Some rows have %d features and others %d.".formatted(features, otherFeatures);
    } else if (covariates != otherCovariates) {
      conflict =
          "Some rows have %d covariates and others %d.".formatted(covariates, otherCovariates);
    }
    return conflict == null;
  }

  private static void requireRoom(int classes, int width) {
    double bytes = (double) Double.BYTES * classes * width * width;
    if (bytes > Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 4)) {
      throw new IllegalArgumentException(
          "The covariances of %d features take %d MB, more than 2 GB or a quarter of the heap."
              .formatted(width, Math.round(bytes / 1e6)));
    }
  }

  Training training() {
    int count = classes.size();
    Epochs header =
        Epochs.of(Matrix.zeros(0, features), Layout.flat(features), new int[0], labels(count))
            .withCovariates(
                new Covariates(Layout.numbered(covariates), Matrix.zeros(0, covariates)));
    return Training.ofMoments(header, IntStream.range(0, count).mapToObj(this::moments).toList());
  }

  private Moments moments(int label) {
    return ClassPowers.moments(List.copyOf(classes.values()), other -> other == label);
  }

  static List<String> labels(int classes) {
    return IntStream.range(0, classes).mapToObj(Integer::toString).toList();
  }

  List<Double> ledoitWolfPerClass() {
    return classes.entrySet().stream()
        .map(own -> ledoitWolf(moments(own.getKey()), own.getValue().fourthPowers()))
        .toList();
  }

  /** Ledoit and Wolf's γ for the pooled residuals of {@link #training}. */
  double ledoitWolf(Training training) {
    return ledoitWolf(
        training.moments(), classes.values().stream().mapToDouble(ClassPowers::fourthPowers).sum());
  }

  private double ledoitWolf(Moments moments, double fourthPowers) {
    return Shrinkage.ledoitWolf(moments.scatter(), moments.size(), features, fourthPowers);
  }
}
