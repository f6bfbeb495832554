package discern.model.internal.vep;

import discern.data.Layout;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * {@link AutoVep} for frequencies, after training. At each line, the coefficients are whitened by
 * the training epochs' noise there, and turned to the response's principal components. Each is then
 * a complex Gaussian: its mean is the part that is locked to the stimulus, and its variance the
 * rest. A class's score is the log-likelihood ratio against noise alone.
 *
 * @param phases each class's
 * @param length the samples of a whitened training epoch, for which the responses hold
 */
record LearnedLines(
    Lines lines, double[] phases, Whitening whitening, int length, List<Response> responses)
    implements Detector {
  private static final double NOISE_HERTZ = 1.5;
  private static final double SAMPLES_PER_CHANNEL = 3;

  /** The prior variances count as so many trials. */
  private static final double PRIOR_TRIALS = 12;

  /**
   * Only this share of the variance is scored. Trials stray from their mean mostly in gain and
   * timing, which leaves the mean more to say than independent deviations would.
   */
  private static final double UNLOCKED_WEIGHT = 0.5;

  /**
   * The response at one line.
   *
   * @param filters a column for each component
   * @param mean a row of real parts and one of imaginary parts, for a stimulus of phase 0
   */
  record Response(Matrix filters, Matrix mean, double[] variances) {
    /** An epoch of {@code share} times the training epochs' length has that share of the power. */
    double logRatio(Matrix components, Matrix expected, double share) {
      double ratio = components.squaredNorm();
      for (int c = 0; c < variances.length; c++) {
        double real = components.get(0, c) - expected.get(0, c);
        double imaginary = components.get(1, c) - expected.get(1, c);
        double variance = 1 + UNLOCKED_WEIGHT * share * variances[c];
        ratio -= (real * real + imaginary * imaginary) / variance + Math.log(variance);
      }
      return ratio;
    }
  }

  static Detector fit(Signals training, Lines lines, double[] phases) {
    Layout white = Whitening.layout(lines.cleaning().layout(training.layout()), Lines.LAGS);
    List<Matrix> cleaned = lines.cleaning().apply(training);
    Whitening whitening = Whitening.fit(cleaned, Lines.LAGS);
    double[] hertz = lines.hertz();
    int[][] ofClass = lines.byClass();
    Function<Matrix, List<Matrix>> coefficients = lines.coefficients(white);
    NoiseSpectrum spectrum = new NoiseSpectrum(white, whitening.spatial().rows());
    List<List<Matrix>> seen =
        Stream.<List<Matrix>>generate(ArrayList::new).limit(lines.count()).toList();
    for (int i = 0; i < training.size(); i++) {
      int label = training.labels()[i];
      Matrix epoch = whiten(whitening, cleaned.get(i));
      spectrum.add(epoch, Vectors.select(hertz, ofClass[label]));
      List<Matrix> all = coefficients.apply(epoch);
      for (int line : ofClass[label]) {
        seen.get(line).add(Lines.turned(all.get(line), -lines.order()[line] * phases[label]));
      }
    }
    List<Matrix> whiteners =
        spectrum.at(hertz, NOISE_HERTZ, false).stream()
            .map(noise -> inverseRoot(Eigen.of(noise)))
            .toList();
    filter(seen, whiteners);
    Matrix components = components(seen, lines, white, whitening.spatial().rows());
    filter(seen, Collections.nCopies(lines.count(), components));
    List<LockedResponse.Posterior> posteriors =
        LockedResponse.of(lines, seen, variances(seen, lines, white, components.cols()));
    return new LearnedLines(
        lines,
        phases,
        whitening,
        white.length(),
        IntStream.range(0, lines.count())
            .mapToObj(
                l ->
                    new Response(
                        whiteners.get(l).times(components),
                        posteriors.get(l).mean(),
                        posteriors.get(l).variances()))
            .toList());
  }

  private static Matrix whiten(Whitening whitening, Matrix epoch) {
    Matrix white = whitening.apply(epoch);
    return white.times(inverseRoot(Whitening.ownCovariance(white, SAMPLES_PER_CHANNEL)));
  }

  private static Matrix inverseRoot(Eigen covariance) {
    return covariance.map(value -> 1 / Math.sqrt(value));
  }

  private static void filter(List<List<Matrix>> byLine, List<Matrix> filters) {
    for (int line = 0; line < byLine.size(); line++) {
      Matrix own = filters.get(line);
      byLine.get(line).replaceAll(coefficients -> coefficients.times(own));
    }
  }

  private static List<Matrix> ofHarmonic(List<List<Matrix>> byLine, Lines lines, int order) {
    return IntStream.range(0, lines.count())
        .filter(line -> lines.order()[line] == order)
        .mapToObj(byLine::get)
        .flatMap(List::stream)
        .toList();
  }

  /** The power beyond the noise's in some trials, drawn toward a prior variance. */
  private static double excess(double squares, int trials, double prior) {
    return (Math.max(0, squares - trials) + PRIOR_TRIALS * prior) / (trials + PRIOR_TRIALS);
  }

  /**
   * As columns, the principal components of all harmonics, each weighed by its share of response.
   */
  private static Matrix components(List<List<Matrix>> seen, Lines lines, Layout white, int width) {
    Matrix sum = Matrix.zeros(width, width);
    for (int order = 1; order <= Lines.HARMONICS; order++) {
      List<Matrix> own = ofHarmonic(seen, lines, order);
      if (!own.isEmpty()) {
        Matrix scatter = Matrix.stack(own).scatter();
        double power =
            excess(Vectors.sum(scatter.diagonal()) / width, own.size(), Lines.prior(order, white));
        sum = sum.plus(power / (1 + power) / own.size(), scatter);
      }
    }
    return Eigen.of(sum).vectors().transpose();
  }

  /**
   * The response's variance by harmonic and component: halfway between what each shows, and the
   * product of a harmonic's and a component's share.
   */
  private static Matrix variances(List<List<Matrix>> seen, Lines lines, Layout white, int width) {
    Matrix own = Matrix.zeros(Lines.HARMONICS, width);
    for (int h = 0; h < Lines.HARMONICS; h++) {
      List<Matrix> trials = ofHarmonic(seen, lines, h + 1);
      double[] squares =
          trials.isEmpty() ? new double[width] : Matrix.stack(trials).scatter().diagonal();
      for (int c = 0; c < width; c++) {
        own.set(h, c, excess(squares[c], trials.size(), Lines.prior(h + 1, white)));
      }
    }
    double total = Vectors.sum(own.data());
    return Matrix.of(
        own.rows(),
        width,
        (h, c) ->
            (own.get(h, c) + Vectors.sum(own.row(h)) * Vectors.sum(own.column(c)) / total) / 2);
  }

  @Override
  public Matrix scores(Signals epochs) {
    Layout white = Whitening.layout(lines.cleaning().layout(epochs.layout()), Lines.LAGS);
    double share = (double) white.length() / length;
    int[][] ofClass = lines.byClass();
    List<List<Matrix>> expected = new ArrayList<>();
    for (int k = 0; k < phases.length; k++) {
      double phase = phases[k];
      expected.add(
          Arrays.stream(ofClass[k])
              .mapToObj(
                  l ->
                      Lines.turned(responses.get(l).mean(), lines.order()[l] * phase)
                          .times(Math.sqrt(share)))
              .toList());
    }
    Function<Matrix, List<Matrix>> coefficients = lines.coefficients(white);
    List<Matrix> cleaned = lines.cleaning().apply(epochs);
    Matrix scores = Matrix.zeros(epochs.size(), phases.length);
    for (int i = 0; i < epochs.size(); i++) {
      List<Matrix> raw = coefficients.apply(whiten(whitening, cleaned.get(i)));
      List<Matrix> own =
          IntStream.range(0, raw.size())
              .mapToObj(l -> raw.get(l).times(responses.get(l).filters()))
              .toList();
      for (int k = 0; k < phases.length; k++) {
        double ratio = 0;
        for (int j = 0; j < ofClass[k].length; j++) {
          int line = ofClass[k][j];
          ratio += responses.get(line).logRatio(own.get(line), expected.get(k).get(j), share);
        }
        scores.set(i, k, ratio);
      }
    }
    return scores;
  }
}
