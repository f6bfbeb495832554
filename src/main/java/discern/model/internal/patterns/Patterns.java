package discern.model.internal.patterns;

import discern.data.Epochs;
import discern.data.Origin;
import discern.data.Split;
import discern.data.Splits;
import discern.data.internal.Electrodes;
import discern.data.internal.Stimuli;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.FitException;
import discern.model.LinearRule;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Sources;
import discern.model.Training;
import discern.model.internal.SpectralStep;
import discern.model.internal.patterns.ActivationPattern.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one fit of a pipeline relies on. The pattern of a linear rule w is Σw, which is the
 * covariance of the data with the score (Haufe et al. 2014). In that form it is defined for any
 * rule, and at the recording's own channels and samples whatever the steps make of them.
 *
 * @param patterns one for each score, and then one for each component of CSP or xDAWN
 * @param heldOut whether the scores are those of cross-validation
 * @param artefact the part of the rule's patterns at the eyes and temples, if it has channels there
 */
public record Patterns(
    List<ActivationPattern> patterns, boolean heldOut, Optional<ArtefactShare> artefact) {
  /** After one of these steps, a rule sees the variances of its input, whatever its band. */
  private static final Set<String> VARIANCES = Set.of("covariances", "csp", "log-variance");

  /** Scores of which the labels explain more than this are little else than the labels. */
  private static final double MEMORIZED = 0.9;

  private static final int FOLDS = 5;

  /** Fits a pipeline's learning part, or throws a {@link FitException}. */
  public static Patterns of(Pipeline learner, SubjectTrials trials) {
    Epochs raw = trials.raw();
    Training.of(raw).requireEveryClass();
    FittedPipeline fit = FittedPipeline.of(learner, trials);
    Scores scores =
        Scores.of(fit.from(trials.preparation().size()).score(trials.training().epochs()));
    scores.requireVarying();
    Symmetry symmetry =
        statesPower(fit)
            ? Symmetry.POWER
            : fit.hasAny(Set.of("xdawn-covariances")) ? Symmetry.WAVEFORM : Symmetry.of(fit, raw);
    // A rule that recalls its training trials would only show how the classes' means differ.
    boolean heldOut =
        !(symmetry == Symmetry.LINEAR || fit.last() instanceof LinearRule)
            && scores.betweenClasses().squaredNorm() > MEMORIZED * scores.values().squaredNorm();
    if (heldOut) {
      scores = crossValidated(learner, trials, scores);
    }
    List<ActivationPattern> components = Components.of(fit, trials);
    SensorView view = new SensorView(raw, trials.passBand(), fit.steps());
    Measured measured = symmetry == Symmetry.POWER ? powers(fit, view, trials) : view.signals();
    if (measured.values().rows() != scores.rows().size()) {
      throw new FitException("a step cuts the trials in a way that cannot be traced to the data");
    }
    List<ActivationPattern> patterns = new ArrayList<>();
    List<ArtefactShare> shares = new ArrayList<>();
    Set<String> exposed = Electrodes.atEyesOrTemples(raw.layout().channelNames());
    int count = scores.values().cols();
    for (int k = 0; k < count; k++) {
      Measured own = count == 1 ? measured : ofClass(k, measured, raw.classes());
      ActivationPattern pattern =
          covariances(own, scores.standardized(k), count == 1 ? null : raw.classes().get(k));
      patterns.add(pattern);
      ArtefactShare.of(pattern, exposed, own, scores.rows(), k, trials.key())
          .ifPresent(shares::add);
    }
    patterns.addAll(components);
    return new Patterns(
        patterns,
        heldOut,
        shares.stream()
            .max(Comparator.comparing(ArtefactShare::isMost).thenComparing(ArtefactShare::share)));
  }

  private static boolean statesPower(FittedPipeline fit) {
    return fit.hasAny(VARIANCES) || fit.hasAny(SensorView.SPECTRA);
  }

  private static ActivationPattern covariances(
      Measured measured, double[] score, @Nullable String label) {
    double[] values =
        Matrix.ofRows(score).times(measured.values()).times(1.0 / score.length).data();
    return new ActivationPattern(
        measured.kind(),
        label,
        measured.channels(),
        measured.points(),
        Matrix.of(measured.points().size(), measured.channels().size(), values));
  }

  /** The power that a rule sees. Where no step says in which band, that is the likely ones. */
  private static Measured powers(FittedPipeline fit, SensorView view, SubjectTrials trials) {
    if (statesPower(fit) || !view.samples().layout().isTimed()) {
      return view.powers();
    }
    if (Stimuli.of(trials.raw().classes()).orElse(null) instanceof Stimuli.Frequencies shown) {
      double[] hertz =
          Arrays.stream(shown.hertz()).filter(f -> f > 0).distinct().sorted().toArray();
      return BandPowers.atFrequencies(view.samples(), hertz);
    }
    return fit.hasAny(Set.of("band-pass", "filter-bank", "wavelet"))
        ? view.powers()
        : BandPowers.withUsualBands(view.powers(), view.samples(), trials.passBand());
  }

  /** Of powers at the frequencies of flicker, a class's score goes by that at its own. */
  private static Measured ofClass(int label, Measured measured, List<String> classes) {
    int own =
        Stimuli.of(classes).orElse(null) instanceof Stimuli.Frequencies shown
                && measured.kind() == ActivationPattern.Kind.LOG_POWER
                && !shown.isRest(label)
                && measured.points().size() <= classes.size()
            ? measured.points().indexOf(Point.ofBand(SpectralStep.name(shown.hertz()[label])))
            : -1;
    return own < 0
        ? measured
        : measured.select(new int[] {own}, Vectors.range(0, measured.channels().size()));
  }

  /** Each trial's score from a fit that has not seen it. */
  private static Scores crossValidated(Pipeline learner, SubjectTrials trials, Scores fitted) {
    Epochs rows = trials.training().epochs();
    Map<Origin, double[]> scores = new HashMap<>();
    try {
      for (Split fold : Splits.innerFolds(rows, FOLDS)) {
        Training others =
            Sources.of(trials.training()).offerTo(Training.of(rows.select(fold.train())));
        Rule rule = others.fit(learner, trials.key(), new HashMap<>());
        Rule.Scored scored = Rule.blindly(rule, rows.select(fold.test()));
        for (int row = 0; row < scored.rows().size(); row++) {
          scores.put(scored.rows().origin(row), scored.scores().row(row));
        }
      }
    } catch (FitException e) {
      throw new FitException(
          "the rule only recalls its training trials, and without some of them " + e.getMessage());
    }
    double[][] inOrder = new double[fitted.rows().size()][];
    Arrays.setAll(inOrder, row -> scores.get(fitted.rows().origin(row)));
    Scores heldOut = Scores.of(new Rule.Scored(fitted.rows(), Matrix.ofRows(inOrder)));
    heldOut.requireVarying();
    return heldOut;
  }
}
