package discern.cli;

import discern.spark.Progress;
import java.io.PrintWriter;
import java.util.Locale;

/** Shows a run's progress: redrawn in place on a terminal, a line now and then in a log. */
final class ProgressBar implements Progress, AutoCloseable {
  private static final int WIDTH = 24;

  private final PrintWriter out;
  private final boolean terminal;
  private final long start = System.nanoTime();
  private double lastDrawn = Double.NEGATIVE_INFINITY;
  private double lastShare;
  private double expectedEnd = Double.NaN;
  private long lastFits = -1;

  ProgressBar(PrintWriter out, boolean terminal) {
    this.out = out;
    this.terminal = terminal;
  }

  @Override
  public void update(double share, long finishedFits, long plannedFits) {
    double seconds = (System.nanoTime() - start) / 1e9;
    if (share > 0 && share != lastShare) {
      lastShare = share;
      expectedEnd = seconds / share;
    }
    boolean justEnded = finishedFits == plannedFits && finishedFits != lastFits;
    if (seconds - lastDrawn < (terminal || EngineServer.isServing() ? 0.2 : 10) && !justEnded) {
      return;
    }
    lastDrawn = seconds;
    lastFits = finishedFits;
    int filled = (int) Math.min(WIDTH, Math.round(share * WIDTH));
    long left = Math.round(Math.max(0, expectedEnd - seconds));
    out.printf(
        Locale.ROOT,
        terminal
            ? "\r[%s%s] %3.0f%%  %,d of %,d fits  %s left  "
            : "[%s%s] %3.0f%%  %,d of %,d fits  %s left%n",
        "#".repeat(filled),
        "-".repeat(WIDTH - filled),
        100 * share,
        finishedFits,
        plannedFits,
        Double.isNaN(expectedEnd)
            ? "-:--:--"
            : String.format(Locale.ROOT, "%d:%02d:%02d", left / 3600, left / 60 % 60, left % 60));
  }

  @Override
  public void close() {
    if (terminal && lastFits >= 0) {
      out.println();
    }
  }
}
