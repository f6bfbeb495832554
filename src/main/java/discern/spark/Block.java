package discern.spark;

import discern.study.run.Survey;
import java.io.Serializable;
import java.util.List;

/**
 * Consecutive repetitions of some pipelines at one cell, subject and size.
 *
 * @param to excluded
 * @param cost the estimated seconds per repetition
 */
record Block(
    int cell,
    String subject,
    List<String> classes,
    int size,
    List<String> pipelines,
    int from,
    int to,
    double cost)
    implements Serializable {

  /** All repetitions at one size. */
  static Block of(Survey survey, int size, List<String> pipelines) {
    return new Block(
        survey.cell(),
        survey.subject(),
        survey.classes(),
        size,
        pipelines,
        0,
        survey.design().repetitions(),
        pipelines.size() * secondsPerFit(size, survey.layout().features()));
  }

  /** A fit's overhead, its passes over the rows, its scatter and its factorizations. */
  private static double secondsPerFit(double rows, double features) {
    double rank = Math.min(rows, features);
    return 1e-5 + 3e-9 * rows * features + 1e-11 * rank * (rows * features + 4 * rank * rank);
  }

  Block between(int newFrom, int newTo) {
    return new Block(cell, subject, classes, size, pipelines, newFrom, newTo, cost);
  }

  double totalCost() {
    return cost * (to - from);
  }

  long fits() {
    return (long) pipelines.size() * (to - from);
  }
}
