package discern.spark;

import discern.results.state.Fingerprint;
import discern.results.state.Ledger;
import discern.study.run.Survey;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * Consecutive repetitions of some pipelines at one cell, subject and size.
 *
 * @param files the fingerprint of the subject's files; empty if it has none
 * @param to excluded
 * @param cost the estimated seconds per repetition
 * @param sharing further cells that get the same rows from the same fits; see {@link SharedFits}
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
    double cost,
    List<Integer> sharing)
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
        gap.pipelines().size() * secondsPerFit(size, survey.layout().features()),
        List.of());
  }

  /** A fit's overhead, its passes over the rows, its scatter and its factorizations. */
  private static double secondsPerFit(double rows, double features) {
    double rank = Math.min(rows, features);
    return 1e-5 + 3e-9 * rows * features + 1e-11 * rank * (rows * features + 4 * rank * rank);
  }

  RepetitionBlock between(int newFrom, int newTo) {
    return new RepetitionBlock(
        cell, subject, files, classes, size, pipelines, newFrom, newTo, cost, sharing);
  }

  /** This block with the cell of another that is like it. */
  RepetitionBlock with(RepetitionBlock other) {
    List<Integer> more = Stream.concat(sharing.stream(), Stream.of(other.cell)).toList();
    return new RepetitionBlock(
        cell, subject, files, classes, size, pipelines, from, to, cost + other.cost, more);
  }

  List<Integer> cells() {
    return Stream.concat(Stream.of(cell), sharing.stream()).toList();
  }

  double totalCost() {
    return cost * (to - from);
  }

  long fits() {
    return (long) pipelines.size() * (1 + sharing.size()) * (to - from);
  }

  static RepetitionBlock of(Survey survey, int size, Ledger.Gap gap) {
    return of(survey, filesOf(survey), size, gap);
  }

  static String filesOf(Survey survey) {
    return survey.hashes().isEmpty() ? "" : Fingerprint.of(survey.hashes());
  }
}
