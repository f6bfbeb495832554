package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.internal.Memo;
import discern.model.FixedStep;
import discern.model.StepPlugin;
import discern.model.Transform;
import discern.signal.Daubechies;

/** One level's detail coefficients of each channel, as Bhattacharyya et al. use db4's third. */
@AutoService(Plugin.class)
@Internal
public final class Wavelet implements StepPlugin {
  private static final Parameter<Integer> NAME =
      Parameter.withDefault(
          "name",
          Type.text()
              .where("", name -> name.matches("haar|db[1-9]\\d?"))
              .map(name -> name.equals("haar") ? 1 : Integer.parseInt(name.substring(2)))
              .where(
                  "db1 to db" + Daubechies.MAX_ORDER + ", or haar",
                  order -> order <= Daubechies.MAX_ORDER),
          "db4",
          "The Daubechies wavelet.");
  private static final Parameter<Integer> LEVEL =
      Parameter.withDefault(
          "level",
          Type.integer(1, 30),
          "3",
          "Level L covers about the sample rate / 2ᴸ⁺¹ to the sample rate / 2ᴸ.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "wavelet",
            "Each channel's detail coefficients at one level, with the ends mirrored as in PyWavelets.",
            NAME,
            LEVEL)
        .phrased(
            "each channel's level-{level} detail coefficients under the Daubechies wavelet {name} [1]",
            Works.DAUBECHIES_1988);
  }

  @Override
  public FixedStep configure(Settings settings) {
    Details details = new Details(settings.get(NAME), settings.get(LEVEL));
    return layout -> {
      TimeAxis.requirePoints(layout, settings);
      return details;
    };
  }

  private record Details(int order, int level) implements Transform {
    private static final Memo<Daubechies> FILTERS = new Memo<>();

    @Override
    public Epochs apply(Epochs epochs) {
      Daubechies wavelet = FILTERS.get(order, () -> Daubechies.of(order));
      Layout layout = epochs.layout().withPoints(wavelet.length(epochs.layout().length(), level));
      return epochs.mapChannels(layout, points -> wavelet.details(points, level));
    }
  }
}
