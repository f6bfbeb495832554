package discern.model.internal;

import com.google.auto.service.AutoService;
import discern.config.Declaration;
import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Place;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Limits;
import discern.linalg.Matrix;
import discern.model.FixedStep;
import discern.model.StepPlugin;
import discern.model.Transform;
import discern.signal.Band;
import discern.signal.Butterworth;
import discern.signal.FrequencyBand;
import java.util.List;

/** Filters each epoch into several bands. {@link BandWise} says what later steps make of them. */
@AutoService(Plugin.class)
public final class FilterBank implements StepPlugin {
  static final String NAME = "filter-bank";

  public static final Type<List<Interval>> BAND_LIST =
      Type.of(
          "a list of [low, high] in Hz with 0 < low < high",
          node ->
              FrequencyBand.LIST
                  .parser()
                  .apply(node)
                  .filter(all -> all.stream().allMatch(b -> 0 < b.low() && b.low() < b.high()))
                  .map(all -> all.stream().map(b -> new Interval(b.low(), b.high())).toList()));

  private static final Parameter<List<Interval>> BANDS =
      Parameter.required("bands", BAND_LIST, "The pass bands.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            NAME,
            "Filters each epoch into several bands, as band-pass does. Spatial filters, covariances and the methods for flicker then work band by band.",
            BANDS,
            Band.ORDER)
        .phrased(
            "a filter bank at {bands:range} Hz on each epoch (Butterworth, order {order}, forward and backward)");
  }

  @Override
  public FixedStep configure(Settings settings) {
    List<Interval> bands = settings.get(BANDS);
    return SpectralStep.passing(
        bands, layout -> of(bands, settings.get(Band.ORDER), layout, settings));
  }

  /** The filters for a layout, or a refusal of the method that asks for them. */
  public static Transform of(List<Interval> bands, int order, Layout layout, Settings method) {
    if (!layout.isTimed() || layout.bands() > 1) {
      throw method.refuse(
          method.definition()
              + " needs signals in time, but its input "
              + (layout.isTimed() ? "is in bands already." : "has no sample rate."));
    }
    Filters filters =
        new Filters(bands.stream().map(band -> new Band(band, order)).toList(), method.place());
    try {
      // One flat channel shows whether the bands suit the rate, and the order the epoch's length.
      filters.bands.forEach(
          band -> band.at(layout.sampleRate()).filter(Matrix.zeros(layout.length(), 1)));
    } catch (IllegalArgumentException e) {
      throw method.refuse(method.definition() + ": " + e.getMessage());
    }
    return filters;
  }

  private record Filters(List<Band> bands, Place place) implements Transform {
    @Override
    public Epochs apply(Epochs epochs) {
      Layout layout = epochs.layout().withBands(bands.size());
      Limits.tooLarge(epochs.size(), layout.features())
          .ifPresent(
              why -> {
                throw place.refuse(NAME + ": " + why);
              });
      Matrix filtered = Matrix.zeros(epochs.size(), layout.features());
      for (int band = 0; band < bands.size(); band++) {
        Butterworth filter = bands.get(band).at(layout.sampleRate());
        for (int row = 0; row < epochs.size(); row++) {
          Bands.put(filter.filter(epochs.epoch(row)), filtered, layout, row, band);
        }
      }
      return epochs.withFeatures(filtered, layout);
    }
  }
}
