package discern.io;

import discern.api.Internal;
import discern.config.Catalogue;
import discern.config.InputException;
import discern.config.Node;
import discern.config.Settings;
import discern.config.Spelling;
import discern.data.internal.Memo;
import discern.io.internal.Names;
import discern.io.internal.channels.RequestedChannels;
import discern.io.internal.cutting.FileEpochs;
import discern.io.internal.cutting.LabelInventory;
import discern.io.internal.cutting.SubjectEpochs;
import discern.io.internal.events.SlidingWindows;
import discern.io.internal.files.Bids;
import discern.io.internal.files.FilePattern;
import discern.io.internal.files.SubjectFile;
import discern.io.internal.files.TestSet;
import discern.io.internal.keys.AmbiguityKeys;
import discern.io.internal.keys.ClassMap;
import discern.io.internal.keys.Covariate;
import discern.io.internal.keys.FieldKeys;
import discern.io.internal.keys.Rejection;
import discern.io.internal.keys.SpellerKeys;
import discern.io.internal.keys.StimulusKeys;
import discern.io.internal.keys.TargetKeys;
import discern.io.internal.keys.TriggerKeys;
import discern.signal.internal.FilterChain;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the files that a study's data block names, one subject at a time. */
@Internal
public final class Recordings {

  private final String definition;
  private final Settings data;
  private final List<Settings> sets = new ArrayList<>();
  private final Location root;
  private final RequestedChannels requested;

  /** The classes of the whole data set, where a subject need not have them all. */
  private final LabelInventory inventory = new LabelInventory();

  /** Files that hold several subjects, so that each is parsed once while memory lasts. */
  private final Memo<FileEpochs> shared = new Memo<>();

  private @Nullable Map<String, List<SubjectFile>> bySubject;

  /** Checks the block's keys; no file is touched yet. Relative paths start at {@code root}. */
  public Recordings(Node.Mapping block, Catalogue catalogue, Location root) {
    this(block, catalogue, root, Map.of());
  }

  /** As above, with other defaults for some keys. They do not enter the {@link #definition}. */
  public Recordings(
      Node.Mapping written, Catalogue catalogue, Location root, Map<String, String> defaults) {
    this(written, catalogue, root, defaults, new Node.Mapping(List.of(), written.place()));
  }

  /** As above, within a study whose pipelines and analyses may name channels that are not EEG. */
  public Recordings(
      Node.Mapping written,
      Catalogue catalogue,
      Location root,
      Map<String, String> defaults,
      Node.Mapping study) {
    this.requested = RequestedChannels.of(study);
    Node.Mapping block = written.withDefaults(defaults);
    this.definition =
        Settings.read(DataKeys.DECLARATION, written, catalogue)
            .definition(DataKeys.SOURCE, DataKeys.SUBJECTS);
    this.data = Settings.read(DataKeys.DECLARATION, block, catalogue);
    this.root = root;
    sets.add(data);
    Optional<Node.Mapping> test = data.get(DataKeys.TEST);
    if (test.isPresent()) {
      Node.Mapping merged = block;
      for (Node.Entry entry : test.get().entries()) {
        merged =
            merged.with(
                entry.key(),
                entry.key().equals(SpellerKeys.SPELLER.name())
                    ? SpellerKeys.ofTestSet(data, entry.value())
                    : entry.value());
      }
      sets.add(Settings.read(DataKeys.DECLARATION, merged, catalogue));
    }
    for (Settings keys : sets) {
      FilePattern.validate(keys);
      keys.get(DataKeys.FILTER).ifPresent(filter -> FilterChain.read(filter, catalogue));
      TriggerKeys.of(keys);
      SlidingWindows.of(keys);
      Covariate.all(keys);
      Rejection.of(keys);
      TargetKeys.of(keys);
      SpellerKeys.of(keys);
      StimulusKeys.of(keys);
    }
  }

  /** The values that define the data. */
  public String definition() {
    return definition;
  }

  /** What the block says of a speller. */
  public Optional<SpellerKeys> speller() {
    return SpellerKeys.of(data);
  }

  /** Whether splits are to respect what the rows are found to share. */
  public boolean detectsSharing() {
    return data.get(DataKeys.SHARED) == DataKeys.Shared.DETECTED;
  }

  /** The subjects in natural order, or a refusal that says which files are missing. */
  public List<String> subjects() {
    return List.copyOf(parts().keySet());
  }

