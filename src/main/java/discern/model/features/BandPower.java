package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.data.Epochs;
import discern.model.FixedStep;
import discern.model.StepPlugin;
import discern.model.Transform;
import discern.model.internal.SpectralStep;
import discern.signal.FrequencyBand;
import java.util.List;

/**
 * Each channel's power in some bands: the sum of Welch's density over a band, times a bin's width.
 */
@AutoService(Plugin.class)
@Internal
public final class BandPower implements StepPlugin {
  private static final Parameter<List<FrequencyBand>> BANDS =
      Parameter.required("bands", FrequencyBand.LIST, "A bin on either edge belongs to the band.");

  @Override
  public Declaration declaration() {
    return WelchSetup.declare(
            Declaration.of(
                "band-power",
                "Each channel's power in each band: Welch's density, summed over the band's bins, times their width.",
                BANDS))
        .phrased(
            "each channel's power at {bands:range} Hz by " + WelchSetup.PHRASE, Works.WELCH_1967);
  }

  @Override
  public FixedStep configure(Settings settings) {
    List<FrequencyBand> bands = settings.get(BANDS);
    return SpectralStep.of(
        bands,
        layout -> {
          WelchSetup setup = WelchSetup.of(settings, layout);
          return new Powers(setup, setup.bins(bands, settings, BANDS));
        });
  }

  private record Powers(WelchSetup welch, BandBins bands) implements Transform {
    @Override
    public Epochs apply(Epochs epochs) {
      double width = welch.sampleRate() / welch.size();
      return welch.map(
          epochs, bands.bins().size(), density -> bands.sums(bin -> density[bin] * width));
    }
  }
}
