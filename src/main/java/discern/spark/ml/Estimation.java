package discern.spark.ml;

import discern.model.gaussian.ClassCovariances;
import discern.model.gaussian.CovarianceForm;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** Turns Spark's parameters into the settings of the classifiers. */
final class Estimation {
  private Estimation() {}

  static CovarianceForm form(HasCovariance<?> estimator) {
    return CovarianceForm.valueOf(estimator.getCovariance().toUpperCase(Locale.ROOT));
  }

  static <E extends HasCovariance<?> & HasShrinkage<?>> ClassCovariances classCovariances(
      E estimator, DataFrameSums tally) {
    double gamma = estimator.getShrinkage();
    return gamma == HasShrinkage.AUTO
        ? new ClassCovariances(form(estimator), OptionalDouble.empty(), tally.ledoitWolfPerClass())
        : new ClassCovariances(form(estimator), OptionalDouble.of(gamma), List.of());
  }
}
