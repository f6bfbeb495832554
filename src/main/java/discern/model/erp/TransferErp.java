package discern.model.erp;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.FitException;
import discern.model.Rule;
import discern.model.Training;
import discern.model.TransferClassifier;
import discern.model.gaussian.Priors;
import discern.model.internal.online.Adapting;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * An ERP classifier that starts from other subjects' responses and moves to the target's own as its
 * epochs come in. The evidence decides how far the sources count. With more than two classes, each
 * is set against the rest. The symbols are those of {@link AutoErp}.
 *
 * <ol>
 *   <li>Each subject is weighted and whitened as there, but U is the cosine transform and V is
 *       symmetric, so that subjects can be compared. The target's noise is shrunk toward the
 *       sources'.
 *   <li>The sources' mean is M = Σ aᵢDᵢ / Σ |aᵢ|, denoised as there, where aᵢ = P(i has a response)
 *       · E(its sign) / (σᵢ² + 3 / TC). Their spread around M gives A ⊗ B. The response is taken to
 *       belong to the rare class.
 *   <li>With probability 0.7, the target's Δ ~ N(g M(τ), k A ⊗ B), for a size g ~ N(±1, 0.1), a
 *       delay τ with an SD of 3 % of the epoch, and k = ⅓, 1 or 3. Otherwise it has auto-erp's
 *       prior. Δ̂ is the posterior mean.
 *   <li>Each test epoch has a noise covariance of its own, which discounts artefacts. With R its
 *       residual from a class's mean, ν = 2 (T + C), and p its power, the likelihood is det(RᵀR + ν
 *       (1 + p) I / 2)^(−3ν/4), averaged over three latencies.
 * </ol>
 *
 * <p>{@code src/test/python/transfer_erp.py} has every constant, and agrees with this code to 10⁻⁶.
 */
@AutoService(Plugin.class)
@Internal
public final class TransferErp implements ClassifierPlugin {
  private static final Parameter<Boolean> ADAPT =
      Parameter.withDefault(
          "adapt",
          Type.flag(),
          "false",
          "Whether it goes on learning from the earlier test epochs, without their labels. A few poor training trials then cannot overturn the sources.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "transfer-erp",
            "An ERP classifier for few or no own epochs, with nothing to tune: it learns from"
                + " protocol.sources as far as they fit. Without sources it is auto-erp.",
            EpochShape.CHANNELS,
            Priors.PARAMETER,
            ADAPT)
        .phrased(
            "discern's transfer-erp, a classifier of evoked responses that {if sources|combines the subject's own trials with a prior learned from the sources|here had no sources to learn from}{adapt|true:, and that went on learning from earlier test epochs without their labels}"
                + EpochShape.PHRASE
                + Priors.PHRASE);
  }

  @Override
  public Classifier configure(Settings settings) {
    Priors priors = Priors.from(settings);
    return settings.get(ADAPT)
        ? new AdaptiveLearner(settings, priors)
        : new FixedLearner(settings, priors, new AutoErp().configure(settings));
  }

  /** A source's summary is a list of one, or of none if its recording is flat. */
  private interface Learner extends TransferClassifier<List<ErpSource>> {
    Settings settings();

    Priors priors();

    /** Fits on the own epochs, which have every class. */
    Rule fitAlone(Training training);

    Rule fitWith(SourcePool pool, Training training);

    @Override
    default List<ErpSource> summarize(Training source) {
      return RobustEpochs.of(source, EpochShape.of(source.layout(), settings())).stream()
          .map(epochs -> ErpSource.of(source, epochs))
          .toList();
    }

    @Override
    default Classifier given(List<List<ErpSource>> summaries) {
      List<ErpSource> sources = summaries.stream().flatMap(List::stream).toList();
      if (sources.isEmpty()) {
        return training -> fitAlone(requireEveryClass(training));
      }
      SourcePool pool = SourcePool.of(sources);
      return training -> {
        if (pool.isUseless()
            && missingClass(training).isEmpty()
            && RobustEpochs.freedom(training) > 0) {
          training.note("probability that the sources apply", () -> 0.0);
          return fitAlone(training);
        }
        return fitWith(pool, training);
      };
    }

    /** The own epochs; nothing if they are too few to tell the noise. */
    default Optional<RobustEpochs> own(Training training) {
      Optional<RobustEpochs> own =
          RobustEpochs.of(training, EpochShape.of(training.layout(), settings()));
      if (own.isEmpty() && RobustEpochs.freedom(training) > 0) {
        throw noSpread();
      }
      return own;
    }

    default Optional<double[]> givenPriors(Training training) {
      return settings().get(Priors.PARAMETER).map(given -> priors().of(training));
    }
  }

  private record FixedLearner(Settings settings, Priors priors, Classifier autoErp)
      implements Learner {
    @Override
    public Rule fitAlone(Training training) {
      return autoErp.fit(training);
    }

    @Override
    public Rule fitWith(SourcePool pool, Training training) {
      return new TargetFit(pool, training, own(training)).rule(givenPriors(training));
    }
  }

  private record AdaptiveLearner(Settings settings, Priors priors) implements Learner, Adapting {
    /** The own epochs are the only source. */
    @Override
    public Rule fitAlone(Training training) {
      RobustEpochs own = own(training).orElseThrow(TransferErp::noSpread);
      SourcePool pool = SourcePool.of(List.of(ErpSource.of(training, own)));
      return AdaptiveErpRule.fit(pool, training, Optional.of(own), false, givenPriors(training));
    }

    @Override
    public Rule fitWith(SourcePool pool, Training training) {
      return AdaptiveErpRule.fit(pool, training, own(training), true, givenPriors(training));
    }
  }

  private static FitException noSpread() {
    return new FitException("no feature varies within the classes of the training set");
  }

  private static Training requireEveryClass(Training training) {
    OptionalInt missing = missingClass(training);
    if (missing.isPresent()) {
      throw new FitException(
          "the training set has no epoch of class '%s', and there is no source to learn it from"
              .formatted(training.classes().get(missing.getAsInt())));
    }
    return training;
  }

  private static OptionalInt missingClass(Training training) {
    return IntStream.range(0, training.classes().size())
        .filter(k -> training.count(k) == 0)
        .findFirst();
  }
}
