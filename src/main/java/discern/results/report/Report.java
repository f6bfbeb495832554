package discern.results.report;

import discern.api.Internal;
import discern.config.InputException;
import discern.config.internal.citations.Bibliography;
import discern.io.Location;
import discern.results.Outline;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import discern.results.Tables;
import discern.results.VersionedJson;
import discern.results.internal.PatternColumns;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Fills {@code page.html} with the results in words, the tables as JSON, and the scripts that draw
 * them. It needs neither the data, nor the study's plugins, nor Spark.
 */
@Internal
public final class Report {
  public static final String FILE = "report.html";
  private static final String METHODS = "methods.txt";
  private static final String REFERENCES = "references.bib";

  /** The tables are cut so that the file stays below this size. */
  private static final int MOST_BYTES = 4_800_000;

  static final String REMEDY =
      "Run the study again into the same folder; the stored scores are kept.";

  private static final int LONGEST_STUDY = 50_000;
  private static final String LIBRARY =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  /** They share one scope, and each uses those before it. */
  private static final List<String> SCRIPTS =
      List.of(
          "data",
          "controls",
          "tables",
          "figure",
          "lines",
          "curves",
          "dots",
          "scores",
          "extrapolations",
          "differences",
          "winners",
          "recordings",
          "classes",
          "scalp",
          "patterns",
          "forest",
          "time",
          "calibration",
          "speller",
          "contrasts",
          "main");

  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

  private Report() {}

  /**
   * Writes a folder's report, Methods text and references in place of those before, and returns
   * where the report is.
   */
  public static Location write(ResultFolder folder) {
    RunRecord record = RunRecord.read(folder);
    if (!folder.root().child(Outline.FILE).exists() || folder.files(Tables.SUMMARY).isEmpty()) {
      throw new InputException(
          folder.root() + ": these results have not been summed up. " + REMEDY);
    }
    Outline outline = Outline.read(folder);
    byte[] page = page(folder, record, outline);
    replace(
        folder,
        METHODS,
        utf8(
            outline.methods()
                + "\n"
                + references(outline)
                    .map(line -> "\n" + line + "\n")
                    .collect(Collectors.joining())));
    replace(folder, REFERENCES, utf8(Bibliography.bibtex(outline.references())));
    return replace(folder, FILE, page);
  }

  private static Stream<String> references(Outline outline) {
    return outline.references().stream().map(Bibliography::line);
  }

  private static Location replace(ResultFolder folder, String name, byte[] contents) {
    // Not in the staging folder, which belongs to the run that may be going on.
    Location hidden = folder.root().child("." + UUID.randomUUID() + "-" + name);
    Location file = folder.root().child(name);
    try {
      hidden.write(contents);
      hidden.moveTo(file);
    } catch (UncheckedIOException e) {
      hidden.delete();
      throw e;
    }
    return file;
  }

  private static byte[] page(ResultFolder folder, RunRecord record, Outline outline) {
    Map<String, String> slots = new HashMap<>();
    slots.put("name", Html.escape(outline.name()));
    slots.put("answer", answer(outline, record));
    slots.put("findings", items(outline.findings().stream()));
    slots.put("warnings", warnings(outline));
    slots.put("methods", Html.escape(outline.methods()));
    slots.put("references", items(references(outline)));
    slots.put("provenance", Provenance.html(record));
    slots.put("study", Html.escape(study(folder)));
    slots.put("style", resource("report.css"));
    slots.put(
        "script",
        SCRIPTS.stream().map(name -> resource(name + ".js")).collect(Collectors.joining("\n")));
    String template = resource("page.html");
    // The library is a megabyte, so it is not decoded only to be encoded again.
    Map<String, byte[]> encoded = new HashMap<>(Map.of("library", resourceBytes(LIBRARY)));
    slots.forEach((name, text) -> encoded.put(name, utf8(text)));
    int used = Html.bytes(template) + encoded.values().stream().mapToInt(own -> own.length).sum();
    encoded.put("data", utf8(data(folder, outline, MOST_BYTES - used)));
    return fill(template, encoded);
  }

  private static String items(Stream<String> sentences) {
    return sentences.map(text -> Html.element("li", text)).collect(Collectors.joining("\n"));
  }

  private static String warnings(Outline outline) {
    String items = items(Stream.concat(outline.warnings().stream(), outline.accepted().stream()));
    return items.isEmpty()
        ? ""
        : "<section id=\"warnings\"><h2>Warnings</h2><ul>\n" + items + "\n</ul></section>";
  }

