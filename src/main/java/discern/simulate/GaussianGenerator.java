package discern.simulate;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Limits;
import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.gaussian.Priors;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Gaussian classes, named from 0, each with its own mean, covariance and prior. */
@AutoService(Plugin.class)
@Internal
public final class GaussianGenerator implements GeneratorPlugin {
  private static final int MOST_CLASSES = 1000;
  private static final int MOST_CORRELATED = 4096;

  private static final Type<Matrix> MATRIX =
      Type.number()
          .list()
          .list()
          .where(
              "a list of equally long lists of numbers",
              rows -> rows.stream().allMatch(row -> row.size() == rows.get(0).size()))
          .map(rows -> Matrix.of(rows.size(), rows.get(0).size(), (i, j) -> rows.get(i).get(j)));

  private static final Parameter<Optional<Integer>> VARIABLES =
      Parameter.optional(
          "variables",
          Type.integer(1, Limits.FEATURES),
          "The number of features. Default: as many as `means` or `covariances` have, or else 2.");
  private static final Parameter<Optional<Integer>> CLASSES =
      Parameter.optional(
          "classes",
          Type.integer(2, MOST_CLASSES),
          "The number of classes. Default: as many as the other keys list, or else 2.");
  private static final Parameter<Double> DISTANCE =
      Parameter.withDefault(
          "distance",
          Type.nonNegative(),
          "3",
          "The Euclidean distance from one class's mean to the next. The means lie on a line along"
              + " which all features rise alike.");
  private static final Parameter<Optional<Matrix>> MEANS =
      Parameter.optional("means", MATRIX, "Each class's mean, in place of `distance`.");
  private static final Parameter<List<Double>> VARIANCES =
      Parameter.withDefault(
          "variances",
          Type.positive().list(),
          "1",
          "Each class's variance, which all its features have, or one for all classes.");
  private static final Parameter<List<Double>> CORRELATIONS =
      Parameter.withDefault(
          "correlations",
          Type.number().where("a number above -1 and below 1", r -> Math.abs(r) < 1).list(),
          "0",
          "Each class's r, or one for all: features i and j have the correlation r^|i − j|.");
  private static final Parameter<Optional<List<Matrix>>> COVARIANCES =
      Parameter.optional(
          "covariances",
          MATRIX.list().described("a list of matrices, such as [[[1, 0], [0, 4]]]"),
          "Each class's covariance matrix, or one for all, in place of `variances` and"
              + " `correlations`.");
  private static final Parameter<Optional<List<Double>>> PRIORS =
      Parameter.optional(
          "priors",
          Priors.TYPE,
          "Each class's share of every drawn set, to rounding. Default: equal shares.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "gaussian",
            "Gaussian classes named 0, 1, …, each with its own mean, covariance and prior.",
            VARIABLES,
            CLASSES,
            DISTANCE,
            MEANS,
            VARIANCES,
            CORRELATIONS,
            COVARIANCES,
            PRIORS)
        .phrased(
            "Gaussian classes{classes|}{variables| in {variables} dimension(s)} with {means|unset:means on a line, {distance} apart|the means {means}}, {covariances|unset:class variances of {variances}{correlations|0: and independent features| and the correlation r^∣i − j∣ between features i and j, where r = {correlations}}|the covariance matrices {covariances}}{priors|unset:, in equal shares|, in the shares {priors}}");
  }

  @Override
  public Generator configure(Settings settings) {
    refuseBoth(settings, MEANS, DISTANCE);
    refuseBoth(settings, COVARIANCES, VARIANCES);
    refuseBoth(settings, COVARIANCES, CORRELATIONS);
    int classes = classes(settings);
    int variables =
        settings
            .get(VARIABLES)
            .or(() -> settings.get(MEANS).map(Matrix::cols))
            .or(() -> settings.get(COVARIANCES).map(all -> all.get(0).rows()))
            .orElse(2);
    Population population =
        new GaussianClasses(
            means(settings, classes, variables),
            priors(settings, classes),
            array(perClass(settings, VARIANCES, settings.get(VARIANCES), classes)),
            shapes(settings, classes, variables));
    return random -> population;
  }

  private static void refuseBoth(Settings settings, Parameter<?> one, Parameter<?> other) {
    if (settings.has(one) && settings.has(other)) {
      throw settings.refuse(
          other, "give '%s' or '%s', but not both.".formatted(one.name(), other.name()));
    }
  }

  private static int classes(Settings settings) {
    int longest =
        Stream.of(
                settings.get(MEANS).map(Matrix::rows).orElse(2),
                settings.get(PRIORS).map(List::size).orElse(2),
                settings.get(COVARIANCES).map(List::size).orElse(2),
                settings.get(VARIANCES).size(),
                settings.get(CORRELATIONS).size())
            .reduce(2, Math::max);
    return settings.get(CLASSES).orElse(longest);
  }

  private static Matrix means(Settings settings, int classes, int variables) {
    Limits.requireRoom(classes, variables, why -> settings.refuse(VARIABLES, why));
    double step = settings.get(DISTANCE) / Math.sqrt(variables);
    Matrix means =
        settings.get(MEANS).orElseGet(() -> Matrix.of(classes, variables, (k, j) -> k * step));
    if (means.rows() != classes || means.cols() != variables) {
      throw settings.refuse(
          MEANS,
          "'means' must have %s lists of %s numbers, one list per class, but has %s of %s."
              .formatted(classes, variables, means.rows(), means.cols()));
    }
    return means;
  }

  private static double[] priors(Settings settings, int classes) {
    double[] given = array(settings.get(PRIORS).orElse(Collections.nCopies(classes, 1.0)));
    if (given.length != classes) {
      throw settings.refuse(
          PRIORS, "%s priors are given for %s classes.".formatted(given.length, classes));
    }
    double sum = Vectors.sum(given);
    return Arrays.stream(given).map(prior -> prior / sum).toArray();
  }

  /** A matrix per class, or none if all are the identity. */
  private static List<Matrix> shapes(Settings settings, int classes, int variables) {
    if (settings.has(COVARIANCES)) {
      List<Matrix> given = settings.get(COVARIANCES).orElseThrow();
      for (int k = 0; k < given.size(); k++) {
        requireCovariance(settings, given.get(k), k + 1, variables);
      }
      return perClass(settings, COVARIANCES, given, classes);
    }
    List<Double> correlations =
        perClass(settings, CORRELATIONS, settings.get(CORRELATIONS), classes);
    if (correlations.stream().allMatch(r -> r == 0)) {
      return List.of();
    }
    if (variables > MOST_CORRELATED) {
      throw settings.refuse(
          CORRELATIONS,
          "at most %s variables can be correlated; separable-erp takes more."
              .formatted(MOST_CORRELATED));
    }
    return correlations.stream().map(r -> SeparablePopulation.powers(variables, r)).toList();
  }

  private static void requireCovariance(Settings settings, Matrix matrix, int number, int size) {
    String fault;
    if (matrix.rows() != size || matrix.cols() != size) {
      fault = "must be %s × %s, but is %s × %s".formatted(size, size, matrix.rows(), matrix.cols());
    } else if (matrix.plus(-1, matrix.transpose()).squaredNorm() > 0) {
      fault = "is not symmetric";
    } else if (Cholesky.of(matrix).isEmpty()) {
      fault = "is not positive definite";
    } else {
      return;
    }
    throw settings.refuse(COVARIANCES, "matrix " + number + " of 'covariances' " + fault + ".");
  }

  private static <T> List<T> perClass(
      Settings settings, Parameter<?> key, List<T> values, int classes) {
    if (values.size() != 1 && values.size() != classes) {
      throw settings.refuse(
          key,
          "'%s' must have one entry, or one for each of the %s classes, but has %s."
              .formatted(key.name(), classes, values.size()));
    }
    return values.size() == 1 ? Collections.nCopies(classes, values.get(0)) : values;
  }

  private static double[] array(List<Double> values) {
    return values.stream().mapToDouble(value -> value).toArray();
  }
}
