package discern.model.internal.vep;

import com.google.auto.service.AutoService;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.data.Layout;
import discern.data.internal.Stimuli;
import discern.linalg.Matrix;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reconvolution CCA (Thielen et al. 2015, 2021). One CCA of the training epochs with their codes'
 * events gives a spatial filter and the response to each kind of event. Those predict the template
 * of any code, also of a class that the training set lacks.
 */
@AutoService(Plugin.class)
public final class ReconvolutionCca implements ClassifierPlugin {
  /** More take minutes for a fit, and gigabytes. */
  private static final int MOST_LAGS = 1000;

  private static final Parameter<Double> SECONDS =
      Parameter.withDefault(
          "seconds", Type.positive(), "0.3", "How long the response to an event lasts.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "rcca",
            "Reconvolution CCA for codes: it learns the responses to rising and falling edges and to the onset, from one trial of any class.",
            SECONDS)
        .phrased(
            "reconvolution canonical correlation analysis [2] with responses of {seconds} s to the codes' onset and their rising and falling edges"
                + FlickerMethod.PHRASE,
            Works.CHEN_2015,
            Works.THIELEN_2021);
  }

  @Override
  public Classifier configure(Settings settings) {
    return FlickerMethod.trained(
        settings,
        0,
        (stimuli, layout) -> {
          if (!(stimuli.orElse(null) instanceof Stimuli.Codes codes)) {
            throw settings.refuse(
                "rcca needs each class's code. Under data, write 'stimuli: {codes: VARIABLE_OR_FILE}'.");
          }
          long lags = Math.round(settings.get(SECONDS) * layout.sampleRate());
          if (lags < 1 || lags > MOST_LAGS) {
            throw settings.refuse(
                SECONDS,
                "rcca's response must have from 1 to %d samples, but has %d. Change its seconds, or use data.resample."
                    .formatted(MOST_LAGS, lags));
          }
          return training -> fit(training, new CodeEvents(codes), (int) lags);
        });
  }

  private static Detector fit(Signals training, CodeEvents events, int lags) {
    Layout layout = training.layout();
    int width = CodeEvents.KINDS * lags;
    Matrix ofChannels = Matrix.zeros(layout.channels(), layout.channels());
    Matrix ofEvents = Matrix.zeros(width, width);
    Matrix cross = Matrix.zeros(layout.channels(), width);
    for (int label = 0; label < training.classes(); label++) {
      List<Matrix> own = training.ofClass(label);
      if (!own.isEmpty()) {
        Matrix design = Signals.centre(events.design(label, layout, lags));
        ofChannels = ofChannels.plus(own.size(), Signals.meanScatter(own));
        ofEvents = ofEvents.plus(own.size(), design.scatter());
        cross = cross.plus(own.size(), Signals.mean(own).transpose().times(design));
      }
    }
    Matrix whitener = Canonical.whitener(ofEvents);
    Matrix explained = cross.timesTransposed(whitener);
    Matrix filter = Canonical.filters(explained.gram(), ofChannels, 1);
    Matrix response = filter.times(explained).times(whitener);
    return new Templates(
        filter,
        IntStream.range(0, training.classes())
            .mapToObj(label -> events.design(label, layout, lags).timesTransposed(response))
            .toList());
  }
}
