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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Makes the rows of {@link Contrasts} for one subject and training size. */
final class ContrastTables {
  private static final String CONTRASTS = "contrasts";
  private static final String SUMMARY = "contrast_summary";
  private static final String EIGENVALUES = "contrast_eigenvalues";
  private static final String WEIGHTS = "contrast_weights";

  private final Settings settings;
  private final List<FrequencyBand> bands;
  private final List<String> classes;
  private final int size;
  private final BiConsumer<String, List<?>> rows;

  /** For each row of the summary, each replication's p-value; NaN where it failed. */
  private final Map<List<?>, List<Double>> pValues = new LinkedHashMap<>();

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

  ContrastTables(
      Settings settings, List<String> classes, int size, BiConsumer<String, List<?>> rows) {
    this.settings = settings;
    this.bands = settings.get(BandAmplitudes.BANDS);
    this.classes = classes;
    this.size = size;
    this.rows = rows;
  }

  static Map<String, List<Column>> columns() {
    List<Column> size = List.of(Column.integer("train_size"));
    List<Column> axis =
        List.of(Column.text("channel"), Column.text("window"), Column.integer("coordinate"));
    List<Column> fit = Lists.columns(List.of(size, List.of(Column.integer("repetition")), axis));
    List<Column> test =
        Lists.columns(List.of(List.of(Column.text("procedure")), ClassPair.COLUMNS));
    List<Column> counts = List.of(Column.integer("count"), Column.integer("failed"));
    List<Column> spread = reals("significance", "p_mode", "p_15", "p_median", "p_85", "rejected");
    List<Column> weight = reals("low", "high", "weight", "standardized_weight");
    return Map.of(
        CONTRASTS, Lists.columns(List.of(fit, test, Contrast.COLUMNS)),
        SUMMARY, Lists.columns(List.of(size, axis, test, counts, spread)),
        EIGENVALUES, Lists.columns(List.of(fit, reals("eigenvalue"))),
        WEIGHTS, Lists.columns(List.of(fit, List.of(Column.text("band")), weight)));
  }

  private static List<Column> reals(String... names) {
    return Arrays.stream(names).map(Column::real).toList();
  }

  /** One replication under one window. If the steps failed, the channels are the data's. */
  void add(int repetition, String window, Attempt<FeatureSet> amplitudes, Layout data) {
    Layout layout = amplitudes.value().map(set -> set.training().layout()).orElse(data);
    for (int c = 0; c < layout.channels(); c++) {
      int channel = c;
      Attempt<Fit> fit = amplitudes.map(set -> Fit.of(set, channel));
      for (int axis = 0; axis < Math.min(classes.size() - 1, bands.size()); axis++) {
        List<?> name = List.of(layout.channelNames().get(channel), window, axis + 1);
        if (fit.value().isPresent()) {
          addAxis(Lists.joined(List.of(size, repetition), name), fit.value().get(), axis);
        }
        addTests(repetition, name, fit, axis);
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

  private void addTests(int repetition, List<?> name, Attempt<Fit> fit, int axis) {
    for (Contrasts.Procedure procedure : settings.get(Contrasts.PROCEDURE)) {
      Attempt<ClassValues> values = fit.map(fitted -> fitted.values(axis, procedure));
      for (ClassPair pair : ClassPair.among(classes.size())) {
        Attempt<Contrast> contrast = values.map(all -> Contrast.of(all, pair, settings));
        List<?> key = Lists.joined(name, List.of(Type.word(procedure)), pair.names(classes));
        rows.accept(
            CONTRASTS, Lists.joined(List.of(size, repetition), key, Contrast.cells(contrast)));
        pValues
            .computeIfAbsent(key, first -> new ArrayList<>())
            .add(contrast.value().map(done -> done.means().pValue()).orElse(Double.NaN));
      }
    }
  }

  /** Adds the summary of all replications so far. */
  void summarize() {
    double significance = settings.get(Contrast.SIGNIFICANCE);
    pValues.forEach(
        (key, all) -> {
          double[] done = all.stream().mapToDouble(p -> p).filter(p -> !Double.isNaN(p)).toArray();
          List<?> counts = List.of(done.length, all.size() - done.length, significance);
          List<?> spread = done.length == 0 ? Lists.nulls(5) : spread(done, significance);
          rows.accept(SUMMARY, Lists.joined(List.of(size), key, counts, spread));
        });
  }

  private static List<Double> spread(double[] pValues, double significance) {
    Spread spread = Spread.of(pValues);
    double rejected = (double) Arrays.stream(pValues).filter(p -> p < significance).count();
    return List.of(
        spread.mode(), spread.low(), spread.median(), spread.high(), rejected / pValues.length);
  }
}
