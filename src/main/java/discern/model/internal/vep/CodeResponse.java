package discern.model.internal.vep;

import discern.data.Layout;
import discern.linalg.Cholesky;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * {@link AutoVep} for codes. The responses to a code's events have a smooth prior that peaks near
 * 0.1 s, and each spatial component gets as much of it as its evidence asks for. Only what an
 * epoch's own past does not explain is matched with them.
 *
 * @param filters from a whitened sample with those before it, oldest first, to the components
 * @param templates each class's expected components, a row per sample
 */
record CodeResponse(Cleaning cleaning, Whitening whitening, Matrix filters, List<Matrix> templates)
    implements Detector {
  private static final double LEAST_RATE = 120;

  /**
   * The order of the autoregression common to all channels, and of the one across them after it.
   */
  private static final int LAGS = 4;

  private static final Delays PAST = new Delays(LAGS);

  /** The second is drawn toward 0 as if by so many samples for each of its weights. */
  private static final double RIDGE = 3;

  private static final double SAMPLES_PER_CHANNEL = 10;

  /**
   * The prior scales that are tried, as multiples of the one that halves the best-seen response.
   */
  private static final double[] SCALES =
      IntStream.rangeClosed(-5, 20).mapToDouble(i -> Math.pow(10, i / 5.0)).toArray();

  static Detector fit(Signals training, CodeEvents events) {
    Cleaning cleaning = Cleaning.of(training.layout(), LEAST_RATE);
    if (training.size() == 0) {
      return new Unlearned(cleaning, events);
    }
    Layout layout = Whitening.layout(cleaning.layout(training.layout()), 2 * LAGS);
    List<Matrix> cleaned = cleaning.apply(training);
    Whitening whitening = Whitening.fit(cleaned, LAGS);
    List<Matrix> white = cleaned.stream().map(whitening::apply).toList();
    Matrix innovation = innovation(white);
    List<Matrix> designs = designs(events, layout);
    int features = designs.get(0).cols();
    Matrix ofEvents = Matrix.zeros(features, features);
    Matrix cross = Matrix.zeros(innovation.rows(), features);
    for (int i = 0; i < white.size(); i++) {
      Matrix design = designs.get(training.labels()[i]);
      ofEvents = ofEvents.plus(1, design.scatter());
      cross = cross.plus(1, innovation.timesTransposed(PAST.of(white.get(i))).times(design));
    }
    Regression regression = Regression.of(ofEvents, cross);
    Matrix components = regression.components();
    Matrix responses = regression.responses(components);
    return new CodeResponse(
        cleaning,
        whitening,
        components.times(innovation),
        designs.stream().map(design -> design.timesTransposed(responses)).toList());
  }

  /** The filters that take from a sample what its past predicts, and whiten the rest. */
  private static Matrix innovation(List<Matrix> white) {
    Matrix scatter =
        white.stream()
            .map(epoch -> PAST.of(epoch).scatter())
            .reduce((a, b) -> a.plus(1, b))
            .orElseThrow();
    int width = white.get(0).cols();
    int past = LAGS * width;
    Matrix prediction =
        Cholesky.of(scatter.block(0, past, 0, past).plusDiagonal(RIDGE * past))
            .orElseThrow()
            .solve(scatter.block(past, past + width, 0, past));
    Matrix rest = prediction.times(-1).beside(Matrix.identity(width));
    double samples = (double) white.size() * (white.get(0).rows() - LAGS);
    return Canonical.whitener(rest.times(scatter).timesTransposed(rest).times(1 / samples))
        .times(rest);
  }

  /** For each class, a column for each independent response of the prior, as its code evokes it. */
  private static List<Matrix> designs(CodeEvents events, Layout layout) {
    Matrix prior = ResponseShapes.at(layout.sampleRate());
    return IntStream.range(0, events.codes().values().rows())
        .mapToObj(
            k ->
                Signals.centre(
                    events.design(k, layout, prior.rows() / CodeEvents.KINDS).times(prior)))
        .toList();
  }

  /**
   * A regression with unit noise and a white prior, in the eigenbasis of its design.
   *
   * @param seen the design's eigenvalues
   * @param back from coordinates to the design's coefficients
   * @param coordinates a row for each channel, in which noise has a variance of 1
   */
  private record Regression(double[] seen, Matrix back, Matrix coordinates) {
    static Regression of(Matrix scatter, Matrix cross) {
      Matrix back = Canonical.whitener(scatter);
      double[] seen = Arrays.stream(back.gram().diagonal()).map(v -> v > 0 ? 1 / v : 1).toArray();
      return new Regression(seen, back, cross.timesTransposed(back));
    }

    /** The share of each coordinate that the posterior keeps, under a scale of the prior. */
    private double[] gains(double scale) {
      double most = Arrays.stream(seen).max().orElseThrow();
      return Arrays.stream(seen).map(d -> scale * d / (most + scale * d)).toArray();
    }

    /** The gains under which one of these rows has the most evidence. */
    private double[] bestGains(Matrix rows) {
      Matrix squares =
          Matrix.of(rows.rows(), rows.cols(), (c, i) -> rows.get(c, i) * rows.get(c, i));
      return Arrays.stream(SCALES)
          .mapToObj(this::gains)
          .max(
              Comparator.comparingDouble(
                  gains ->
                      Arrays.stream(squares.times(gains)).max().orElseThrow()
                          + Arrays.stream(gains).map(gain -> Math.log1p(-gain)).sum()))
          .orElseThrow();
    }

    /** As rows, the principal components of the responses. The first round finds the strongest. */
    Matrix components() {
      Matrix first = principal(gains(SCALES[SCALES.length / 2]));
      return principal(bestGains(first.times(coordinates)));
    }

    private Matrix principal(double[] gains) {
      return Eigen.of(coordinates.scaleColumns(gains).timesTransposed(coordinates)).vectors();
    }

    /** A row of the design's coefficients for each component. */
    Matrix responses(Matrix components) {
      Matrix all = components.times(coordinates);
      return Matrix.stack(
              IntStream.range(0, all.rows())
                  .mapToObj(c -> Matrix.ofRows(all.row(c)))
                  .map(row -> row.scaleColumns(bestGains(row)))
                  .toList())
          .times(back);
    }
  }

  /** The matched filter for each class, in units of the SD that the epoch's own noise gives it. */
  @Override
  public Matrix scores(Signals epochs) {
    int length = Whitening.layout(cleaning.layout(epochs.layout()), 2 * LAGS).length();
    List<Matrix> expected = templates.stream().map(whole -> Signals.first(whole, length)).toList();
    List<Matrix> scatters = expected.stream().map(Matrix::scatter).toList();
    List<Matrix> cleaned = cleaning.apply(epochs);
    Matrix scores = Matrix.zeros(epochs.size(), templates.size());
    for (int i = 0; i < epochs.size(); i++) {
      Matrix own =
          Signals.centre(PAST.of(whitening.apply(cleaned.get(i))).timesTransposed(filters));
      Matrix precision = Whitening.ownCovariance(own, SAMPLES_PER_CHANNEL).map(value -> 1 / value);
      double[] weighted = own.times(precision).data();
      for (int k = 0; k < templates.size(); k++) {
        double product = Vectors.dot(weighted, expected.get(k).data());
        scores.set(
            i,
            k,
            Canonical.cosine(product, 1, Vectors.dot(precision.data(), scatters.get(k).data())));
      }
    }
    return scores;
  }

  /** Without training: the log-likelihood ratio of any response that the prior allows. */
  private record Unlearned(Cleaning cleaning, CodeEvents events) implements Detector {
    /** The prior's power in a channel and a sample, beside the noise's 1, at the least rate. */
    private static final double POWER = 0.2;

    @Override
    public Matrix scores(Signals epochs) {
      Layout layout = Whitening.layout(cleaning.layout(epochs.layout()), LAGS);
      List<Matrix> designs = designs(events, layout);
      double power = designs.stream().mapToDouble(Matrix::squaredNorm).average().orElseThrow();
      double ridge =
          Math.max(Double.MIN_NORMAL, power)
              / (POWER * LEAST_RATE * layout.length() / layout.sampleRate());
      List<Matrix> white =
          cleaning.apply(epochs).stream()
              .map(epoch -> Whitening.fit(List.of(epoch), LAGS).apply(epoch).transpose())
              .toList();
      Matrix scores = Matrix.zeros(epochs.size(), designs.size());
      for (int k = 0; k < designs.size(); k++) {
        Matrix design = designs.get(k).times(1 / Math.sqrt(ridge));
        Cholesky precision = Cholesky.of(design.scatter().plusDiagonal(1)).orElseThrow();
        Matrix matched = precision.whiten(design);
        for (int i = 0; i < white.size(); i++) {
          Matrix epoch = white.get(i);
          scores.set(
              i,
              k,
              (epoch.times(matched).squaredNorm() - epoch.rows() * precision.logDeterminant()) / 2);
        }
      }
      return scores;
    }
  }
}
