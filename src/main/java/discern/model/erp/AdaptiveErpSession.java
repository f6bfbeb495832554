package discern.model.erp;

import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Rule;
import discern.model.erp.GuessedResponse.Answer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scores epochs one by one, and fits its rule anew after each block of them. A refit is spread over
 * four epochs, so that none has to wait long. Blocks are counted in epochs, and never in calls or
 * seconds, so the scores are the same in a study and in a stream.
 */
final class AdaptiveErpSession implements Rule {
  /** A block is half as long as all that came before it, within these bounds. */
  private static final int SHORTEST_BLOCK = 10;

  private static final int LONGEST_BLOCK = 40;

  private final AdaptiveErpRule start;
  private final SourcePool sources;
  private final int[] labels;
  private final Matrix basis;
  private final List<Matrix> block = new ArrayList<>();

  /** For each contrasted class, the answers to the block's epochs, and all earlier ones. */
  private final List<List<Answer>> answers = new ArrayList<>();

  private final List<GuessedResponse> guesses = new ArrayList<>();
  private @Nullable RunningNoise running;
  private Fit fit;
  private @Nullable Work pending;

  /** The rule in use, with its aligned centre and its aligned and whitened responses. */
  private record Fit(
      SubjectNoise noise,
      Matrix centre,
      List<Matrix> responses,
      List<Matrix> white,
      HeavyTailedRule rule) {}

  /** A part of a refit, which gives the next part. */
  private interface Work {
    @Nullable Work run();
  }

  AdaptiveErpSession(AdaptiveErpRule start) {
    this.start = start;
    sources = start.sources();
    labels = ErpSource.contrasted(start.shares().length);
    basis = CosineBasis.basis(sources.centre().rows());
    for (int i = 0; i < labels.length; i++) {
      answers.add(new ArrayList<>());
      guesses.add(GuessedResponse.none(sources.centre()));
    }
    running = start.noise().orElse(null);
    if (running == null) {
      SubjectNoise noise = SubjectNoise.assumed(sources);
      fit = fit(noise, sources.centre().times(noise.space().span()));
    } else {
      ChannelWhitening space = running.alignment(sources);
      fit = fit(SubjectNoise.of(space, running.background(sources, space)), running);
    }
  }

  @Override
  public Matrix scores(Epochs epochs) {
    Matrix discriminants = Matrix.zeros(epochs.size(), start.shares().length);
    for (int row = 0; row < epochs.size(); row++) {
      Matrix epoch = Matrix.of(basis.rows(), fit.centre.cols(), epochs.features().row(row));
      discriminants.setRow(row, score(epoch));
    }
    return Rule.fromDiscriminants(discriminants);
  }

  private double[] score(Matrix epoch) {
    Matrix cosines = basis.times(epoch);
    Matrix white = BackgroundNoise.rowByRow(cosines, fit.noise.whiteners());
    double[] discriminants = fit.rule.discriminants(white);
    if (Double.isFinite(Vectors.sum(discriminants)) && !isFlat(epoch)) {
      remember(cosines, ResponseEvidence.probabilities(discriminants));
    }
    for (int k = 0; k < discriminants.length; k++) {
      discriminants[k] += Math.log(start.priors()[k] / start.shares()[k]);
    }
    return discriminants;
  }

  /** Whether every channel is constant, as when an amplifier drops out. */
  private static boolean isFlat(Matrix epoch) {
    double[] values = epoch.data();
    int channels = epoch.cols();
    return Arrays.equals(values, channels, values.length, values, 0, values.length - channels);
  }

  private void remember(Matrix cosines, double[] probabilities) {
    block.add(cosines);
    if (fit.noise.power() == 0) {
      Matrix aligned = cosines.times(fit.noise.space().whitener()).plus(-1, fit.centre);
      Matrix white = fit.noise.whiten(aligned);
      double weight = Math.min(1, white.data().length / white.squaredNorm());
      for (int i = 0; i < labels.length; i++) {
        Matrix filter = fit.white.get(i);
        double size = Vectors.dot(white.data(), filter.data()) / filter.squaredNorm();
        Matrix rest = aligned.plus(-size, fit.responses.get(i));
        answers.get(i).add(new Answer(weight, probabilities[labels[i]], size, rest));
      }
    }
    long seen = running == null ? 0 : running.count();
    if (pending != null) {
      pending = pending.run();
    } else if (block.size() >= Math.max(SHORTEST_BLOCK, Math.min(LONGEST_BLOCK, seen / 2))) {
      pending = endBlock();
    }
  }

  private @Nullable Work endBlock() {
    for (int i = 0; i < labels.length; i++) {
      guesses.set(i, guesses.get(i).after(answers.get(i), fit.responses.get(i)));
      answers.get(i).clear();
    }
    Optional<RunningNoise> latest = RunningNoise.of(block, block.size(), fit.noise.space());
    block.clear();
    if (latest.isEmpty()) {
      return null;
    }
    RunningNoise next =
        running == null ? latest.get() : running.after(latest.get(), fit.noise.space());
    running = next;
    return () -> {
      ChannelWhitening space = next.alignment(sources);
      BackgroundNoise background = next.background(sources, space);
      return () -> {
        SubjectNoise noise = SubjectNoise.of(space, background);
        return () -> {
          fit = fit(noise, next);
          return null;
        };
      };
    };
  }

  private Fit fit(SubjectNoise noise, RunningNoise estimate) {
    return fit(noise, estimate.centre().times(noise.space().whitener()));
  }

  private Fit fit(SubjectNoise noise, Matrix centre) {
    double[] theirs = sources.background().spectrum();
    List<Matrix> responses =
        IntStream.range(0, labels.length)
            .mapToObj(i -> start.responses().get(i).posterior(noise, theirs, guesses.get(i)))
            .toList();
    List<Matrix> each =
        labels.length == 1 ? List.of(responses.get(0).times(-1), responses.get(0)) : responses;
    double[] shares = start.shares();
    List<Matrix> means =
        IntStream.range(0, shares.length)
            .mapToObj(k -> centre.plus(1 - shares[k], each.get(k)))
            .toList();
    double[] jitters = new double[shares.length];
    Arrays.setAll(jitters, k -> sources.responses().get(k % labels.length).jitter());
    return new Fit(
        noise,
        centre,
        responses,
        responses.stream().map(noise::whiten).toList(),
        noise.rule(means, jitters, shares, shares));
  }
}
