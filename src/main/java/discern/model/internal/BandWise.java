package discern.model.internal;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.Adaptation;
import discern.model.Classifier;
import discern.model.FixedStep;
import discern.model.Rule;
import discern.model.Stage;
import discern.model.Step;
import discern.model.Training;
import discern.model.TransferClassifier;
import discern.model.Transform;
import discern.model.internal.online.Adapting;
import discern.model.internal.online.Adaptive;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * After {@code filter-bank}, fits the methods that mix channels to each band by itself. The bands'
 * features stand side by side, and their distances add up. Bands that come with the data are left
 * as so many channels, as in release 0.2.0.
 */
public final class BandWise {
  private static final Set<String> STEPS =
      Set.of(
          "pick-channels",
          "channel-difference",
          "covariances",
          "csp",
          "xdawn",
          "xdawn-covariances",
          "align",
          "tangent-space",
          "concatenate");
  private static final Set<String> CLASSIFIERS = Set.of("mdm", "mdwm");

  private BandWise() {}

  /** A step or classifier as it works after some stages. */
  public static Object of(Object method, String definition, List<Stage> before) {
    if (before.stream().noneMatch(stage -> nameIn(stage.definition()).equals(FilterBank.NAME))) {
      return method;
    }
    if (method instanceof Step step && STEPS.contains(nameIn(definition))) {
      Learning each = new Learning(new Stage(definition, step));
      if (step instanceof Adaptation own) {
        return step instanceof Adapting
            ? new Following(each)
            : new Aligning(each, own.readsTestRows());
      }
      return step instanceof FixedStep fixed ? new Fixed(fixed, each) : each;
    }
    if (method instanceof Classifier classifier && CLASSIFIERS.contains(nameIn(definition))) {
      return classifier instanceof TransferClassifier<?> transfer
          ? new Transferring<>(transfer)
          : summing(band -> classifier);
    }
    return method;
  }

  /** Each band's own transform; the transform itself if it was not fitted band by band. */
  public static List<Transform> byBand(Transform transform) {
    return transform instanceof Transforms each ? each.bands : List.of(transform);
  }

  private static String nameIn(String definition) {
    return definition.split(" ", 2)[0];
  }

  /** The training set of each band, whose sources have that band alone too. */
  private static List<Training> apart(Training training) {
    return IntStream.range(0, training.layout().bands())
        .mapToObj(
            band -> {
              FixedStep selection = layout -> epochs -> Bands.of(epochs, band);
              return new Stage("band " + band, selection).fit(training).output();
            })
        .toList();
  }

  private record Learning(Stage stage) implements FitTransformStep {
    @Override
    public Result fitTransform(Training training) {
      List<Stage.Fitted> fits = apart(training).stream().map(stage::fit).toList();
      return new Result(
          new Transforms(fits.stream().map(Stage.Fitted::transform).toList()),
          () -> Bands.join(fits.stream().map(fit -> fit.output().epochs()).toList()));
    }
  }

  private record Fixed(FixedStep step, Learning each) implements FixedStep {
    @Override
    public Transform forLayout(Layout layout) {
      return new Transforms(
          Collections.nCopies(layout.bands(), step.forLayout(layout.withBands(1))));
    }

    @Override
    public Transform fit(Training training) {
      return each.fit(training);
    }
  }

  private record Aligning(Learning each, @Override boolean readsTestRows) implements Adaptation {
    @Override
    public Transform fit(Training training) {
      return each.fit(training);
    }
  }

  /** Of a step that adapts to the test rows that have passed. */
  private record Following(Learning each) implements Adaptation, FitTransformStep, Adapting {
    @Override
    public Result fitTransform(Training training) {
      return each.fitTransform(training);
    }

    @Override
    public boolean readsTestRows() {
      return false;
    }
  }

  private static Classifier summing(IntFunction<Classifier> ofBand) {
    return training -> {
      List<Training> bands = apart(training);
      return new SummedRules(
          IntStream.range(0, bands.size())
              .mapToObj(band -> ofBand.apply(band).fit(bands.get(band)))
              .toList());
    };
  }

  private record Transferring<S>(TransferClassifier<S> classifier)
      implements TransferClassifier<List<S>> {
    @Override
    public List<S> summarize(Training source) {
      return apart(source).stream().map(classifier::summarize).toList();
    }

    @Override
    public Classifier given(List<List<S>> sources) {
      Map<Integer, Classifier> byBand = new ConcurrentHashMap<>();
      return summing(
          band ->
              byBand.computeIfAbsent(
                  band, b -> classifier.given(sources.stream().map(all -> all.get(b)).toList())));
    }
  }

  /** A transform for each band. */
  private record Transforms(List<Transform> bands) implements Transform, Adaptive<Transform> {
    @Override
    public Transform start() {
      return new Transforms(
          bands.stream().map(own -> Adaptive.session(Transform.class, own)).toList());
    }

    @Override
    public Epochs apply(Epochs epochs) {
      return Bands.join(
          IntStream.range(0, bands.size())
              .mapToObj(band -> bands.get(band).apply(Bands.of(epochs, band)))
              .toList());
    }
  }

  /** The sum of each band's scores. */
  private record SummedRules(List<Rule> bands) implements Rule {
    @Override
    public Matrix scores(Epochs epochs) {
      return IntStream.range(0, bands.size())
          .mapToObj(band -> bands.get(band).scores(Bands.of(epochs, band)))
          .reduce((sum, scores) -> sum.plus(1, scores))
          .orElseThrow();
    }
  }
}
