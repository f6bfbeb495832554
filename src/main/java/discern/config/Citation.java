package discern.config;

import discern.api.Supported;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A work that a method comes from, as {@code references.bib} will have it. All text is plain, not
 * LaTeX.
 *
 * @param type BibTeX's, such as {@code article}
 * @param authors each as "Fisher, R. A."
 * @param year empty if it is not known
 * @param fields BibTeX's other fields, such as {@code journal} and {@code doi}
 */
@Supported
public record Citation(
    String type, List<String> authors, String year, String title, Map<String, String> fields) {
  public Citation {
    if (authors.isEmpty() || authors.stream().anyMatch(String::isBlank) || title.isBlank()) {
      throw new IllegalArgumentException("a citation needs authors and a title");
    }
    if (!type.matches("[a-z]+") || !fields.keySet().stream().allMatch(f -> f.matches("[a-z]+"))) {
      throw new IllegalArgumentException(
          "write a citation's type and fields as BibTeX's names in lower case, not %s and %s"
              .formatted(type, fields.keySet()));
    }
    authors = List.copyOf(authors);
    fields = Collections.unmodifiableMap(new LinkedHashMap<>(fields));
  }

  /** {@code authors} are written as in BibTeX: "Ledoit, O. and Wolf, M.". */
  public static Citation of(String type, String authors, String year, String title) {
    return new Citation(type, List.of(authors.split(" and ")), year, title, Map.of());
  }

  /** This citation with a further field. */
  public Citation with(String field, String value) {
    Map<String, String> more = new LinkedHashMap<>(fields);
    more.put(field, value);
    return new Citation(type, authors, year, title, more);
  }
}
