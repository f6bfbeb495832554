package discern.results.internal.derived;

import discern.io.parquet.Column;
import discern.results.Tables;
import discern.results.internal.ClassTally;
import discern.results.internal.inference.ClassResults;
import discern.stats.SampleMean;
import discern.stats.internal.RocBins;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The columns and rows of the confusion matrices and the ROC curves. */
final class ClassTables {
  private ClassTables() {}

  static List<Column> confusionColumns(Tables tables) {
    return tables.axesAnd(
        Tables.SUBJECT,
        Tables.TRAIN_SIZE,
        Tables.PIPELINE,
        tables.added("label", Column.Kind.INT),
        tables.added("predicted", Column.Kind.INT),
        tables.added("label_name", Column.Kind.TEXT),
        tables.added("predicted_name", Column.Kind.TEXT),
        tables.added("count", Column.Kind.LONG),
        tables.added("share", Column.Kind.DOUBLE));
  }

  /** Of many classes, most pairs never occur, and those get no row. */
  static List<List<?>> confusionRows(ClassResults results) {
    List<String> classes = results.classes();
    List<List<?>> rows = new ArrayList<>();
    for (int label = 0; label < classes.size(); label++) {
      double[] shares = results.shares(label);
      for (int predicted = 0; predicted < classes.size(); predicted++) {
        if (shares[predicted] > 0 || classes.size() <= ClassTally.FEW_CLASSES) {
          rows.add(
              row(
                  results,
                  label,
                  predicted,
                  classes.get(label),
                  classes.get(predicted),
                  results.count(label, predicted),
                  shares[predicted]));
        }
      }
    }
    return rows;
  }

  static List<Column> rocColumns(Tables tables) {
    return tables.axesAnd(
        Tables.SUBJECT,
        Tables.TRAIN_SIZE,
        Tables.PIPELINE,
        tables.added("class", Column.Kind.TEXT),
        tables.added("fits", Column.Kind.INT),
        tables.added("area", Column.Kind.DOUBLE),
        tables.added("false_positive_rate", Column.Kind.DOUBLE),
        tables.added("true_positive_rate", Column.Kind.DOUBLE));
  }

  static List<List<?>> rocRows(ClassResults results) {
    List<String> classes = results.classes();
    List<double[]> curves = results.curves();
    int fits = results.fitsWithCurves();
    List<List<?>> rows = new ArrayList<>();
    for (int c = 0; c < curves.size(); c++) {
      String positive =
          classes.size() == 2 ? classes.get(1) : c < curves.size() - 1 ? classes.get(c) : null;
      double area = SampleMean.mean(curves.get(c));
      for (double[] corner : RocBins.corners(curves.get(c))) {
        rows.add(row(results, positive, fits, area, corner[0], corner[1]));
      }
    }
    return rows;
  }

  private static List<?> row(ClassResults results, @Nullable Object... values) {
    List<@Nullable Object> row = results.point().row(results.pipeline());
    if (results.point().isPooled()) {
      row.set(results.point().coordinates().size(), null);
    }
    Collections.addAll(row, values);
    return row;
  }
}
