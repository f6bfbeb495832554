package discern.model.erp;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.FitException;
import discern.model.Rule;
import discern.model.Training;
import discern.model.TransferClassifier;
import discern.model.gaussian.Priors;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * An ERP classifier that starts from other subjects' responses and moves to the target's own as its
 * epochs come in. The evidence decides how far the sources count; see docs/baselines.md.
 */
@AutoService(Plugin.class)
@Internal
public final class TransferErp implements ClassifierPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
        "transfer-erp",
        "An ERP classifier for few or no own epochs, with nothing to tune: it learns from"
            + " protocol.sources as far as they fit. Without sources it is auto-erp.",
        EpochShape.CHANNELS,
        Priors.PARAMETER);
  }

  @Override
  public Classifier configure(Settings settings) {
    return new Learner(settings, Priors.from(settings), new AutoErp().configure(settings));
  }

  /** A source's summary is a list of one, or of none if its recording is flat. */
  private record Learner(Settings settings, Priors priors, Classifier autoErp)
      implements TransferClassifier<List<ErpSource>> {
    @Override
    public List<ErpSource> summarize(Training source) {
      return RobustEpochs.of(source, EpochShape.of(source.layout(), settings)).stream()
          .map(epochs -> ErpSource.of(source, epochs))
          .toList();
    }

    @Override
    public Classifier given(List<List<ErpSource>> summaries) {
      List<ErpSource> sources = summaries.stream().flatMap(List::stream).toList();
      if (sources.isEmpty()) {
        return this::fitAlone;
      }
      SourcePool pool = SourcePool.of(sources);
      return training -> fitWith(pool, training);
    }

    private Rule fitAlone(Training training) {
      OptionalInt missing = missingClass(training);
      if (missing.isPresent()) {
        throw new FitException(
            "the training set has no epoch of class '%s', and there is no source to learn it from"
                .formatted(training.classes().get(missing.getAsInt())));
      }
      return autoErp.fit(training);
    }

    private Rule fitWith(SourcePool pool, Training training) {
      if (pool.isUseless()
          && missingClass(training).isEmpty()
          && RobustEpochs.freedom(training) > 0) {
        training.note("probability that the sources apply", () -> 0.0);
        return autoErp.fit(training);
      }
      return new TargetFit(pool, training, EpochShape.of(training.layout(), settings))
          .rule(settings.get(Priors.PARAMETER).map(given -> priors.of(training)));
    }

    private static OptionalInt missingClass(Training training) {
      return IntStream.range(0, training.classes().size())
          .filter(k -> training.count(k) == 0)
          .findFirst();
    }
  }
}