  /** A folder of release 0.1.0 has no answer, so its first finding stands in. */
  private static String answer(Outline outline, RunRecord record) {
    List<String> notes = new ArrayList<>();
    if (outline.storedFits() < record.rows().planned()) {
      notes.add(
          String.format(
              Locale.ROOT,
              "A later run has not finished: this report covers %,d of %,d planned fits.",
              outline.storedFits(),
              record.rows().planned()));
    }
    if (outline.answer().isEmpty()) {
      notes.add(
          "An earlier release made these tables. For a winner map, run the study again into the same folder; no fit is repeated.");
    }
    return Stream.concat(
            (outline.answer().isEmpty()
                    ? outline.verdict().stream().limit(1)
                    : outline.answer().stream())
                .map(line -> Html.element("p", line)),
            notes.stream().map(note -> "<div class=\"note\">" + Html.escape(note) + "</div>"))
        .collect(Collectors.joining("\n"));
  }

  private static String study(ResultFolder folder) {
    Location file = folder.root().child(ResultFolder.STUDY);
    String text = file.exists() ? new String(file.readAll(), StandardCharsets.UTF_8) : "";
    return text.length() <= LONGEST_STUDY
        ? text
        : text.substring(0, LONGEST_STUDY) + "\n… the rest is in " + ResultFolder.STUDY;
  }

  /** One pass, so that a user's text that looks like a slot stays as it is. */
  private static byte[] fill(String template, Map<String, byte[]> slots) {
    ByteArrayOutputStream page = new ByteArrayOutputStream();
    int end = 0;
    for (Matcher slot = SLOT.matcher(template); slot.find(); end = slot.end()) {
      page.writeBytes(utf8(template.substring(end, slot.start())));
      page.writeBytes(Objects.requireNonNull(slots.get(slot.group(1))));
    }
    page.writeBytes(utf8(template.substring(end)));
    return page.toByteArray();
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  private static String resource(String name) {
    return new String(resourceBytes(name), StandardCharsets.UTF_8);
  }

  private static byte[] resourceBytes(String name) {
    try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The JSON that the page's scripts read: the outline, and as much of each table as fits. The
   * tables share the room equally; what a small one leaves goes to the larger ones.
   */
  private static String data(ResultFolder folder, Outline outline, int room) {
    String curves =
        CurveTable.NAMES.stream()
            .filter(name -> !folder.files(name).isEmpty())
            .map(name -> CurveTable.json(name, folder.files(name), outline.axes().size()))
            .collect(Collectors.joining(","));
    String classes =
        Tables.DERIVED.stream()
            .filter(name -> ClassTable.KEYS.containsKey(name) && !folder.files(name).isEmpty())
            .map(name -> ClassTable.json(name, folder.files(name), outline.axes().size()))
            .collect(Collectors.joining(","));
    boolean patterned = outline.analyses().contains(PatternColumns.FITS);
    int half = (room - Html.bytes(curves) - Html.bytes(classes)) / 2;
    String patterns = patterned ? PatternSheets.json(folder, outline.axes().size(), half) : "null";
    String head =
        "{\"outline\":%s,\"curves\":{%s},\"classes\":{%s},\"patterns\":%s,\"tables\":["
            .formatted(Html.embed(VersionedJson.text(outline)), curves, classes, patterns);
    List<TableExcerpt> tables =
        Stream.concat(Tables.DERIVED.stream(), outline.analyses().stream())
            .filter(name -> !CurveTable.NAMES.contains(name) && !ClassTable.KEYS.containsKey(name))
            .filter(name -> !(patterned && name.equals(PatternColumns.PATTERNS)))
            .map(
                name ->
                    new TableExcerpt(
                        name,
                        folder.files(name),
                        List.of(Tables.WARNINGS, Tables.LINE_AXES).contains(name)
                            ? 0
                            : outline.axes().size()))
            .filter(table -> !table.files().isEmpty())
            .toList();
    Map<TableExcerpt, Long> stored = new LinkedHashMap<>();
    tables.forEach(t -> stored.put(t, t.files().stream().mapToLong(Location::length).sum()));
    List<TableExcerpt> smallestFirst = new ArrayList<>(tables);
    smallestFirst.sort(Comparator.comparing(stored::get));
    Map<TableExcerpt, String> texts = new LinkedHashMap<>();
    int left = room - Html.bytes(head);
    for (TableExcerpt table : smallestFirst) {
      String text = table.json(left / (tables.size() - texts.size()));
      texts.put(table, text);
      left -= Html.bytes(text);
    }
    return head + String.join(",", tables.stream().map(texts::get).toList()) + "]}";
  }
}
