package discern.model.internal.vep;

import discern.data.Layout;
import discern.data.internal.Stimuli;
import discern.linalg.Matrix;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * The events of each class's code that evoke a response: the brightness rises, it falls, and the
 * stimulus begins. A response to the code is the sum of the responses to these.
 */
record CodeEvents(Stimuli.Codes codes) {
  static final int KINDS = 3;

  /** An event this close to a sample, in samples, is on it. */
  private static final double SLACK = 1e-6;

  /**
   * A row for each sample of an epoch. For each kind of event in turn, the columns tell of one that
   * lies 0, 1, ... {@code lags} − 1 samples back.
   */
  Matrix design(int label, Layout layout, int lags) {
    Matrix events = events(label, layout, lags - 1);
    Matrix design = Matrix.zeros(layout.length(), KINDS * lags);
    for (int kind = 0; kind < KINDS; kind++) {
      for (int at = 0; at < events.cols(); at++) {
        double height = events.get(kind, at);
        int first = at - lags + 1;
        for (int t = Math.max(0, first); height != 0 && t <= at && t < layout.length(); t++) {
          design.set(t, kind * lags + t - first, height);
        }
      }
    }
    return design;
  }

  /**
   * A row for each kind, from some samples before the epoch to its end. An event between two
   * samples is shared between them. The code's whole range is a height of 1, and it starts from
   * darkness.
   */
  private Matrix events(int label, Layout layout, int before) {
    Matrix events = Matrix.zeros(KINDS, before + layout.length());
    DoubleSummaryStatistics range = Arrays.stream(codes.values().data()).summaryStatistics();
    double[] code = codes.values().row(label);
    double origin = before - layout.start() * layout.sampleRate();
    double step = layout.sampleRate() / codes.rate();
    add(events, 2, origin, 1);
    for (long i = Math.max(0, (long) (-origin / step) - 1);
        origin + i * step < events.cols();
        i++) {
      double last = i == 0 ? range.getMin() : code[(int) ((i - 1) % code.length)];
      double change = (code[(int) (i % code.length)] - last) / (range.getMax() - range.getMin());
      add(events, change > 0 ? 0 : 1, origin + i * step, Math.abs(change));
    }
    return events;
  }

  private static void add(Matrix events, int kind, double position, double height) {
    double first = Math.floor(position + SLACK);
    double later = position - first < SLACK ? 0 : position - first;
    for (int next = 0; next < 2; next++) {
      double at = first + next;
      if (at >= 0 && at < events.cols()) {
        double share = next == 0 ? 1 - later : later;
        events.set(kind, (int) at, events.get(kind, (int) at) + share * height);
      }
    }
  }
}
