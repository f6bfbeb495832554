package discern.model.internal.vep;

import com.google.auto.service.AutoService;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.data.Layout;
import discern.data.internal.Stimuli;
import discern.linalg.Matrix;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import java.util.Optional;

/**
 * discern's own classifier for flicker. An epoch is a response to its stimulus plus coloured noise.
 * The noise is whitened, the response has a Gaussian prior, and the training trials narrow that
 * prior as far as their evidence goes. Without any, a class is scored under the prior itself.
 */
@AutoService(Plugin.class)
public final class AutoVep implements ClassifierPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "auto-vep",
            "discern's own classifier for frequencies and codes, with nothing to tune. It works from no training trial upward, and finds out whether the phase is locked.")
        .phrased(
            "discern's auto-vep, which whitens the noise in time and space and scores each stimulus under a Gaussian prior on the response that training narrows"
                + FlickerMethod.REST_PHRASE);
  }

  @Override
  public Classifier configure(Settings settings) {
    return FlickerMethod.untrained(
        settings,
        (stimuli, layout) -> {
          if (layout.bands() > 1) {
            throw settings.refuse(
                "auto-vep weighs the frequencies itself, so give it no filter bank.");
          }
          if (stimuli.isEmpty()) {
            throw settings.refuse(
                "auto-vep needs each class's frequency or code. Under data, write 'stimuli: {frequencies: {CLASS: HZ, ...}}' or 'stimuli: {codes: VARIABLE_OR_FILE}'.");
          }
          return stimuli.get() instanceof Stimuli.Codes codes
              ? training -> CodeResponse.fit(training, new CodeEvents(codes))
              : training -> frequencies(training, (Stimuli.Frequencies) stimuli.get(), settings);
        });
  }

  private static Detector frequencies(
      Signals training, Stimuli.Frequencies shown, Settings settings) {
    Layout layout = training.layout();
    Harmonics harmonics = Harmonics.of(Optional.of(shown), layout, Lines.HARMONICS, settings);
    Lines lines = Lines.of(harmonics, layout);
    Detector untrained = UnlearnedLines.of(lines, layout, settings);
    if (training.size() == 0) {
      return untrained;
    }
    Detector trained = LearnedLines.fit(training, lines, shown.phases());
    return training.size() >= Blend.ENOUGH_TRIALS
        ? trained
        : new Blend(untrained, trained, (double) training.size() / Blend.ENOUGH_TRIALS);
  }

  /** A few trials tell less of the noise than the test epoch itself, so they get only a share. */
  private record Blend(Detector untrained, Detector trained, double share) implements Detector {
    static final int ENOUGH_TRIALS = 8;

    @Override
    public Matrix scores(Signals epochs) {
      return untrained.scores(epochs).times(1 - share).plus(share, trained.scores(epochs));
    }
  }
}
