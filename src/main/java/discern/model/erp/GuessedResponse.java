package discern.model.erp;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * What a rule's own answers say about a class's aligned response. The epochs that it takes for the
 * class differ from the rest along its filter in any case, but a difference in other directions is
 * a part of the response that the filter misses.
 *
 * @param sum the estimate times its weight
 * @param weight the precision of the estimate's whitened elements
 */
record GuessedResponse(Matrix sum, double weight) {
  /** An answer's weight falls by the factor e over this many epochs. */
  private static final double MEMORY = 1000;

  /**
   * Where an answer only grows in step with the filter's output, any error in the noise's model
   * passes for a response. So that part of the answers counts this much, and the confident rest in
   * full.
   */
  private static final double LINEAR_SHARE = 1 / 3.0;

  /**
   * The answer to one epoch.
   *
   * @param weight below 1 for an artefact
   * @param probability that the epoch is of the class
   * @param size the multiple of the response that fits the epoch best
   * @param rest the aligned and centred epoch less that multiple
   */
  record Answer(double weight, double probability, double size, Matrix rest) {}

  static GuessedResponse none(Matrix like) {
    return new GuessedResponse(Matrix.zeros(like.rows(), like.cols()), 0);
  }

  /** After a block of answers, from a rule that expected the given response. */
  GuessedResponse after(List<Answer> answers, Matrix response) {
    double[] weights = answers.stream().mapToDouble(Answer::weight).toArray();
    double[] probabilities = centred(answers, weights, Answer::probability);
    double[] sizes = centred(answers, weights, Answer::size);
    double[] weightedSizes = new double[sizes.length];
    Arrays.setAll(weightedSizes, i -> weights[i] * sizes[i]);
    double slope = Vectors.dot(weightedSizes, probabilities) / Vectors.dot(weightedSizes, sizes);
    if (!Double.isFinite(slope)) {
      return this;
    }
    double[] votes = new double[sizes.length];
    Arrays.setAll(
        votes, i -> weights[i] * (probabilities[i] - (1 - LINEAR_SHARE) * slope * sizes[i]));
    double added = Vectors.dot(votes, probabilities);
    double kept = Math.exp(-answers.size() / MEMORY);
    return new GuessedResponse(
        SourcePool.sum(answers, votes, Answer::rest).plus(added, response).plus(kept, sum),
        kept * weight + added);
  }

  private static double[] centred(
      List<Answer> answers, double[] weights, ToDoubleFunction<Answer> value) {
    double[] values = answers.stream().mapToDouble(value).toArray();
    double mean = Vectors.dot(weights, values) / Vectors.sum(weights);
    return Arrays.stream(values).map(v -> v - mean).toArray();
  }
}
