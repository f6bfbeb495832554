package discern.results.report;

import discern.results.ResultFolder;
import discern.results.RunRecord;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The record of a run, as the entries of a description list. */
final class Provenance {
  private static final int MOST_HASHES = 24;

  private final StringBuilder html = new StringBuilder();

  private Provenance() {}

  static String html(RunRecord run) {
    Provenance list = new Provenance();
    list.add(
        "Fits",
        String.format(
            Locale.ROOT,
            "%,d of %,d planned; %,d failed",
            run.rows().finished(),
            run.rows().planned(),
            run.rows().failed()));
    list.add("Started", run.started().replaceAll("T(.{8}).*", " $1 UTC"));
    list.add("Took", String.format(Locale.ROOT, "%,.1f s on %s", run.seconds(), run.master()));
    list.add(
        "Software",
        "discern %s, Spark %s, Java %s, %s"
            .formatted(run.discernVersion(), run.sparkVersion(), run.javaVersion(), run.blas()));
    list.addHashes(run.dataHashes());
    list.addHashes(run.codeHashes());
    return list.html.toString();
  }

  private void addHashes(Map<String, String> hashes) {
    new TreeMap<>(hashes)
        .entrySet().stream()
            .limit(MOST_HASHES)
            .forEach(hash -> add(hash.getKey(), "SHA-256 " + hash.getValue()));
    if (hashes.size() > MOST_HASHES) {
      add(hashes.size() - MOST_HASHES + " more", "in " + ResultFolder.RECORD);
    }
  }

  private void add(String term, String description) {
    html.append(Html.element("dt", term)).append(Html.element("dd", description)).append('\n');
  }
}
