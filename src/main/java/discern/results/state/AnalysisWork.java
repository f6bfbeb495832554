package discern.results.state;

import discern.api.Internal;
import discern.io.Location;
import discern.results.AnalysisPart;
import discern.results.ResultFolder;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The saved outputs of a study's analysis tasks, in {@code _state/analyses}. Each is named by a
 * fingerprint of all its inputs, so any later run with the same inputs can reuse it.
 */
@Internal
public record AnalysisWork(ResultFolder folder) implements Serializable {
  private static final String RECEIPT = ".json";

  /** One piece's file of one table. */
  @Internal
  public record Output(String table, Location file, String checksum) implements Serializable {}

  private Location home() {
    return folder.state("analyses");
  }

  /** A piece's files: those that are there and whole, or else those that {@code work} stages. */
  public List<Output> piece(String name, Supplier<List<AnalysisPart.File>> work) {
    Location file = home().child(name + RECEIPT);
    Function<String, Location> fileOf = table -> home().child(name + "." + table + ".parquet");
    Receipt receipt =
        Receipt.readIfMatching(file, fileOf)
            .orElseGet(
                () -> {
                  List<AnalysisPart.File> staged = work.get();
                  staged.forEach(own -> own.in(folder).moveTo(fileOf.apply(own.table())));
                  Receipt made =
                      Receipt.current()
                          .covering(staged.stream().map(AnalysisPart.File::table).toList(), fileOf);
                  made.write(file);
                  return made;
                });
    return receipt.checksums().entrySet().stream()
        .map(own -> new Output(own.getKey(), fileOf.apply(own.getKey()), own.getValue()))
        .toList();
  }

  /** The names of the pieces that have been finished. */
  public List<String> pieces() {
    return home().lengths().keySet().stream()
        .filter(name -> name.endsWith(RECEIPT))
        .map(AnalysisWork::pieceOf)
        .toList();
  }

  /** Removes all other pieces. */
  public void retain(Set<String> pieces) {
    home().list().stream()
        .filter(file -> !pieces.contains(pieceOf(file.name())))
        .forEach(Location::delete);
  }

  private static String pieceOf(String fileName) {
    return fileName.split("\\.", 2)[0];
  }
}
