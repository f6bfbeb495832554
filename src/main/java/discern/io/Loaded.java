package discern.io;

import discern.api.Internal;
import discern.data.Epochs;
import discern.data.internal.Acquisition;
import discern.data.internal.Caveat;
import discern.data.internal.InputTrial;
import discern.data.internal.SpellerSelections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A subject's epochs, with what a run records about them.
 *
 * @param hashes the SHA-256 of each file read, by its path from the data folder
 * @param dropped the number of epochs left out, by reason
 * @param prints for each epoch, a hash of each of its samples as stored, or of the first few in a
 *     recording; empty unless preparation has changed them all
 * @param newDefault whether a default that release 0.1.0 did not have has changed these epochs
 * @param selections those of a speller, if the data are one's
 * @param inputs where each epoch is in the files; empty for epochs that were not read from any
 * @param acquisitions each form that the files had
 */
@Internal
public record Loaded(
    Epochs epochs,
    Map<String, String> hashes,
    Map<String, Integer> dropped,
    List<Caveat> caveats,
    List<long[]> prints,
    boolean newDefault,
    Optional<SpellerSelections> selections,
    List<InputTrial> inputs,
    List<Acquisition> acquisitions) {
  public Loaded(
      Epochs epochs,
      Map<String, String> hashes,
      Map<String, Integer> dropped,
      List<Caveat> caveats,
      List<long[]> prints,
      boolean newDefault,
      Optional<SpellerSelections> selections) {
    this(epochs, hashes, dropped, caveats, prints, newDefault, selections, List.of(), List.of());
  }

  public Loaded(
      Epochs epochs,
      Map<String, String> hashes,
      Map<String, Integer> dropped,
      List<Caveat> caveats) {
    this(
        epochs,
        hashes,
        dropped,
        caveats,
        List.of(),
        caveats.stream().anyMatch(Caveat::newDefault),
        Optional.empty());
  }

  public Loaded(Epochs epochs, Map<String, String> hashes, Map<String, Integer> dropped) {
    this(epochs, hashes, dropped, List.of());
  }
}
