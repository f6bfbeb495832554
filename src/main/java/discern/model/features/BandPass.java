package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.model.FixedStep;
import discern.model.StepPlugin;
import discern.model.Transform;
import discern.model.internal.SpectralStep;
import discern.signal.Band;
import discern.signal.Butterworth;
import java.util.List;

/** Filters each epoch by itself, forward and backward. */
@AutoService(Plugin.class)
@Internal
public final class BandPass implements StepPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "band-pass", "A zero-phase Butterworth filter on each epoch.", Band.BAND, Band.ORDER)
        .phrased(
            "band-pass filtering of each epoch at {band:range} Hz (Butterworth, order {order}, forward and backward)");
  }

  @Override
  public FixedStep configure(Settings settings) {
    Band band = Band.of(settings);
    return SpectralStep.passing(
        List.of(band.hertz()),
        layout -> {
          try {
            // One flat channel shows whether the band suits the rate, and the order the epoch's
            // length.
            band.at(TimeAxis.sampleRate(layout, settings)).filter(Matrix.zeros(layout.length(), 1));
          } catch (IllegalArgumentException e) {
            throw settings.refuse("band-pass: " + e.getMessage());
          }
          return new Filter(band);
        });
  }

  private record Filter(Band band) implements Transform {
    @Override
    public Epochs apply(Epochs epochs) {
      Butterworth filter = band.at(epochs.layout().sampleRate());
      Matrix filtered = Matrix.zeros(epochs.size(), epochs.layout().features());
      for (int row = 0; row < epochs.size(); row++) {
        filtered.setRow(row, filter.filter(epochs.epoch(row)).data());
      }
      return epochs.withFeatures(filtered, epochs.layout());
    }
  }
}
