package discern.io.internal.files;

import discern.config.InputException;
import discern.config.Settings;
import discern.config.Spelling;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Location;
import discern.io.NaturalOrder;
import discern.io.internal.keys.FieldKeys;
import discern.io.internal.keys.TargetKeys;
import discern.io.internal.mne.MneFormat;
import discern.io.parquet.Footer;
import java.io.File;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the files that a path with placeholders stands for. */
public final class FilePattern {
  /** The subject of files whose path names none. */
  static final String ONLY_SUBJECT = "1";

  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w*)}|\\*");
  private static final Pattern AMBIGUOUS = Pattern.compile("\\*\\{\\w*}(\\*|\\{\\w*})");
  private static final String ANY_TEXT = ".+?";
  private static final String UP_TO_A_NUMBERS_END = "\\p{L}*+[-_]?\\d++";
  private static final String WHOLE_NUMBER = "(?<!\\d)\\d++";
  private static final List<String> FIELDS =
      List.of("subject", "session", "run", FieldKeys.LABEL_PLACEHOLDER);

  /** A file, its path as matched, and the values of the placeholders in it. */
  public record Match(Location file, String path, Map<String, String> fields) {
    public String subject() {
      return fields.getOrDefault("subject", ONLY_SUBJECT);
    }

    public String session() {
      return fields.getOrDefault("session", "");
    }

    public DataFile open(Map<String, String> hashes) {
      return new DataFile(file, path, fields, hashes);
    }
  }

  private FilePattern() {}

  /** Refuses a placeholder that means nothing, or that nothing holds in place. */
  public static void validate(Settings data) {
    Matcher placeholder = PLACEHOLDER.matcher(data.get(DataKeys.FILES));
    while (placeholder.find()) {
      String field = placeholder.group(1);
      if (field != null && !FIELDS.contains(field)) {
        throw data.refuse(
            DataKeys.FILES,
            "unknown placeholder {" + field + "}. " + Spelling.suggest(field, FIELDS));
      }
    }
    if (data.has(DataKeys.SUBJECT) && has(data, "subject")) {
      throw data.refuse(
          DataKeys.SUBJECT,
          "both {subject} and data.subject name the subjects. Leave one out, or write * in the path.");
    }
    if (has(data, FieldKeys.LABEL_PLACEHOLDER)
        && (data.has(DataKeys.LABEL) || data.has(DataKeys.LABEL_FILE))) {
      throw data.refuse(
          DataKeys.FILES,
          "{label} gives each file its label, so leave out data.label and data.label-file.");
    }
    if (has(data, FieldKeys.LABEL_PLACEHOLDER) && data.has(TargetKeys.TARGETS)) {
      throw data.refuse(
          TargetKeys.TARGETS, "{label} gives each file its label, so leave out data.targets.");
    }
    Matcher ambiguous = AMBIGUOUS.matcher(data.get(DataKeys.FILES));
    if (ambiguous.find()) {
      throw data.refuse(
          DataKeys.FILES,
          "'" + ambiguous.group() + "' could match in several ways. Write the text between them.");
    }
  }

  /** Whether the study's path has this placeholder. */
  public static boolean has(Settings data, String field) {
    return data.get(DataKeys.FILES).contains("{" + field + "}");
  }

  /** The files in natural order of their paths. */
  public static List<Match> find(Location root, String written) {
    String pattern = written.replace(File.separatorChar, '/');
    Matcher first = PLACEHOLDER.matcher(pattern);
    int cut = pattern.lastIndexOf('/', first.find() ? first.start() : pattern.length()) + 1;
    // A folder that is not found as written may be there with its accents composed otherwise.
    while (cut > 1
        && pattern.substring(0, cut).chars().anyMatch(c -> c > 127)
        && !root.resolve(pattern.substring(0, cut)).exists()) {
      cut = pattern.lastIndexOf('/', cut - 2) + 1;
    }
    String fixed = pattern.substring(0, cut);
    List<Match> matches =
        List.of(new Match(cut == 0 ? root : root.resolve(fixed), fixed, Map.of()));
    for (String part : pattern.substring(cut).split("/+", -1)) {
      matches = matches.stream().flatMap(folder -> matchesIn(folder, part).stream()).toList();
    }
    return Bids.withoutLaterSplits(
        matches.stream()
            .flatMap(match -> filesOf(match).stream())
            .sorted(Comparator.comparing(Match::path, NaturalOrder.INSTANCE))
            .toList());
  }

  /** A file that no pattern has found, with the placeholders that the end of its path fills. */
  public static Match describe(Location file, String path, String pattern) {
    Map<String, String> fields = new HashMap<>();
    List<String> parts = Arrays.asList(pattern.split("/+", -1));
    Collections.reverse(parts);
    Location at = file;
    for (String part : parts) {
      Matcher name = regex(composed(part), Map.of(), true).matcher(composed(at.name()));
      if (name.matches()) {
        FIELDS.stream()
            .filter(field -> part.contains("{" + field + "}"))
            .forEach(field -> fields.putIfAbsent(field, name.group(field)));
      }
      at = at.parent();
    }
    return new Match(file, path, fields);
  }

  /** A file stands for itself, and a folder for the BIDS recordings or Parquet parts in it. */
  private static List<Match> filesOf(Match match) {
    if (!match.file().isFolder() || MneFormat.isRecordingFolder(match.file().name())) {
      return List.of(match);
    }
    return match.file().name().endsWith(".parquet")
        ? withRows(matchesIn(match, "*.parquet"))
        : Bids.recordings(match);
  }

  /** Spark may write parts without rows. If all are so, they are left for the reader to refuse. */
  private static List<Match> withRows(List<Match> parts) {
    List<Match> filled = parts.stream().filter(part -> rows(part) > 0).toList();
    return filled.isEmpty() ? parts : filled;
  }

  private static long rows(Match part) {
    return part.open(Map.of()).parse("a Parquet file", () -> Footer.rows(part.file()));
  }

  /** What a folder holds under names that match one part of a pattern. */
  static List<Match> matchesIn(Match folder, String part) {
    if (part.isEmpty() || part.equals(".")) {
      return List.of(folder);
    }
    Pattern regex = regex(composed(part), folder.fields(), true);
    Pattern loose = regex(composed(part), folder.fields(), false);
    String prefix =
        folder.path().isEmpty() || folder.path().endsWith("/")
            ? folder.path()
            : folder.path() + "/";
    if (!PLACEHOLDER.matcher(part).find()
        && folder.file().isFolder()
        && folder.file().child(part).exists()) {
      return List.of(new Match(folder.file().child(part), prefix + part, folder.fields()));
    }
    List<Match> matches = new ArrayList<>();
    for (Location child : folder.file().list()) {
      if (loose.matcher(composed(child.name())).matches()
          && (!child.name().startsWith(".") || part.startsWith("."))) {
        Matcher name = regex.matcher(composed(child.name()));
        if (!name.matches()) {
          throw new InputException(
              "%s: cannot tell how '%s' divides this name. A placeholder that touches another or * must end in a whole number; write the text between them."
                  .formatted(prefix + child.name(), part));
        }
        Map<String, String> fields = new HashMap<>(folder.fields());
        for (String field : FIELDS) {
          if (part.contains("{" + field + "}")) {
            fields.computeIfAbsent(field, name::group);
          }
        }
        matches.add(new Match(child, prefix + child.name(), fields));
      }
    }
    return matches;
  }

  /** macOS stores an accent apart from its letter; editors do not. */
  private static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  /**
   * A placeholder that occurs again must match the same text again.
   *
   * @param byNumbers whether a number bounds a placeholder where no text does
   */
  private static Pattern regex(String part, Map<String, String> known, boolean byNumbers) {
    StringBuilder regex = new StringBuilder();
    Set<String> seen = new HashSet<>();
    Matcher placeholder = PLACEHOLDER.matcher(part);
    int at = 0;
    while (placeholder.find()) {
      regex.append(Pattern.quote(part.substring(at, placeholder.start())));
      String field = placeholder.group(1);
      if (field == null) {
        regex.append(".*");
      } else if (known.containsKey(field)) {
        regex.append(Pattern.quote(known.get(field)));
      } else {
        String value = byNumbers ? valueAt(part, placeholder, known) : ANY_TEXT;
        regex.append(seen.add(field) ? "(?<" + field + ">" + value + ")" : "\\k<" + field + ">");
      }
      at = placeholder.end();
    }
    return Pattern.compile(regex + Pattern.quote(part.substring(at)));
  }

  /** What a placeholder may match, given its neighbours: a number is never cut in two. */
  private static String valueAt(String part, MatchResult placeholder, Map<String, String> known) {
    if (part.startsWith("*", placeholder.start() - 1)) {
      return WHOLE_NUMBER;
    }
    Matcher next = PLACEHOLDER.matcher(part).region(placeholder.end(), part.length());
    boolean open = next.lookingAt() && (next.group(1) == null || !known.containsKey(next.group(1)));
    return open ? UP_TO_A_NUMBERS_END : ANY_TEXT;
  }
}
