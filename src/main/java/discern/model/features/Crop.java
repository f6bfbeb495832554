package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Layout;
import discern.model.FixedStep;
import discern.model.NeedsOnlyMoments;
import discern.model.Projection;
import discern.model.StepPlugin;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps a stretch of each epoch. */
@AutoService(Plugin.class)
@Internal
public final class Crop implements StepPlugin {
  private static final Parameter<Interval> SECONDS =
      Parameter.required(
          "seconds",
          Type.interval(),
          "From the event; the end is excluded, both rounded to a sample.");

  @Override
  public Declaration declaration() {
    return Declaration.of("crop", "Keeps a stretch of each epoch.", SECONDS)
        .phrased("cropping to {seconds:range} s");
  }

  @Override
  public FixedStep configure(Settings settings) {
    Interval seconds = settings.get(SECONDS);
    return (FixedStep & NeedsOnlyMoments)
        layout -> {
          TimeAxis.sampleRate(layout, settings);
          Layout cropped =
              layout
                  .crop(seconds)
                  .orElseThrow(
                      () ->
                          settings.refuse(
                              SECONDS,
                              "crop to %s s must hold a sample and lie within the epoch, %s."
                                  .formatted(seconds, layout.seconds())));
          int from = layout.firstFeatureOf(cropped);
          double[] one = {1};
          List<Projection.Output> kept =
              IntStream.range(from, from + cropped.features())
                  .mapToObj(feature -> new Projection.Output(new int[] {feature}, one))
                  .toList();
          return new Projection(layout.features(), kept, cropped);
        };
  }
}
