package discern.study.run;

import discern.data.Epochs;
import discern.data.internal.Caveat;
import discern.io.Loaded;
import discern.study.Cell;
import discern.study.StudyKeys;
import discern.study.internal.Defaults;
import discern.study.internal.audit.HiddenOverlapCheck;
import discern.study.internal.audit.SwappedFrequencyCheck;
import java.util.ArrayList;
import java.util.List;

/**
 * A subject's epochs after the checks for leaks, with the warnings that reading and checking them
 * gave.
 */
record AuditedEpochs(Loaded loaded, SubjectData.Own own) {
  /** The share of copied rows from which a test set is refused. */
  private static final double COPIED_TEST_SET = 0.5;

  /** Equal for cells that read a subject alike. */
  static List<Object> keyOf(Cell cell) {
    return List.of(
        cell.source().definition(),
        cell.source().isSimulated() ? cell.seed() : 0L,
        cell.protocol().keepsOrder(),
        cell.settings().get(Defaults.KEY));
  }

  static AuditedEpochs read(Cell cell, String subject) {
    Loaded read = cell.source().load(subject, cell.key());
    Epochs epochs = read.epochs();
    List<Caveat> caveats = new ArrayList<>(read.caveats());
    long[] sketch = {};
    if (!cell.source().isSimulated()) {
      ContinuousLabelCheck.refuseRegression(cell, subject, epochs);
      HiddenOverlapCheck overlaps = new HiddenOverlapCheck(read, cell.source().detectsSharing());
      if (cell.source().detectsSharing() && overlaps.copiedTestShare() >= COPIED_TEST_SET) {
        throw cell.settings()
            .get(StudyKeys.DATA)
            .get("test")
            .orElseThrow()
            .place()
            .refuse(
                "%s %% of the test epochs of subject %s are exact copies of its training epochs, so they would test nothing. Name other files or another signal under test."
                    .formatted(Math.round(100 * overlaps.copiedTestShare()), subject));
      }
      epochs = overlaps.epochs();
      sketch = overlaps.sketch();
      caveats.addAll(overlaps.caveats());
      SwappedFrequencyCheck.of(epochs).ifPresent(caveats::add);
    }
    Epochs marked = epochs;
    if (cell.protocol().keepsOrder()) {
      epochs = HiddenOverlapCheck.with(marked, row -> marked.origin(row).asSerial());
    }
    return new AuditedEpochs(
        new Loaded(epochs, read.hashes(), read.dropped()),
        new SubjectData.Own(
            read.dropped(),
            caveats,
            sketch,
            read.newDefault(),
            read.selections(),
            read.inputs(),
            read.acquisitions()));
  }

  long bytes() {
    return (long) loaded.epochs().features().data().length * Double.BYTES;
  }
}
