package discern.io;

import discern.config.Catalogue;
import discern.config.InputException;
import discern.config.Node;
import discern.config.Settings;
import discern.data.Epochs;
import discern.data.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The files that a study's data block names, read one subject at a time. */
public final class Recordings {
  private final Settings data;
  private final List<Settings> sets = new ArrayList<>();
  private final Location root;
  private @Nullable Map<String, List<Part>> bySubject;

  private record Part(FilePattern.Match match, Settings keys, boolean heldOut) {}

  /** Checks the block's keys; no file is touched yet. Relative paths start at {@code root}. */
  public Recordings(Node.Mapping block, Catalogue catalogue, Location root) {
    this.data = Settings.read(DataKeys.DECLARATION, block, catalogue);
    this.root = root;
    sets.add(data);
    Optional<Node.Mapping> test = data.get(DataKeys.TEST);
    if (test.isPresent()) {
      Node.Mapping merged = block;
      for (Node.Entry entry : test.get().entries()) {
        merged = merged.with(entry.key(), entry.value());
      }
      sets.add(Settings.read(DataKeys.DECLARATION, merged, catalogue));
    }
    for (Settings keys : sets) {
      FilePattern.validate(keys);
      DataKeys.filter(keys);
    }
  }

  /** The values that define the data. */
  public String definition() {
    return data.definition(DataKeys.SOURCE);
  }

  /** The subjects in natural order, or a refusal that says which files are missing. */
  public List<String> subjects() {
    return List.copyOf(parts().keySet());
  }

  private synchronized Map<String, List<Part>> parts() {
    if (bySubject == null) {
      Map<String, List<Part>> found = new TreeMap<>(NaturalOrder.INSTANCE);
      for (int set = 0; set < sets.size(); set++) {
        Settings keys = sets.get(set);
        List<FilePattern.Match> matches = FilePattern.find(root, keys.get(DataKeys.FILES));
        if (matches.isEmpty()) {
          throw keys.refuse(
              DataKeys.FILES,
              "no file matches '%s' in %s. %sPut the files there, or name their folder with --data."
                  .formatted(
                      keys.get(DataKeys.FILES),
                      root,
                      keys.get(DataKeys.SOURCE).map(s -> s.strip() + " ").orElse("")));
        }
        for (FilePattern.Match match : matches) {
          found
              .computeIfAbsent(match.subject(), s -> new ArrayList<>())
              .add(new Part(match, keys, set > 0));
        }
      }
      bySubject = found;
    }
    return bySubject;
  }

  /** A subject's epochs: its files in order, then those of the separate test set. */
  public Loaded load(String subject) {
    List<Part> parts = Objects.requireNonNull(parts().get(subject), subject);
    Map<String, String> hashes = new TreeMap<>();
    Map<String, Integer> dropped = new TreeMap<>();
    List<Preparation.Cut> cuts = new ArrayList<>();
    for (Part part : parts) {
      DataFile file = new DataFile(part.match().file(), part.match().path(), hashes);
      Contents contents = Format.of(file).read(file, part.keys());
      Preparation.Cut cut = new Preparation(file, part.keys(), dropped).apply(contents);
      if (!cuts.isEmpty() && !cut.epochs().layout().equals(cuts.get(0).epochs().layout())) {
        throw file.refuse(
            "its channels, sample rate or epoch length differ from those of "
                + parts.get(0).match().path()
                + ".");
      }
      cuts.add(cut);
    }
    ClassMap classes = classes(parts, cuts);
    List<Epochs> labelled = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      labelled.add(label(parts.get(i), cuts.get(i), classes, dropped));
    }
    return new Loaded(Epochs.concatenate(labelled), hashes, dropped);
  }

  private ClassMap classes(List<Part> parts, List<Preparation.Cut> cuts) {
    ClassMap found =
        ClassMap.sorted(cuts.stream().flatMap(cut -> cut.epochs().labels().stream()).toList());
    String files =
        parts.get(0).match().path() + (parts.size() > 1 ? " and its subject's other files" : "");
    String values = found.names().stream().limit(20).collect(Collectors.joining(", ", "[", "]"));
    ClassMap classes = data.get(DataKeys.CLASSES).orElse(found);
    if (classes.names().size() < 2) {
      throw new InputException(
          files + ": the labels are " + values + ", but two classes are needed.");
    }
    for (int k = 0; k < classes.names().size(); k++) {
      int wanted = k;
      List<String> labels =
          classes.classByLabel().keySet().stream()
              .filter(label -> classes.classOf(label) == wanted)
              .toList();
      if (labels.stream().noneMatch(found.classByLabel()::containsKey)) {
        throw new InputException(
            "%s: the labels are %s, but classes.%s asks for %s."
                .formatted(files, values, classes.names().get(k), String.join(" or ", labels)));
      }
    }
    return classes;
  }

  private static Epochs label(
      Part part, Preparation.Cut cut, ClassMap classes, Map<String, Integer> dropped) {
    Contents.Segmented cutEpochs = cut.epochs();
    int[] labels = cutEpochs.labels().stream().mapToInt(classes::classOf).toArray();
    Epochs all =
        new Epochs(
            cutEpochs.rows(),
            cutEpochs.layout(),
            labels,
            classes.names(),
            cutEpochs.covariates(),
            row ->
                new Origin(
                    row,
                    0,
                    part.match().subject(),
                    part.match().session(),
                    cut.spans().apply(row),
                    part.heldOut()));
    int[] kept = all.rowsWhere(row -> labels[row] >= 0);
    if (kept.length == labels.length) {
      return all;
    }
    dropped.merge("its label is in no class", labels.length - kept.length, Integer::sum);
    return all.select(kept);
  }
}
