package discern.io.internal.files;

import discern.config.Settings;
import discern.config.Spelling;
import discern.data.Layout;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Location;
import discern.io.internal.files.FilePattern.Match;
import discern.io.internal.keys.ClassMap;
import discern.io.internal.keys.FieldKeys;
import discern.io.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The names and sidecar files of the Brain Imaging Data Structure for EEG. */
public final class Bids {
  private static final Pattern RECORDING =
      Pattern.compile("(?i)sub-[^_]+.*_eeg\\.(edf|bdf|gdf|vhdr|set|fif)");
  private static final Pattern ENTITY = Pattern.compile("([a-z]+)-([^_.]+)_");
  private static final Pattern LATER_SPLIT =
      Pattern.compile("_split-\\d+(?=_[^/]*\\.fif(\\.gz)?$)");
  private static final String TASK = "task";

  /** The types of channel that record the brain, and the lack of a type. */
  private static final Set<String> BRAIN = Set.of("", "EEG", "ECOG", "SEEG", "DBS");

  private Bids() {}

  /** The recordings under a data set's root; none if the folder is no such root. */
  static List<Match> recordings(Match root) {
    List<Match> folders = new ArrayList<>();
    for (Match subject : FilePattern.matchesIn(root, "sub-{subject}")) {
      folders.add(subject);
      folders.addAll(FilePattern.matchesIn(subject, "ses-{session}"));
    }
    return folders.stream()
        .flatMap(folder -> FilePattern.matchesIn(folder, "eeg").stream())
        .flatMap(folder -> FilePattern.matchesIn(folder, "*").stream())
        .filter(match -> RECORDING.matcher(match.file().name()).matches())
        .map(Bids::withEntities)
        .toList();
  }

  /** The files without the later parts of a split recording, which are read with its first. */
  static List<Match> withoutLaterSplits(List<Match> matches) {
    Set<String> paths = matches.stream().map(Match::path).collect(Collectors.toSet());
    return matches.stream()
        .filter(
            match -> {
              String first = LATER_SPLIT.matcher(match.path()).replaceFirst("_split-01");
              return first.equals(match.path()) || !paths.contains(first);
            })
        .toList();
  }

  private static Match withEntities(Match match) {
    Map<String, String> fields = entities(match.file().name());
    fields.remove(FieldKeys.LABEL_PLACEHOLDER);
    fields.putAll(match.fields());
    return new Match(match.file(), match.path(), fields);
  }

  public static List<String> tasks(List<Match> matches) {
    return matches.stream()
        .flatMap(match -> Optional.ofNullable(match.fields().get(TASK)).stream())
        .distinct()
        .toList();
  }

  /** The recordings of the study's task. Different tasks are never pooled unasked. */
  public static List<Match> ofTask(List<Match> matches, Settings data) {
    List<String> tasks = tasks(matches);
    Optional<String> task = data.get(DataKeys.TASK);
    if (task.isEmpty() && tasks.size() > 1) {
      throw data.refuse(
          DataKeys.FILES,
          "this BIDS folder has the tasks "
              + String.join(", ", tasks)
              + ". Choose one with data.task.");
    }
    if (task.isPresent() && !tasks.contains(task.get())) {
      throw data.refuse(
          DataKeys.TASK,
          "no BIDS recording has the task '"
              + task.get()
              + "'. "
              + Spelling.suggest(task.get(), tasks));
    }
    return matches.stream()
        .filter(match -> task.isEmpty() || task.get().equals(match.fields().get(TASK)))
        .toList();
  }

  /**
   * A recording's sidecar, such as its {@code events.tsv}. By BIDS's inheritance principle that is
   * the nearest file, up to the data set's root, whose entities are all the recording's too.
   */
  public static Optional<DataFile> sidecar(DataFile recording, String suffix) {
    if (!RECORDING.matcher(recording.location().name()).matches()) {
      return Optional.empty();
    }
    Map<String, String> own = entities(recording.location().name());
    Location folder = recording.location().parent();
    for (String up = ""; ; up += "../") {
      Optional<String> name =
          folder.list().stream()
              .map(Location::name)
              .filter(n -> n.equals(suffix) || (n.endsWith("_" + suffix) && !entities(n).isEmpty()))
              .filter(n -> !n.startsWith(".") && own.entrySet().containsAll(entities(n).entrySet()))
              .max(Comparator.comparingInt(String::length));
      if (name.isPresent()) {
        return Optional.of(recording.sibling(up + name.get()));
      }
      if (!isBelowRoot(folder)) {
        return Optional.empty();
      }
      folder = folder.parent();
    }
  }

  /**
   * The channels with the types that {@code channels.tsv} gives. Only a continuous recording has
   * use for a trigger.
   */
  static List<Channel> withTypes(
      DataFile recording, List<Channel> channels, Settings data, boolean continuous) {
    // Result folders of release 0.1.0 do not list the sidecar of epochs that are already cut.
    Map<String, String> hashes = continuous ? recording.hashes() : new HashMap<>();
    DataFile file =
        new DataFile(
            recording.location(),
            recording.path(),
            recording.fields(),
            hashes,
            recording.caveats());
    Optional<DataFile> sidecar = sidecar(file, "channels.tsv");
    if (sidecar.isEmpty()) {
      return channels;
    }
    Table table = Table.ofText(sidecar.get(), data, List.of("name"));
    int name = table.column("name");
    int type = table.column("type");
    Map<String, String> types = new HashMap<>();
    for (int row = 0; row < table.rows(); row++) {
      types.put(
          ClassMap.plain(Layout.plainName(table.text(row, name))),
          table.text(row, type).toUpperCase(Locale.ROOT));
    }
    List<Channel> typed = new ArrayList<>();
    for (Channel channel : channels) {
      String word = types.getOrDefault(ClassMap.plain(Layout.plainName(channel.name())), "");
      Channel other =
          continuous && word.equals("TRIG")
              ? channel.asTrigger()
              : channel.asAuxiliary(DataFile.excerpt(word));
      typed.add(BRAIN.contains(word) ? channel : other);
    }
    return typed;
  }

  private static Map<String, String> entities(String name) {
    Map<String, String> entities = new HashMap<>();
    for (Matcher entity = ENTITY.matcher(name); entity.find(); ) {
      entities.put(entity.group(1), entity.group(2));
    }
    return entities;
  }

  /** Whether a folder is one that BIDS has between a data set's root and its recordings. */
  static boolean isBelowRoot(Location folder) {
    return folder.name().matches("eeg|(ses|sub)-.*");
  }
}
