package discern.results.report;

import java.nio.charset.StandardCharsets;

/** Escapes users' text, so that a page shows it and never runs it as markup. */
final class Html {
  private Html() {}

  /** For the content of an element. */
  static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  static String element(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">";
  }

  /** For JSON in a script element, which any {@code </script} would end. */
  static String embed(String json) {
    return json.replace("<", "\\u003c");
  }

  /** The room that text takes in the file. */
  static int bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8).length;
  }
}
