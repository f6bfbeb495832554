package discern.model.erp;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.erp.ErpSource.Response;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What the sources say about a new subject's response, in units of their pooled spectrum.
 *
 * @param spread how subjects differ from the mean
 * @param jitter an epoch's response is on time, or this share of the epoch early or late
 * @param useful the probability that the sources have a response at all
 * @param share of the epochs that have the response
 * @param flipped whether in most sources the class is the common one, and the rest has the response
 * @param inverted the probability that a subject's response has the opposite sign
 */
record SourceConsensus(
    Matrix mean,
    ResponseSpread spread,
    double jitter,
    double useful,
    double share,
    boolean flipped,
    double inverted) {
  /** Before its data, a source agrees with the others, opposes them, or is unrelated. */
  private static final double[] STANCES = {0.8, 0.1, 0.1};

  private static final double[] SIGNS = {1, -1, 0};

  /** The variance of a source's size along the others' mean, whose own size is 1. */
  private static final double SIZE_VARIANCE = 0.25;

  private static final int SWEEPS = 3;

  /** No probability that weighs a source falls below this, so that a mean always exists. */
  private static final double LEAST = 1e-3;

  private static final double MOST_JITTER = 0.04;

  /** Class frequencies vary between subjects as in samples of this size. */
  private static final double SHARE_WEIGHT = 30;

  /** Before the class counts, the labels are the other way round with this probability. */
  private static final double SWAPPED = 0.4;

  /** The same where a class is missing, so that no own response could correct a wrong guess. */
  private static final double SWAPPED_UNCHECKED = 0.01;

  static SourceConsensus of(List<Response> sources, double[] spectrum, Matrix patterns) {
    int count = sources.size();
    List<Matrix> given =
        sources.stream().map(source -> CosineBasis.scaled(source.mean(), spectrum, -0.25)).toList();
    double[] noise = sources.stream().mapToDouble(Response::noise).toArray();
    double between = AutoErp.EXPECTED_SEPARATION / given.get(0).data().length;
    double[] trust =
        sources.stream()
            .mapToDouble(
                source ->
                    Math.max(LEAST, ResponseEvidence.updated(STANCES[0], source.evidence()))
                        / (source.noise() + between))
            .toArray();
    double[] signs = agreement(given, noise, trust);
    double total = IntStream.range(0, count).mapToDouble(i -> trust[i] * Math.abs(signs[i])).sum();
    double[] weights = new double[count];
    Arrays.setAll(weights, i -> trust[i] * Math.abs(signs[i]) / total);
    List<Matrix> turned =
        IntStream.range(0, count).mapToObj(i -> given.get(i).times(Math.signum(signs[i]))).toList();

    Matrix plain = SourcePool.sum(turned, weights, response -> response);
    Matrix mean =
        ResponseEvidence.denoise(
            plain,
            average(weights, i -> weights[i] * noise[i]),
            ResponseEvidence.courses(spectrum),
            patterns,
            spectrum);
    double precision = average(weights, i -> sources.get(i).jitterWeight());
    double jitter = average(weights, i -> sources.get(i).jitterWeight() * sources.get(i).jitter());
    return new SourceConsensus(
        mean,
        ResponseSpread.of(
            turned.stream().map(response -> response.plus(-1, plain)).toList(),
            noise,
            weights,
            mean,
            spectrum,
            patterns),
        // Three equally likely delays, −j, 0 and j, have the variance j² / 1.5.
        jitter > 0 ? Math.min(MOST_JITTER, Math.sqrt(1.5 * jitter / precision)) : 0,
        useful(sources, spectrum, patterns),
        average(weights, i -> sources.get(i).share()),
        average(weights, i -> sources.get(i).flipped() ? 1 : 0) > 0.5,
        (count * average(weights, i -> signs[i] < 0 ? 1 : 0) + 0.5) / (count + 4));
  }

  private static double average(double[] weights, IntToDoubleFunction value) {
    return Vectors.dot(weights, IntStream.range(0, weights.length).mapToDouble(value).toArray());
  }

  /**
   * Against no response stand three cases: half of the sources have one, nearly all have, or all
   * have the same, which may be too weak to show in any single source.
   */
  private static double useful(List<Response> sources, double[] spectrum, Matrix patterns) {
    double noise = 1 / sources.stream().mapToDouble(source -> 1 / source.noise()).sum();
    double[] weights = sources.stream().mapToDouble(source -> noise / source.noise()).toArray();
    double shared =
        ResponseEvidence.ofAnyResponse(
            SourcePool.sum(sources, weights, Response::white), noise, spectrum, patterns);
    return ResponseEvidence.updated(
        0.5, ResponseEvidence.logMeanExp(evidence(sources, 0.5), evidence(sources, 0.95), shared));
  }

  /** The log Bayes factor for each source's having a response by some chance, against none's. */
  private static double evidence(List<Response> sources, double chance) {
    return sources.stream()
        .mapToDouble(
            source ->
                ResponseEvidence.logMeanExp(
                    source.evidence() + Math.log(2 * chance), Math.log(2 * (1 - chance))))
        .sum();
  }

  /** Each source's expected sign, given the others' mean. Most of the weight ends up positive. */
  private static double[] agreement(List<Matrix> responses, double[] noise, double[] weights) {
    double[] signs = new double[weights.length];
    Arrays.fill(signs, 1);
    double[] sum = SourcePool.sum(responses, weights, response -> response).data();
    double total = Vectors.sum(weights);
    for (int step = 0; signs.length > 1 && step < SWEEPS * signs.length; step++) {
      int i = step % signs.length;
      double[] own = responses.get(i).data();
      Vectors.addScaled(-weights[i] * signs[i], own, sum);
      total -= weights[i] * Math.abs(signs[i]);
      double power = Vectors.dot(sum, sum) / (total * total);
      if (power > 0) {
        signs[i] =
            expectedSign(Vectors.dot(own, sum) / total / power, noise[i] / power + SIZE_VARIANCE);
      }
      Vectors.addScaled(weights[i] * signs[i], own, sum);
      total += weights[i] * Math.abs(signs[i]);
    }
    return Vectors.dot(weights, signs) >= 0 ? signs : Arrays.stream(signs).map(s -> -s).toArray();
  }

  private static double expectedSign(double size, double variance) {
    double[] logs = new double[SIGNS.length];
    Arrays.setAll(logs, s -> Math.log(STANCES[s]) - Math.pow(size - SIGNS[s], 2) / (2 * variance));
    double sign = Vectors.dot(ResponseEvidence.probabilities(logs), SIGNS);
    return Math.copySign(Math.max(LEAST, Math.abs(sign)), sign);
  }

  /**
   * The probability that in the target it is the rest, and not the class, that has the response.
   * The counts tell, by their beta-binomial likelihood, unless the classes are equally frequent.
   */
  double swapped(long members, long rest) {
    double before = members > 0 && rest > 0 ? SWAPPED : SWAPPED_UNCHECKED;
    double logFactor = 0;
    for (long i = Math.min(members, rest); i < Math.max(members, rest); i++) {
      logFactor += Math.log((SHARE_WEIGHT * (1 - share) + i) / (SHARE_WEIGHT * share + i));
    }
    return ResponseEvidence.updated(
        flipped ? 1 - before : before, members > rest ? logFactor : -logFactor);
  }
}
