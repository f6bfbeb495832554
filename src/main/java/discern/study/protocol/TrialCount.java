package discern.study.protocol;

import discern.config.Type;

/** A number of trials, given as a count or, below 1, as a share of all. */
record TrialCount(double value) {
  static final Type<TrialCount> TYPE =
      Type.positive()
          .where("a count, or a share below 1", v -> v < 1 || v == Math.rint(v))
          .map(TrialCount::new);

  int of(int trials) {
    return (int) (value < 1 ? Math.round(value * trials) : value);
  }
}