  private synchronized Map<String, List<SubjectFile>> parts() {
    if (bySubject == null) {
      Map<String, List<SubjectFile>> found = new TreeMap<>(NaturalOrder.INSTANCE);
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
        for (FilePattern.Match match : Bids.ofTask(matches, keys)) {
          SubjectFile part = new SubjectFile(match, keys, set > 0);
          subjectsOf(part)
              .forEach(subject -> found.computeIfAbsent(subject, s -> new ArrayList<>()).add(part));
        }
      }
      if (found.isEmpty()) {
        inventory.classes(data, data.get(DataKeys.FILES), "");
        throw data.refuse(
            DataKeys.FILES,
            "no epoch of these files has both a class and a subject. See data.classes and data.subject.");
      }
      List<List<String>> similar = Names.similar(found.keySet());
      Map<String, List<SubjectFile>> all = Map.copyOf(found);
      keepChosen(found);
      for (List<String> pair : similar) {
        requireToldApart(pair, found.keySet(), all);
      }
      data.get(DataKeys.TEST)
          .ifPresent(test -> found.forEach(new TestSet(data, test)::requireSeparate));
      bySubject = found;
    }
    return bySubject;
  }

  /**
   * The subjects that have epochs in a file. Its labels are counted on the way, where they are
   * known.
   */
  private List<String> subjectsOf(SubjectFile part) {
    Optional<String> label =
        Optional.ofNullable(part.match().fields().get(FieldKeys.LABEL_PLACEHOLDER));
    if (part.keys().has(DataKeys.SUBJECT)) {
      FileEpochs file = epochsOf(part);
      inventory.add(file);
      return file.log().subjects().stream().filter(subject -> !subject.isEmpty()).toList();
    }
    label.ifPresent(name -> inventory.add(name, part.keys()));
    return List.of(part.match().subject());
  }

  private FileEpochs epochsOf(SubjectFile part) {
    return part.keys().has(DataKeys.SUBJECT)
        ? shared.get(part, () -> new FileEpochs(part, requested))
        : new FileEpochs(part, requested);
  }

  private void keepChosen(Map<String, List<SubjectFile>> found) {
    Optional<List<String>> chosen = data.get(DataKeys.SUBJECTS);
    if (chosen.isEmpty()) {
      return;
    }
    // YAML users write 1 for the subject 001.
    Map<String, List<String>> byNumber =
        found.keySet().stream().collect(Collectors.groupingBy(ClassMap::plain));
    Set<String> wanted = new HashSet<>();
    for (String subject : chosen.get()) {
      List<String> meant =
          found.containsKey(subject)
              ? List.of(subject)
              : byNumber.getOrDefault(ClassMap.plain(subject), List.of());
      if (meant.size() != 1) {
        throw data.refuse(
            DataKeys.SUBJECTS,
            "there is no subject '"
                + subject
                + "'. "
                + (meant.isEmpty()
                    ? Spelling.suggest(subject, found.keySet())
                    : "Did you mean " + String.join(" or ", meant) + "?"));
      }
      wanted.add(meant.get(0));
    }
    found.keySet().retainAll(wanted);
  }

  /** Two spellings of one person would put that person on both sides of a split. */
  private void requireToldApart(
      List<String> pair, Set<String> chosen, Map<String, List<SubjectFile>> all) {
    boolean settled =
        data.get(AmbiguityKeys.SIMILAR_NAMES).orElse(null) == AmbiguityKeys.SimilarNames.DISTINCT
            || (data.has(DataKeys.SUBJECTS) && chosen.containsAll(pair));
    if (!settled && pair.stream().anyMatch(chosen::contains)) {
      throw new InputException(
          "%s: the subjects '%s' and '%s' are nearly the same. If they are one person, write them alike, or that person will be both trained and tested on. If they are two, write 'similar-names: distinct' under data."
              .formatted(
                  Objects.requireNonNull(all.get(pair.get(1))).get(0).match().path(),
                  DataFile.excerpt(pair.get(0)),
                  DataFile.excerpt(pair.get(1))));
    }
  }

  /** A subject's epochs, of at least two classes. */
  public Loaded load(String subject) {
    Loaded loaded = read(subject);
    List<String> classes = loaded.epochs().classes();
    if (classes.size() < 2) {
      throw new InputException(
          "%s: the only class is '%s', but two are needed. %sSee data.label and data.classes."
              .formatted(
                  filesOf(subject),
                  classes.get(0),
                  SubjectEpochs.explanation(loaded.caveats(), loaded.dropped())));
    }
    return loaded;
  }

  /** A subject's epochs: its files in order, then those of the separate test set. */
  public Loaded read(String subject) {
    SubjectEpochs epochs = new SubjectEpochs(subject, data);
    boolean sharesClasses =
        sets.stream()
            .allMatch(
                keys ->
                    keys.has(DataKeys.SUBJECT)
                        || FilePattern.has(keys, FieldKeys.LABEL_PLACEHOLDER));
    LabelInventory labels = sharesClasses ? inventory : new LabelInventory();
    for (SubjectFile part : partsOf(subject)) {
      FileEpochs file = epochsOf(part);
      epochs.add(file, part.keys());
      if (!sharesClasses) {
        labels.add(file);
      }
    }
    List<String> classes = labels.classes(data, filesOf(subject), epochs.dropped());
    if (epochs.isEmpty()) {
      throw new InputException(
          "%s: no epoch of subject %s is left. %sChoose the others with data.subjects."
              .formatted(filesOf(subject), DataFile.excerpt(subject), epochs.dropped()));
    }
    labels.spelledTwoWays().ifPresent(epochs::warn);
    return epochs.labelled(classes);
  }

  /** The paths of the files that hold only a declared test set. */
  public Set<String> testFiles() {
    Map<Boolean, Set<String>> paths =
        parts().values().stream()
            .flatMap(List::stream)
            .collect(
                Collectors.partitioningBy(
                    SubjectFile::heldOut,
                    Collectors.mapping(
                        part -> part.match().path(), Collectors.toCollection(HashSet::new))));
    Set<String> tested = Objects.requireNonNull(paths.get(true));
    tested.removeAll(Objects.requireNonNull(paths.get(false)));
    return tested;
  }

  /** The first of a subject's files. */
  public SubjectFile firstFile(String subject) {
    return partsOf(subject).get(0);
  }

  private List<SubjectFile> partsOf(String subject) {
    return Objects.requireNonNull(parts().get(subject), subject);
  }

  private String filesOf(String subject) {
    List<SubjectFile> parts = partsOf(subject);
    return parts.get(0).match().path() + (parts.size() > 1 ? " and its subject's other files" : "");
  }
}
