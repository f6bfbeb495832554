package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Place;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.Adaptation;
import discern.model.FixedStep;
import discern.model.Pooling;
import discern.model.Stage;
import discern.model.Step;
import discern.model.StepPlugin;
import discern.model.Training;
import discern.model.Transform;
import discern.model.internal.FitTransformStep;
import java.util.List;
import java.util.stream.Stream;

/** Several feature sets of the same epochs, side by side. It learns only if a part does. */
@AutoService(Plugin.class)
@Internal
public final class Concatenate implements StepPlugin {
  private static final Parameter<List<Node>> PARTS =
      Parameter.required(
          "parts",
          Type.node("")
              .where("", node -> !node.isNull())
              .list()
              .described("a list of feature sets, each a step or a list of steps"),
          "Each is made from this step's input; `[]` is that input itself.");

  @Override
  public Declaration declaration() {
    return Declaration.of("concatenate", "Puts several feature sets side by side.", PARTS)
        .phrased("the concatenation{if filter-bank|, in each band,} of {parts:sets}");
  }

  @Override
  public Step configure(Settings settings) {
    List<Chain> parts =
        settings.get(PARTS).stream().map(node -> Chain.read(node, settings.catalogue())).toList();
    if (parts.stream()
        .flatMap(part -> part.stages().stream())
        .map(Stage::step)
        .anyMatch(step -> step instanceof Pooling || step instanceof Adaptation)) {
      throw settings.refuse(
          PARTS, "pool-subjects and align belong before or after concatenate, not in it.");
    }
    Place place = settings.written(PARTS.name()).orElseThrow().place();
    FitTransformStep learning =
        training -> {
          List<Stage.Fitted> fitted = parts.stream().map(part -> part.fitted(training)).toList();
          return new FitTransformStep.Result(
              new SideBySide(fitted.stream().map(Stage.Fitted::transform).toList(), place),
              () -> join(fitted.stream().map(part -> part.output().epochs()), place));
        };
    return parts.stream().allMatch(Chain::isFixed) ? new Fixed(parts, learning, place) : learning;
  }

  /** Only epochs can tell the layouts between a part's steps, so a fit is what makes it a value. */
  private record Fixed(List<Chain> parts, FitTransformStep fitting, Place place)
      implements FixedStep, FitTransformStep {
    @Override
    public Transform forLayout(Layout layout) {
      return new SideBySide(
          parts.stream().<Transform>map(part -> part::applyFixed).toList(), place);
    }

    @Override
    public Result fitTransform(Training training) {
      return fitting.fitTransform(training);
    }

    @Override
    public Transform fit(Training training) {
      return fitting.fit(training);
    }
  }

  private record SideBySide(List<Transform> parts, Place place) implements Transform {
    @Override
    public Epochs apply(Epochs epochs) {
      return join(parts.stream().map(part -> part.apply(epochs)), place);
    }
  }

  private static Epochs join(Stream<Epochs> sets, Place place) {
    return sets.reduce((left, right) -> join(left, right, place)).orElseThrow();
  }

  /** Sets with the same channels stay arranged by channel. Covariates are the first set's. */
  private static Epochs join(Epochs left, Epochs right, Place place) {
    if (left.size() != right.size()) {
      throw place.refuse(
          "the parts cut a trial into different numbers of packets. Cut before concatenate.");
    }
    Matrix features = left.features().beside(right.features());
    Layout layout =
        left.layout().channelNames().equals(right.layout().channelNames())
            ? left.layout().withPoints(left.layout().length() + right.layout().length())
            : Layout.flat(features.cols());
    return left.withFeatures(features, layout);
  }
}
