package discern.simulate;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Limits;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Centred;
import discern.model.Training;
import discern.model.theory.Covariance;
import discern.model.theory.ErrorRates;
import discern.model.theory.TwoGaussians;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Variables under a covariate's influence: x = (y − ½)δ + a·z + ε, with z and ε standard normal.
 * The classifier sees z + ση. Each repetition draws its own δ and a.
 */
@AutoService(Plugin.class)
@Internal
public final class CovariateGenerator implements GeneratorPlugin {
  private static final Parameter<Integer> VARIABLES =
      Parameter.required("variables", Type.integer(1, Limits.FEATURES), "The number of features.");
  private static final Parameter<Double> SEPARATION =
      Parameter.withDefault(
          "separation", Type.nonNegative(), "1", "The SD of each variable's class difference δ.");
  private static final Parameter<Double> INFLUENCE =
      Parameter.withDefault(
          "influence",
          Type.nonNegative(),
          "1",
          "The SD of the covariate's weight a on each variable.");
  private static final Parameter<Double> NOISE =
      Parameter.withDefault(
          "covariate-noise",
          Type.nonNegative(),
          "0.1",
          "The SD σ of the error in the seen covariate.");

  private static final double[] PRIORS = {0.5, 0.5};
  private static final List<String> CLASSES = List.of("0", "1");
  private static final List<String> COVARIATES = List.of("z");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "covariate",
            "Two alternating Gaussian classes whose variables all depend on one covariate.",
            VARIABLES,
            SEPARATION,
            INFLUENCE,
            NOISE)
        .phrased(
            "two Gaussian classes in {variables} variable(s), each being x = (y − ½)δ + az + ε for the class y, a standard normal covariate z and standard normal noise ε; δ and a were drawn for each variable with the standard deviations {separation} and {influence}, and z was observed with noise of standard deviation {covariate-noise}");
  }

  @Override
  public Generator configure(Settings settings) {
    int variables = settings.get(VARIABLES);
    double separation = settings.get(SEPARATION);
    double influence = settings.get(INFLUENCE);
    double noise = settings.get(NOISE);
    return random -> {
      double[] delta = Draws.normal(1, variables, random).times(separation).data();
      double[] weights = Draws.normal(1, variables, random).times(influence).data();
      Matrix means = Matrix.zeros(2, variables + 1);
      Vectors.addScaled(-0.5, delta, 0, means.data(), 0, variables);
      Vectors.addScaled(0.5, delta, 0, means.data(), variables + 1, variables);
      return new Influenced(means, new CovariateNoise(weights, noise));
    };
  }

  private record Influenced(Matrix means, CovariateNoise noise) implements GaussianPopulation {

    @Override
    public Epochs draw(int size, UniformRandomProvider random) {
      int[] labels = Draws.labels(size, PRIORS);
      return epochs(rows(labels, random), labels);
    }

    private Matrix rows(int[] labels, UniformRandomProvider random) {
      ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
      double[][] centres = {means.row(0), means.row(1)};
      Matrix rows = Matrix.zeros(labels.length, means.cols());
      double[] row = new double[noise.sources()];
      for (int i = 0; i < labels.length; i++) {
        Draws.fill(row, normal);
        noise.colour(row);
        Vectors.addScaled(1, centres[labels[i]], row);
        System.arraycopy(row, 0, rows.data(), i * rows.cols(), rows.cols());
      }
      return rows;
    }

    @Override
    public Training training(int size, UniformRandomProvider random) {
      SufficientDraw shortcut = new SufficientDraw(means, noise);
      if (shortcut.suits(size)) {
        return shortcut.draw(size, this::epochs, random);
      }
      int[] labels = Draws.labels(size, PRIORS);
      Matrix rows = rows(labels, random);
      return Training.ofCentred(
          epochs(Matrix.zeros(0, rows.cols()), new int[0]),
          Centred.of(rows, labels, CLASSES.size()),
          () -> epochs(rows, labels));
    }

    private Epochs epochs(Matrix rows, int[] labels) {
      int p = rows.cols() - 1;
      return Epochs.of(rows.columns(0, p), Layout.flat(p), labels, CLASSES)
          .withCovariates(new Covariates(COVARIATES, rows.columns(p, p + 1)));
    }

    @Override
    public double[] priors() {
      return PRIORS;
    }

    /** Σ = (a, 1)(a, 1)ᵀ + diag(1, …, 1, σ²). */
    @Override
    public double[] covarianceTimes(int label, double[] v) {
      double[] influence = noise.influence();
      int p = influence.length;
      double along = Vectors.dot(influence, v) + v[p];
      double[] product = v.clone();
      Vectors.addScaled(along, influence, product);
      product[p] = along + noise.error() * noise.error() * v[p];
      return product;
    }

    /** Given the seen covariate, x has the covariance I + r·aaᵀ with r = σ² / (1 + σ²). */
    @Override
    public double bayesError() {
      double[] delta = Vectors.minus(means.row(1), means.row(0));
      double[] influence = noise.influence();
      double variance = noise.error() * noise.error();
      double r = variance / (1 + variance);
      double along = Vectors.dot(influence, delta);
      double squared =
          Vectors.dot(delta, delta)
              - r * along * along / (1 + r * Vectors.dot(influence, influence));
      return ErrorRates.bayes(squared, PRIORS);
    }

    /** Without the covariate, x has the covariance I + aaᵀ. */
    @Override
    public Optional<TwoGaussians> twoGaussians() {
      Matrix features = means.columns(0, means.cols() - 1);
      Matrix covariance = Matrix.ofRows(noise.influence()).scatter().plusDiagonal(1);
      return Optional.of(
          new TwoGaussians(
              Vectors.minus(features.row(1), features.row(0)), new Covariance.Dense(covariance)));
    }
  }
}
