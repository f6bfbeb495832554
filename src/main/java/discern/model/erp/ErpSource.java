package discern.model.erp;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Training;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * What one source contributes to transfer-erp. Nothing in it depends on the source's unit.
 *
 * @param covariance of the channels, scaled to a median variance of 1
 * @param centre the aligned mean of all epochs
 * @param responses one for each of the {@link #contrasted} classes
 */
record ErpSource(
    long epochs,
    Matrix covariance,
    BackgroundNoise background,
    Matrix centre,
    List<Response> responses)
    implements Serializable {
  /** A class with more than this share of the epochs is the common one, whatever its name. */
  private static final double COMMON = 2 / 3.0;

  /** The delay, as a share of the epoch, over which a response's slope is taken. */
  private static final double STEP = 0.01;

  /**
   * The difference between a class and the rest.
   *
   * @param mean aligned, and divided by the fourth root of the spectrum: subjects differ in their
   *     noise, which leaves a response as it is, and in their filters, which do not
   * @param white the same difference, whitened by the source's own noise
   * @param noise the variance of its whitened elements
   * @param flipped whether the class is the common one, so that this is the rest less the class
   * @param share of the epochs that have the response
   * @param evidence the log Bayes factor for any response against none
   * @param jitter the variance of its latency from epoch to epoch, in squared epochs
   * @param jitterWeight in proportion to that estimate's precision
   */
  record Response(
      Matrix mean,
      Matrix white,
      double noise,
      boolean flipped,
      double share,
      double evidence,
      double jitter,
      double jitterWeight)
      implements Serializable {}

  /** The classes that are set against the rest. Of two, one is enough. */
  static int[] contrasted(int classes) {
    return Vectors.range(classes == 2 ? 1 : 0, classes);
  }

  static ErpSource of(Training training, RobustEpochs epochs) {
    ChannelWhitening space = ChannelWhitening.of(epochs.covariance());
    List<Matrix> components = space.components(epochs.residuals(), epochs.shape());
    BackgroundNoise background =
        BackgroundNoise.of(components.stream().map(Matrix::scatter).toList(), space);
    Measurement measurement =
        new Measurement(
            training,
            epochs,
            space,
            components,
            background.spectrum(),
            background.shrunk(training.size()).whitening());
    double[] scales =
        Arrays.stream(NoiseAxis.scales(epochs.covariance())).filter(s -> s > 0).sorted().toArray();
    return new ErpSource(
        training.size(),
        epochs.covariance().times(Math.pow(scales[(scales.length - 1) / 2], 2)),
        background,
        space.apply(epochs.centre()),
        Arrays.stream(contrasted(training.classes().size()))
            .mapToObj(measurement::response)
            .toList());
  }

  private record Measurement(
      Training training,
      RobustEpochs epochs,
      ChannelWhitening space,
      List<Matrix> components,
      double[] spectrum,
      BackgroundNoise.Whitening white) {
    Response response(int label) {
      double share = training.frequencies()[label];
      boolean flipped = share > COMMON;
      Matrix difference = space.apply(epochs.difference(label)).times(flipped ? -1 : 1);
      Matrix observed = white.whiten(difference);
      double noise = epochs.noise(label);
      Matrix courses = ResponseEvidence.courses(spectrum);
      double evidence = ResponseEvidence.ofAnyResponse(observed, noise, spectrum, space.patterns());

      // A latency that varies adds variance along the response's slope.
      Matrix clean =
          white.colour(
              ResponseEvidence.denoise(observed, noise, courses, space.patterns(), spectrum));
      Matrix slope =
          white
              .whiten(CosineBasis.delayed(clean, STEP).plus(-1, CosineBasis.delayed(clean, -STEP)))
              .times(1 / (2 * STEP));
      double steepness = slope.squaredNorm();
      double jitter = (Math.pow(varianceRatio(slope, label), flipped ? -1 : 1) - 1) / steepness;
      boolean isKnown = Double.isFinite(jitter);
      return new Response(
          CosineBasis.scaled(difference, spectrum, -0.25),
          observed,
          noise,
          flipped,
          flipped ? 1 - share : share,
          evidence,
          isKnown ? jitter : 0,
          isKnown ? steepness * steepness / noise : 0);
    }

    /** The variance of a class along a whitened direction, over that of the rest. */
    private double varianceRatio(Matrix direction, int label) {
      Matrix filter = white.whiten(direction);
      int[] labels = training.epochs().labels();
      double[] outputs = new double[labels.length];
      for (int f = 0; f < filter.rows(); f++) {
        Vectors.addScaled(1, components.get(f).times(filter.row(f)), outputs);
      }
      double[] squares = new double[2];
      for (int i = 0; i < labels.length; i++) {
        squares[labels[i] == label ? 1 : 0] += outputs[i] * outputs[i];
      }
      double size = epochs.sizes()[label];
      return squares[1] / size / (squares[0] / (epochs.size() - size));
    }
  }
}
