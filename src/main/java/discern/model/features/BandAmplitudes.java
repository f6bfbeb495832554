package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.model.FixedStep;
import discern.model.StepPlugin;
import discern.model.Transform;
import discern.model.internal.SpectralStep;
import discern.signal.FrequencyBand;
import discern.signal.Periodogram;
import discern.signal.Window;
import java.util.List;

/**
 * The features of Martínez Pérez and Barrientos Cruz: for each channel and band, the mean of
 * |FFT(window × samples)| over the band's bins. Nothing is detrended, padded or scaled.
 */
@AutoService(Plugin.class)
@Internal
public final class BandAmplitudes implements StepPlugin {
  private static final Parameter<Window.Shape> WINDOW =
      Parameter.withDefault(
          "window", Type.choice(Window.Shape.class), "rectangular", "The taper before the FFT.");

  /** The bands; by default, those of the paper's Table I. */
  public static final Parameter<List<FrequencyBand>> BANDS =
      Parameter.withDefault(
          "bands",
          FrequencyBand.LIST,
          "{theta: [6, 8], alpha1: [9, 11], alpha2: [12, 14], beta1: [15, 20], beta2: [21, 29], beta3: [30, 38]}",
          "A bin on either edge belongs to the band.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "band-amplitudes", "Each channel's mean FFT amplitude in each band.", WINDOW, BANDS)
        .plus(Window.OPTIONS)
        .phrased("each channel's mean FFT amplitude at {bands:range} Hz (" + Window.PHRASE + ")");
  }

  @Override
  public FixedStep configure(Settings settings) {
    return SpectralStep.of(settings.get(BANDS), of(settings.get(WINDOW), settings));
  }

  /** The step for a window, with the {@link #BANDS} and {@link Window#OPTIONS} of the settings. */
  public static FixedStep of(Window.Shape shape, Settings settings) {
    Window window = Window.of(shape, settings);
    List<FrequencyBand> bands = settings.get(BANDS);
    return layout -> {
      int size = layout.length();
      BandBins bins =
          BandBins.of(bands, size, TimeAxis.sampleRate(layout, settings), settings, BANDS);
      return new Amplitudes(window.weights(size), bins);
    };
  }

  private record Amplitudes(double[] window, BandBins bands) implements Transform {
    @Override
    public Epochs apply(Epochs epochs) {
      Periodogram periodogram = new Periodogram(window, window.length);
      return epochs.mapChannels(
          epochs.layout().withPoints(bands.bins().size()),
          samples -> {
            double[] squares = periodogram.of(samples);
            return bands.means(bin -> Math.sqrt(squares[bin]));
          });
    }
  }
}
