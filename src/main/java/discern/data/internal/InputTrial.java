package discern.data.internal;

/**
 * Where an epoch is found in what the user gave.
 *
 * @param index its trial's place from 0 among the subject's trials, before any was dropped
 * @param file its path from the data folder; empty for data that were simulated or in memory
 * @param onset in seconds from the start of its recording; NaN if that is not known
 */
public record InputTrial(int index, String file, double onset) {
  /** A simulated trial. */
  public static InputTrial numbered(int index) {
    return new InputTrial(index, "", Double.NaN);
  }

  /** This trial, counted after those of earlier files. */
  public InputTrial after(int earlier) {
    return new InputTrial(earlier + index, file, onset);
  }
}
