package discern.spark;

import discern.results.state.Fingerprint;
import discern.results.state.Ledger;
import discern.study.run.Survey;
import java.io.Serializable;
import java.util.List;

/**
 * Consecutive repetitions of some pipelines at one cell, subject and size.
 *
 * @param files the fingerprint of the subject's files; empty if it has none
 * @param to excluded
 * @param cost the estimated seconds per repetition
 */
record RepetitionBlock(
    int cell,
    String subject,
    String files,
    List<String> classes,
    int size,
    List<String> pipelines,
    int from,
    int to,
    double cost)
    implements Serializable {

  /** The rows that are missing at one size. */
  static RepetitionBlock of(Survey survey, String files, int size, Ledger.Gap gap) {
    return new RepetitionBlock(
        survey.cell(),
        survey.subject(),
        files,
        survey.classes(),
        size,
        gap.pipelines(),
        gap.from(),
        gap.to(),
        gap.pipelines().size() * secondsPerFit(size, survey.layout().features()));
  }

  /** A fit's overhead, its passes over the rows, its scatter and its factorizations. */
  private static double secondsPerFit(double rows, double features) {
    double rank = Math.min(rows, features);
    return 1e-5 + 3e-9 * rows * features + 1e-11 * rank * (rows * features + 4 * rank * rank);
  }

  RepetitionBlock between(int newFrom, int newTo) {
    return new RepetitionBlock(
        cell, subject, files, classes, size, pipelines, newFrom, newTo, cost);
  }

  double totalCost() {
    return cost * (to - from);
  }

  long fits() {
    return (long) pipelines.size() * (to - from);
  }

  static RepetitionBlock of(Survey survey, int size, Ledger.Gap gap) {
    return of(survey, filesOf(survey), size, gap);
  }

  static String filesOf(Survey survey) {
    return survey.hashes().isEmpty() ? "" : Fingerprint.of(survey.hashes());
  }
}
