package discern.model.internal.vep;

import com.google.auto.service.AutoService;
import discern.config.Declaration;
import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.data.Epochs;
import discern.data.Layout;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.Rule;
import discern.model.Training;
import discern.model.Transform;
import discern.model.internal.FilterBank;
import discern.model.internal.StimulusClassifier;
import discern.signal.Band;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Filter-bank CCA (Chen et al. 2015). Band m begins just below the m-th harmonic of the lowest
 * frequency, and all end together, so that the weak higher harmonics are also judged by themselves.
 */
@AutoService(Plugin.class)
public final class FilterBankCca implements ClassifierPlugin {
  private static final double MARGIN_HERTZ = 2;
  private static final double TOP_HERTZ = 88;

  private static final Parameter<Optional<List<Interval>>> BANDS =
      Parameter.optional(
          "bands",
          FilterBank.BAND_LIST,
          "Default: those of a filter-bank before it; else one from 2 Hz below each harmonic of the lowest frequency, up to 88 Hz or the highest harmonic.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "fbcca",
            "Filter-bank CCA: a weighted sum of cca's squared correlations in several bands. It needs no training.",
            Harmonics.KEY,
            BANDS,
            Band.ORDER)
        .phrased(
            "filter-bank canonical correlation analysis [1] with up to {harmonics} harmonic(s) in {bands|unset:{if filter-bank|those bands|bands from 2 Hz below each harmonic of the lowest frequency up to 88 Hz or the highest harmonic, as far as the sampling rate allowed (Butterworth, order {order})}|the bands {bands:range} Hz (Butterworth, order {order})}"
                + FlickerMethod.REST_PHRASE,
            Works.CHEN_2015);
  }

  @Override
  public Classifier configure(Settings settings) {
    return new Banded(settings);
  }

  private record Banded(Settings settings) implements StimulusClassifier {
    @Override
    public boolean needsNoTraining() {
      return true;
    }

    @Override
    public Rule fit(Training training) {
      Layout layout = training.layout();
      if (layout.bands() > 1 && !settings.has(BANDS)) {
        return Cca.of(settings).fit(training);
      }
      Harmonics harmonics =
          Harmonics.of(
              FlickerMethod.stimuli(training, settings),
              layout,
              settings.get(Harmonics.KEY),
              settings);
      List<Interval> bands = settings.get(BANDS).orElseGet(() -> bands(harmonics, layout));
      Transform bank = FilterBank.of(bands, settings.get(Band.ORDER), layout, settings);
      // Only the level of a rest class is learned, so without one no epoch need be filtered.
      Epochs all = training.epochs();
      boolean hasRest = harmonics.hertz().length < all.classes().size();
      Epochs needed = hasRest ? all : all.select(new int[0]);
      return Cca.of(settings).fit(Training.of(bank.apply(needed))).after(bank);
    }
  }

  static List<Interval> bands(Harmonics harmonics, Layout layout) {
    double[] hertz = harmonics.distinct();
    double highest = hertz[hertz.length - 1];
    double top =
        Math.min(
            Math.max(TOP_HERTZ, harmonics.count() * highest + MARGIN_HERTZ),
            Math.max(0.45 * layout.sampleRate(), (highest + layout.sampleRate() / 2) / 2));
    return IntStream.rangeClosed(1, harmonics.count())
        .mapToDouble(m -> m * hertz[0])
        .filter(harmonic -> harmonic < top)
        .mapToObj(harmonic -> new Interval(Math.max(harmonic - MARGIN_HERTZ, harmonic / 2), top))
        .toList();
  }
}
