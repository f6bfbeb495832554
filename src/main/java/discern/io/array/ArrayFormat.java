package discern.io.array;

import discern.api.Internal;
import discern.config.Settings;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Format;
import discern.io.Proposal;
import java.util.List;
import java.util.Optional;

/** A format of named arrays, of which the study says what each is. */
@Internal
public abstract class ArrayFormat implements Format {
  private final int firstIndex;

  /** {@code firstIndex} is what the format's users count samples from. */
  ArrayFormat(int firstIndex) {
    this.firstIndex = firstIndex;
  }

  /** The file's variables as one struct. */
  public abstract Variable open(DataFile file);

  @Override
  public final Contents read(DataFile file, Settings data) {
    return runs(file, data).get(0).contents();
  }

  @Override
  public final List<Contents.Run> runs(DataFile file, Settings data) {
    Variables variables = new Variables(file, open(file));
    String signal =
        data.get(DataKeys.SIGNAL)
            .or(() -> evidentSignal(variables))
            .orElseGet(() -> DataKeys.needed(data, DataKeys.SIGNAL, file));
    return ArrayRun.all(variables, data, signal).stream()
        .map(run -> new Contents.Run(run.name(), new ArrayContents(run, data, firstIndex).read()))
        .toList();
  }

  private static Optional<String> evidentSignal(Variables variables) {
    Variable root = variables.root();
    List<String> candidates =
        root.names().size() == 1
            ? root.names()
            : root.names().stream().filter(name -> FieldTrip.isOne(variables.get(name))).toList();
    return candidates.size() == 1 ? Optional.of(candidates.get(0)) : Optional.empty();
  }

  @Override
  public final void propose(DataFile file, Proposal proposal) {
    ArrayGuess.propose(new Variables(file, open(file)), proposal, firstIndex);
  }

  @Override
  public final List<String> labels(DataFile file, Settings data) {
    Variable root = open(file);
    boolean evident = root.names().size() == 1 && !data.has(DataKeys.LABEL);
    return new Variables(file, root)
        .vector(evident ? root.names().get(0) : DataKeys.needed(data, DataKeys.LABEL, file));
  }
}
