package discern.study.protocol.internal;

import discern.config.InputException;
import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.Layout;
import discern.model.FitException;
import discern.model.Rule;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.Supplier;

/** {@code protocol.test-seconds}: the test epochs end early, before any step sees them. */
public record TestSeconds(double seconds, Settings protocol) {
  public static final Parameter<Optional<Double>> KEY =
      Parameter.optional(
          "test-seconds",
          Type.positive(),
          "Tests on the first seconds of each epoch, after training on whole ones. One fit serves all its values on a grid.");

  /** That of a protocol as written. A plug-in's own key of this name means something else. */
  public static Optional<TestSeconds> of(Settings protocol, Supplier<Plugin<?>> plugin) {
    return protocol.has(KEY) && plugin.get().declaration().parameters().contains(KEY)
        ? protocol.get(KEY).map(seconds -> new TestSeconds(seconds, protocol))
        : Optional.empty();
  }

  /** The layout of the shortened epochs, or a refusal if these epochs have no such part. */
  public Layout of(Layout whole) {
    if (!whole.isTimed()) {
      throw protocol.refuse(KEY, "test-seconds needs epochs with a sample rate.");
    }
    return whole
        .crop(new Interval(whole.start(), whole.start() + seconds))
        .filter(kept -> kept.length() > 1)
        .orElseThrow(
            () ->
                protocol.refuse(
                    KEY,
                    "test-seconds is %s, but must hold two samples and lie within the epochs, which last %s s."
                        .formatted(
                            Interval.plain(seconds),
                            Interval.plain(whole.length() / whole.sampleRate()))));
  }

  public Epochs shorten(Epochs epochs) {
    Layout kept = of(epochs.layout());
    return epochs.withFeatures(epochs.features().columns(0, kept.features()), kept);
  }

  /** Scores shortened epochs, or fails the fit with a reason. */
  public <T> T attempt(Supplier<T> scoring) {
    return ifPossible(scoring).orElseThrow(() -> new FitException("the pipeline " + tooShort()));
  }

  /**
   * Refuses a fitted pipeline that cannot score the first of some whole epochs when it is
   * shortened.
   */
  public void require(String name, Rule rule, Epochs epochs) {
    if (ifPossible(() -> rule.scores(shorten(epochs.select(new int[] {0})))).isEmpty()) {
      throw protocol.refuse(
          KEY,
          "the pipeline '%s' %s. It needs every sample, or more for its filters. To train on those seconds too, use the step crop in place of test-seconds."
              .formatted(name, tooShort()));
    }
  }

  /**
   * What has a weight for each sample of whole epochs breaks on shorter ones, each in its own way.
   */
  private static <T> Optional<T> ifPossible(Supplier<T> scoring) {
    try {
      return Optional.of(scoring.get());
    } catch (FitException | InputException | UncheckedIOException explained) {
      throw explained;
    } catch (RuntimeException needsLaterSamples) {
      return Optional.empty();
    }
  }

  private String tooShort() {
    return "cannot score the first %s s alone after training on whole epochs"
        .formatted(Interval.plain(seconds));
  }
}
