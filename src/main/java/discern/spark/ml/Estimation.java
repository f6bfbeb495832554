package discern.spark.ml;

import discern.model.gaussian.ClassCovariances;
import discern.model.gaussian.CovarianceForm;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** Turns the parameters of a Spark estimator into the settings of discern's classifiers. */
final class Estimation {
  private Estimation() {}

  static CovarianceForm form(HasCovariance<?> estimator) {
    return CovarianceForm.valueOf(estimator.getCovariance().toUpperCase(Locale.ROOT));
  }

  static <E extends HasCovariance<?> & HasShrinkage<?>> ClassCovariances classCovariances(
      E estimator, DataFrameSums sums) {
    double gamma = estimator.getShrinkage();
    return gamma == HasShrinkage.AUTO
        ? new ClassCovariances(form(estimator), OptionalDouble.empty(), sums.ledoitWolfPerClass())
        : new ClassCovariances(form(estimator), OptionalDouble.of(gamma), List.of());
  }
}
