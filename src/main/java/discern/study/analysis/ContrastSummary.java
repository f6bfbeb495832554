package discern.study.analysis;

import discern.io.parquet.Column;
import discern.stats.Spread;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The mode and percentiles of each contrast's p-values over the replications: the paper's Figures 3
 * to 8.
 */
final class ContrastSummary {
  static final String TABLE = "contrast_summary";

  private static final List<Column> KEY =
      Lists.columns(List.of(ContrastTables.SIZE, ContrastTables.AXIS, ContrastTables.TEST));
  private static final List<Column> COUNTS =
      List.of(Column.integer("count"), Column.integer("failed"), Column.real("significance"));
  private static final List<Column> SPREAD =
      Lists.reals("p_mode", "p_15", "p_median", "p_85", "rejected");

  static final List<Column> COLUMNS = Lists.columns(List.of(KEY, COUNTS, SPREAD));

  private ContrastSummary() {}

  static void add(Replicated.Stored stored, double significance, BiConsumer<String, List<?>> rows) {
    Map<List<?>, DoubleStream.Builder> byKey = new LinkedHashMap<>();
    stored.forEach(
        ContrastTables.CONTRASTS,
        Stream.concat(KEY.stream(), Stream.of(Contrast.P_VALUE)).map(Column::name).toList(),
        row ->
            byKey
                .computeIfAbsent(
                    List.copyOf(row.subList(0, KEY.size())), first -> DoubleStream.builder())
                .add(row.get(KEY.size()) instanceof Double p ? p : Double.NaN));
    byKey.forEach(
        (key, pValues) -> {
          double[] all = pValues.build().toArray();
          double[] done = Arrays.stream(all).filter(p -> !Double.isNaN(p)).toArray();
          List<?> counts = List.of(done.length, all.length - done.length, significance);
          List<?> spread =
              done.length == 0 ? Lists.nulls(SPREAD.size()) : spread(done, significance);
          rows.accept(TABLE, Lists.joined(key, counts, spread));
        });
  }

  private static List<Double> spread(double[] pValues, double significance) {
    Spread spread = Spread.of(pValues);
    double rejected = (double) Arrays.stream(pValues).filter(p -> p < significance).count();
    return List.of(
        spread.mode(), spread.low(), spread.median(), spread.high(), rejected / pValues.length);
  }
}
