package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Place;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Limits;
import discern.linalg.Vectors;
import discern.model.FixedStep;
import discern.model.StepPlugin;
import discern.model.Transform;
import discern.model.internal.SpectralStep;
import discern.signal.FrequencyBand;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Each channel's power spectral density, bin by bin. */
@AutoService(Plugin.class)
@Internal
public final class WelchPsd implements StepPlugin {
  private static final Parameter<Optional<List<FrequencyBand>>> BANDS =
      Parameter.optional(
          "bands", FrequencyBand.LIST, "The bins to keep, both edges included. Default: all.");

  @Override
  public Declaration declaration() {
    return WelchSetup.declare(
            Declaration.of(
                "welch-psd", "Each channel's power spectral density by Welch's method.", BANDS))
        .phrased(
            "each channel's power spectral density{bands| at {bands:range} Hz} by "
                + WelchSetup.PHRASE,
            Works.WELCH_1967);
  }

  @Override
  public FixedStep configure(Settings settings) {
    return new SpectralStep(
        layout -> densities(settings, layout), layout -> densities(settings, layout).names());
  }

  private static Densities densities(Settings settings, Layout layout) {
    WelchSetup setup = WelchSetup.of(settings, layout);
    int[] kept =
        settings
            .get(BANDS)
            .map(bands -> setup.bins(bands, settings, BANDS).all())
            .orElseGet(() -> Vectors.range(0, setup.size() / 2 + 1));
    return new Densities(setup, kept, settings.place());
  }

  private record Densities(WelchSetup welch, int[] bins, Place place) implements Transform {
    List<String> names() {
      return Arrays.stream(bins)
          .mapToObj(bin -> SpectralStep.name(bin * welch.sampleRate() / welch.size()))
          .toList();
    }

    @Override
    public Epochs apply(Epochs epochs) {
      Limits.requireRoom(
          epochs.size(),
          (long) bins.length * epochs.layout().channels(),
          why -> place.refuse("welch-psd: " + why));
      return welch.map(epochs, bins.length, density -> Vectors.select(density, bins));
    }
  }
}
