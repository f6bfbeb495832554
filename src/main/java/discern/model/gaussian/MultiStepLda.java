package discern.model.gaussian;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import java.util.List;

/** Nguyen, Frenzel and Bandt's (2012) multi-step LDA: two-step LDA's first step, repeated. */
@AutoService(Plugin.class)
@Internal
public final class MultiStepLda implements ClassifierPlugin {
  private static final Parameter<List<Integer>> GROUP_SIZES =
      Parameter.required(
          "group-sizes",
          Type.integer(1).list(),
          "Features per group in the first step, then for each further step the groups that it"
              + " joins.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "multi-step-lda",
            "LDA within groups of features, then within groups of their scores, and last on all"
                + " scores that remain.",
            GROUP_SIZES,
            Priors.PARAMETER)
        .plus(Grouping.ORDER)
        .phrased(
            "multi-step linear discriminant analysis [1] with groups of {group-sizes} in successive steps, on features "
                + Grouping.ORDER_PHRASE
                + Priors.PHRASE,
            Works.NGUYEN_2012);
  }

  @Override
  public Classifier configure(Settings settings) {
    List<Integer> sizes = settings.get(GROUP_SIZES);
    return new GroupedLda(
        Grouping.from(settings, sizes.get(0)),
        sizes.subList(1, sizes.size()),
        Priors.from(settings));
  }
}
