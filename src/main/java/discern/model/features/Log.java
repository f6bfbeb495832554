package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.FitException;
import discern.model.FixedStep;
import discern.model.StepPlugin;
import discern.model.Transform;

/** The natural logarithm of every feature. */
@AutoService(Plugin.class)
@Internal
public final class Log implements StepPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of("log", "The natural logarithm of each feature, which must be above 0.")
        .phrased("the natural logarithm of each feature");
  }

  @Override
  public FixedStep configure(Settings settings) {
    return layout -> new Logarithms();
  }

  private record Logarithms() implements Transform {
    @Override
    public Epochs apply(Epochs epochs) {
      return of(epochs, "log needs values above 0");
    }
  }

  /** The logarithms, or a failed fit that says {@code need} and where it is not met. */
  static Epochs of(Epochs epochs, String need) {
    Layout layout = epochs.layout();
    Matrix logs =
        Matrix.of(
            epochs.size(),
            layout.features(),
            (row, feature) -> {
              double value = epochs.features().get(row, feature);
              if (!(value > 0)) {
                throw new FitException(
                    "%s, but channel %s of epoch %s has %s"
                        .formatted(
                            need,
                            layout.channelNames().get(feature % layout.channels()),
                            epochs.origin(row).trial(),
                            value));
              }
              return StrictMath.log(value);
            });
    return epochs.withFeatures(logs, layout);
  }
}
