package discern.results.report;

import discern.io.Location;
import discern.results.Outline;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.results.VersionedJson;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The JSON that the page's scripts read: the outline, and as much of each table as fits. */
final class PageData {

  private PageData() {}

  /** The tables share the room equally; what a small one leaves goes to the larger ones. */
  static String json(ResultFolder folder, Outline outline, int room) {
    String curves =
        CurveTable.NAMES.stream()
            .filter(name -> !folder.files(name).isEmpty())
            .map(name -> CurveTable.json(name, folder.files(name), outline.axes().size()))
            .collect(Collectors.joining(","));
    String head =
        "{\"outline\":"
            + Html.embed(VersionedJson.text(outline))
            + ",\"curves\":{"
            + curves
            + "},\"tables\":[";
    List<TableExcerpt> tables =
        Stream.concat(Tables.DERIVED.stream(), outline.analyses().stream())
            .filter(name -> !CurveTable.NAMES.contains(name))
            .map(
                name ->
                    new TableExcerpt(
                        name,
                        folder.files(name),
                        name.equals(Tables.WARNINGS) ? 0 : outline.axes().size()))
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
