package discern.study;

import discern.api.Internal;
import discern.config.Catalogue;
import discern.config.Node;
import discern.config.Spelling;
import discern.data.RandomKey;
import discern.io.DataKeys;
import discern.io.Loaded;
import discern.io.Location;
import discern.io.Recordings;
import java.util.List;
import java.util.Map;

/** Where a cell's epochs come from. */
@Internal
public sealed interface Source permits Simulation, Source.Recorded {
  /** The values that define the data. */
  String definition();

  List<String> subjects();

  /** Whether the epochs are drawn, and so depend on the seed. */
  default boolean isSimulated() {
    return false;
  }

  /** Whether splits are to respect what the rows are found to share. */
  default boolean detectsSharing() {
    return false;
  }

  /** A subject's epochs. Only simulated subjects use the key. */
  Loaded load(String subject, RandomKey key);

  static Source read(Node.Mapping block, Catalogue catalogue, Location root) {
    return read(block, catalogue, root, Map.of());
  }

  /** The source of a data block, with other defaults for some keys of recordings. */
  static Source read(
      Node.Mapping block, Catalogue catalogue, Location root, Map<String, String> defaults) {
    return read(block, catalogue, root, defaults, new Node.Mapping(List.of(), block.place()));
  }

  /** As above, within a study whose pipelines and analyses may name channels. */
  static Source read(
      Node.Mapping block,
      Catalogue catalogue,
      Location root,
      Map<String, String> defaults,
      Node.Mapping study) {
    if (block.get(Simulation.KEY).isPresent()) {
      return Simulation.read(block, catalogue);
    }
    if (block.get(DataKeys.FILES.name()).isEmpty()) {
      List<String> kinds = List.of(Simulation.KEY, DataKeys.FILES.name());
      for (Node.Entry entry : block.entries()) {
        if (Spelling.isNear(entry.key(), kinds)) {
          String advice = Spelling.suggest(entry.key(), kinds);
          throw entry.place().refuse("unknown key '" + entry.key() + "' for data. " + advice);
        }
      }
      throw block.place().refuse("data needs 'simulate' or 'files'.");
    }
    return new Recorded(new Recordings(block, catalogue, root, defaults, study));
  }

  /** Epochs in files. */
  record Recorded(Recordings recordings) implements Source {
    @Override
    public String definition() {
      return recordings.definition();
    }

    @Override
    public boolean detectsSharing() {
      return recordings.detectsSharing();
    }

    @Override
    public List<String> subjects() {
      return recordings.subjects();
    }

    @Override
    public Loaded load(String subject, RandomKey key) {
      return recordings.load(subject);
    }
  }
}
