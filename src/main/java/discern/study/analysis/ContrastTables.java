package discern.study.analysis;

import discern.config.Settings;
import discern.config.Type;
import discern.data.Layout;
import discern.io.parquet.Column;
import discern.model.Training;
import discern.model.features.BandAmplitudes;
import discern.model.gaussian.FisherProjection;
import discern.signal.FrequencyBand;
import discern.stats.Spread;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the rows of {@link Contrasts} for one replication, and their summary over all. */
final class ContrastTables {
  private static final String CONTRASTS = "contrasts";
  private static final String SUMMARY = "contrast_summary";
  private static final String EIGENVALUES = "contrast_eigenvalues";
  private static final String WEIGHTS = "contrast_weights";

  private static final List<Column> SIZE = List.of(Column.integer("train_size"));
  private static final List<Column> AXIS =
      List.of(Column.text("channel"), Column.text("window"), Column.integer("coordinate"));
  private static final List<Column> TEST =
      Lists.joined(List.of(Column.text("procedure")), ClassPair.COLUMNS);
  private static final List<Column> KEY = Lists.joined(SIZE, AXIS, TEST);
  private static final List<Column> COUNTS =
      List.of(Column.integer("count"), Column.integer("failed"), Column.real("significance"));
  private static final List<Column> SPREAD =
      Lists.reals("p_mode", "p_15", "p_median", "p_85", "rejected");

  private final Settings settings;
  private final List<FrequencyBand> bands;
  private final List<String> classes;
  private final Replication replication;
  private final BiConsumer<String, List<?>> rows;

  /** Fisher's axes of one channel's features, which have these pooled within-class variances. */
  private record Fit(
      FeatureSet set, int[] features, FisherProjection.Axes axes, double[] variances) {
    static Fit of(FeatureSet set, int channel) {
      Layout layout = set.training().layout();
      int[] features =
          IntStream.range(0, layout.length()).map(band -> layout.index(channel, band)).toArray();
      Training own = set.training().select(features);
      return new Fit(set, features, FisherProjection.axes(own), own.variances());
    }

    ClassValues values(int axis, Contrasts.Procedure procedure) {
      double[] weights = axes.weights().row(axis);
      return switch (procedure) {
        case HELD_OUT -> set.heldOut(features, weights);
        case IN_SAMPLE -> set.inSample(features, weights);
      };
    }
  }

  ContrastTables(Settings settings, Replication replication, BiConsumer<String, List<?>> rows) {
    this.settings = settings;
    this.bands = settings.get(BandAmplitudes.BANDS);
    this.classes = replication.data().classes();
    this.replication = replication;
    this.rows = rows;
  }

  static Map<String, List<Column>> columns() {
    List<Column> fit = Lists.joined(SIZE, List.of(Column.integer("repetition")), AXIS);
    List<Column> weight = Lists.reals("low", "high", "weight", "standardized_weight");
    return Map.of(
        CONTRASTS,
        Lists.joined(fit, TEST, Contrast.COLUMNS),
        SUMMARY,
        Lists.joined(KEY, COUNTS, SPREAD),
        EIGENVALUES,
        Lists.joined(fit, Lists.reals("eigenvalue")),
        WEIGHTS,
        Lists.joined(fit, List.of(Column.text("band")), weight));
  }

  /** The rows of one window. If the steps failed, the channels are the data's. */
  void add(String window, ValueOrFailure<FeatureSet> amplitudes) {
    Layout layout =
        amplitudes.value().map(set -> set.training().layout()).orElse(replication.data().layout());
    for (int c = 0; c < layout.channels(); c++) {
      int channel = c;
      String name = layout.channelNames().get(channel);
      ValueOrFailure<Fit> fit = amplitudes.map(set -> Fit.of(set, channel));
      for (int axis = 0; axis < Math.min(classes.size() - 1, bands.size()); axis++) {
        List<?> key = List.of(replication.size(), replication.repetition(), name, window, axis + 1);
        if (fit.value().isPresent()) {
          addAxis(key, fit.value().get(), axis);
        }
        addTests(key, fit, axis);
      }
    }
  }

  private void addAxis(List<?> key, Fit fit, int axis) {
    rows.accept(EIGENVALUES, Lists.joined(key, List.of(fit.axes().eigenvalues()[axis])));
    for (int b = 0; b < bands.size(); b++) {
      FrequencyBand band = bands.get(b);
      double weight = fit.axes().weights().get(axis, b);
      double standardized = weight * Math.sqrt(fit.variances()[b]);
      rows.accept(
          WEIGHTS,
          Lists.joined(key, List.of(band.name(), band.low(), band.high(), weight, standardized)));
    }
  }

  private void addTests(List<?> key, ValueOrFailure<Fit> fit, int axis) {
    for (Contrasts.Procedure procedure : settings.get(Contrasts.PROCEDURE)) {
      ValueOrFailure<ClassValues> values = fit.map(fitted -> fitted.values(axis, procedure));
      for (ClassPair pair : ClassPair.among(classes.size())) {
        List<?> test = Contrast.cells(values.map(all -> Contrast.of(all, pair, settings)));
        rows.accept(
            CONTRASTS, Lists.joined(key, List.of(Type.word(procedure)), pair.names(classes), test));
      }
    }
  }

  /**
   * The mode and percentiles of each contrast's p-values over the replications: the paper's Figures
   * 3 to 8.
   */
  static void summarize(
      Replicated.Stored stored, double significance, BiConsumer<String, List<?>> rows) {
    Map<List<?>, DoubleStream.Builder> byKey = new LinkedHashMap<>();
    stored.forEach(
        CONTRASTS,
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
          rows.accept(SUMMARY, Lists.joined(key, counts, spread));
        });
  }

  private static List<Double> spread(double[] pValues, double significance) {
    Spread spread = Spread.of(pValues);
    double rejected = (double) Arrays.stream(pValues).filter(p -> p < significance).count();
    return List.of(
        spread.mode(), spread.low(), spread.median(), spread.high(), rejected / pValues.length);
  }
}
