package discern.model.internal.vep;

import discern.config.Interval;
import discern.config.Settings;
import discern.data.Layout;
import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.model.Transform;
import discern.model.internal.FilterBank;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * {@link AutoVep} for frequencies without training. Each epoch is whitened by its own noise, and a
 * class's score is the log-likelihood ratio of a response of any phase and pattern at its lines.
 * Filter-bank CCA's score is added, which rewards one pattern for all harmonics.
 */
record UnlearnedLines(Lines lines, Transform bank, FlickerRule bankCca) implements Detector {
  private static final double NOISE_HERTZ = 5;
  private static final double CCA_WEIGHT_PER_SECOND = 30;
  private static final int CCA_HARMONICS = 3;
  private static final int FILTER_ORDER = 4;

  /** The filters need more samples than these. */
  private static final int FILTER_PADDING = 3 * (2 * FILTER_ORDER + 1);

  static UnlearnedLines of(Lines lines, Layout layout, Settings settings) {
    Harmonics harmonics = new Harmonics(lines.harmonics().hertz(), CCA_HARMONICS);
    List<Interval> bands = FilterBankCca.bands(harmonics, layout);
    return new UnlearnedLines(
        lines,
        FilterBank.of(bands, FILTER_ORDER, layout, settings),
        new FlickerRule(
            Collections.nCopies(bands.size(), new Cca.Correlations(harmonics)), Optional.empty()));
  }

  @Override
  public Matrix scores(Signals epochs) {
    Layout raw = epochs.layout();
    Layout white = Whitening.layout(lines.cleaning().layout(raw), Lines.LAGS);
    Function<Matrix, List<Matrix>> coefficients = lines.coefficients(white);
    double[] hertz = lines.hertz();
    List<Matrix> cleaned = lines.cleaning().apply(epochs);
    Matrix ratios = Matrix.zeros(epochs.size(), lines.harmonics().distinct().length);
    for (int i = 0; i < epochs.size(); i++) {
      Matrix epoch = Whitening.fit(List.of(cleaned.get(i)), Lines.LAGS).apply(cleaned.get(i));
      NoiseSpectrum spectrum = new NoiseSpectrum(white, epoch.cols());
      spectrum.add(epoch);
      List<Matrix> noise = spectrum.at(hertz, NOISE_HERTZ, true);
      List<Matrix> own = coefficients.apply(epoch);
      for (int line = 0; line < hertz.length; line++) {
        double power =
            Cholesky.of(noise.get(line)).orElseThrow().whiten(own.get(line)).squaredNorm();
        double prior = Lines.prior(lines.order()[line], white);
        int f = lines.frequency()[line];
        ratios.set(
            i,
            f,
            ratios.get(i, f) + power * prior / (1 + prior) - epoch.cols() * Math.log1p(prior));
      }
    }
    Matrix scores = ratios.selectColumns(lines.harmonics().indices());
    return raw.length() <= FILTER_PADDING
        ? scores
        : scores.plus(
            CCA_WEIGHT_PER_SECOND * raw.length() / raw.sampleRate(),
            bankCca.matches(bank.apply(epochs.source().select(epochs.rows()))));
  }
}
