package discern.results.replay;

import discern.data.Epochs;
import discern.io.Location;
import discern.io.NpzWriter;
import discern.study.run.Trial;
import java.util.stream.IntStream;

/** Writes the data and weights of a replayed fit for NumPy. */
public final class Export {
  private Export() {}

  public static void write(Replay replay, Diagnosis diagnosis, Location file) {
    Trial trial = replay.trial();
    Epochs training = trial.training(replay.pipeline()).epochs();
    try (NpzWriter npz = new NpzWriter(file)) {
      add(npz, training, "");
      if (diagnosis.rule().flatMap(trial::exactly).isEmpty()) {
        add(npz, trial.test(replay.pipeline(), 0), "_test");
      }
      diagnosis
          .rule()
          .ifPresent(
              rule -> {
                npz.add("weights", rule.weights());
                npz.add("offsets", rule.offsets());
              });
    }
  }

  private static void add(NpzWriter npz, Epochs rows, String suffix) {
    npz.add("X" + suffix, rows.features());
    npz.add("y" + suffix, rows.labels());
    if (!rows.covariates().names().isEmpty()) {
      npz.add("Z" + suffix, rows.covariates().values());
    }
    npz.add(
        "epoch" + suffix,
        IntStream.range(0, rows.size()).map(row -> rows.origin(row).trial()).toArray());
  }
}
