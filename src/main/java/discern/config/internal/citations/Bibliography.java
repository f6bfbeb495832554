package discern.config.internal.citations;

import discern.config.Citation;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes citations by author and year, and the list of the works that a text cites. */
public final class Bibliography {
  /** BibTeX's word for the authors that are not named. */
  private static final String OTHERS = "others";

  /** Those of the statistics and of Python's libraries, which no declaration brings along. */
  private static final List<Citation> GENERAL =
      List.of(
          Works.GRAMFORT_2013,
          Works.HAUFE_2014,
          Works.HOLM_1979,
          Works.JAYARAM_2018,
          Works.MCNEMAR_1947,
          Works.NADEAU_2003,
          Works.PAULE_1982,
          Works.PEDREGOSA_2011,
          Works.PYRIEMANN,
          Works.SIMES_1986,
          Works.WESTFALL_1993,
          Works.WILCOXON_1945,
          Works.WILSON_1927,
          Works.WOLPAW_2002);

  /** LaTeX's command for each combining accent. */
  private static final Map<Character, String> ACCENTS =
      Map.of(
          '\u0300', "`", '\u0301', "'", '\u0302', "^", '\u0303', "~", '\u0308', "\"", '\u030c',
          "v ", '\u0327', "c ");

  private Bibliography() {}

  /** "(Holm, 1979; Ledoit and Wolf, 2004)". */
  public static String cite(Citation... works) {
    return Arrays.stream(works)
        .map(work -> surnames(work) + ", " + year(work))
        .collect(Collectors.joining("; ", "(", ")"));
  }

  /**
   * Of the general works and the declared ones, those that a text cites, by their authors' names. A
   * citation may also read "Holm's (1979)", as in the folders of earlier releases.
   */
  public static List<Citation> citedIn(String text, List<Citation> declared) {
    Map<String, Citation> cited = new TreeMap<>();
    Stream.concat(declared.stream(), GENERAL.stream())
        .distinct()
        .filter(work -> mention(work).matcher(text).find())
        .forEach(work -> cited.putIfAbsent(key(work) + " " + letters(work.title()), work));
    return cited.values().stream()
        .sorted(Comparator.comparing(work -> letters(surname(work.authors().get(0)))))
        .toList();
  }

  private static Pattern mention(Citation work) {
    return Pattern.compile(
        "(?<!\\p{L})%s(, |('s)? \\()%s"
            .formatted(Pattern.quote(surnames(work)), Pattern.quote(year(work))));
  }

  /** A work's line in a list of references. */
  public static String line(Citation work) {
    Map<String, String> fields = work.fields();
    String volume =
        fields.getOrDefault("volume", "")
            + (fields.containsKey("number") ? "(" + fields.get("number") + ")" : "");
    String place =
        Stream.concat(
                Stream.of(
                        "journal",
                        "booktitle",
                        "howpublished",
                        "institution",
                        "school",
                        "publisher",
                        "address")
                    .map(field -> fields.getOrDefault(field, "")),
                Stream.of(volume, fields.getOrDefault("pages", "")))
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(", "));
    return "%s (%s). %s.%s%s"
        .formatted(
            String.join(", ", work.authors()).replace(", " + OTHERS, " et al."),
            year(work),
            work.title(),
            place.isEmpty() ? "" : " " + place + ".",
            fields.containsKey("doi") ? " doi:" + fields.get("doi") : "");
  }

  /** An entry for each work, under a key such as {@code holm1979}. */
  public static String bibtex(List<Citation> works) {
    Map<String, Integer> uses = new HashMap<>();
    StringBuilder text = new StringBuilder();
    for (Citation work : works) {
      int use = uses.merge(key(work), 1, Integer::sum);
      text.append(text.isEmpty() ? "@" : "\n@")
          .append(work.type() + "{" + key(work) + (use == 1 ? "" : "-" + use) + ",\n")
          .append(field("author", latex(String.join(" and ", work.authors()))))
          // The inner braces keep the capitals of names and abbreviations.
          .append(field("title", "{" + latex(work.title()) + "}"))
          .append(work.year().isEmpty() ? "" : field("year", latex(work.year())));
      work.fields()
          .forEach(
              (name, value) ->
                  text.append(
                      field(
                          name,
                          name.equals("doi") || name.equals("url")
                              ? value.replace("{", "%7B").replace("}", "%7D")
                              : latex(value))));
      text.append("}\n");
    }
    return text.toString();
  }

  private static String field(String name, String value) {
    return "  " + name + " = {" + value + "},\n";
  }

  private static String latex(String text) {
    StringBuilder written = new StringBuilder();
    text.codePoints().mapToObj(Character::toString).forEach(one -> written.append(symbol(one)));
    return written.toString();
  }

  private static String symbol(String one) {
    String parts = Normalizer.normalize(one, Normalizer.Form.NFD);
    if (parts.length() == 2 && parts.charAt(0) < 128 && ACCENTS.containsKey(parts.charAt(1))) {
      return "{\\" + ACCENTS.get(parts.charAt(1)) + parts.charAt(0) + "}";
    }
    return switch (one) {
      case "&", "%", "$", "#", "_" -> "\\" + one;
      // BibTeX counts a brace even after a backslash.
      case "{" -> "{\\textbraceleft}";
      case "}" -> "{\\textbraceright}";
      case "\\" -> "{\\textbackslash}";
      case "~" -> "{\\textasciitilde}";
      case "^" -> "{\\textasciicircum}";
      case "ß" -> "{\\ss}";
      case "–" -> "--";
      default -> one;
    };
  }

  private static String key(Citation work) {
    String name = letters(surname(work.authors().get(0)));
    return (name.isEmpty() ? "work" : name) + letters(work.year());
  }

  private static String letters(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFD)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^a-z0-9]", "");
  }

  private static String year(Citation work) {
    return work.year().isEmpty() ? "n.d." : work.year();
  }

  private static String surnames(Citation work) {
    List<String> authors = work.authors();
    String first = surname(authors.get(0));
    if (authors.size() > 2 || authors.contains(OTHERS)) {
      return first + " et al.";
    }
    return authors.size() == 2 ? first + " and " + surname(authors.get(1)) : first;
  }

  /** Of "Fisher, R. A." or "Ronald Fisher". */
  private static String surname(String author) {
    String name = author.strip();
    return name.contains(",")
        ? name.substring(0, name.indexOf(','))
        : name.substring(name.lastIndexOf(' ') + 1);
  }
}
