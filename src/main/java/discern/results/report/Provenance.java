package discern.results.report;

import discern.config.internal.Listing;
import discern.io.internal.files.PythonData;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The record of a run, as the entries of a description list. */
final class Provenance {
  private static final int MOST_LISTED = 24;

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
    new TreeMap<>(run.environment()).forEach(list::add);
    if (!Set.of(run.discernVersion()).containsAll(run.versions().keySet())) {
      list.add(
          "Computed by",
          run.versions().entrySet().stream()
              .map(
                  own ->
                      String.format(
                          Locale.ROOT, "discern %s: %,d fits", own.getKey(), own.getValue()))
              .collect(Collectors.joining("; ")));
    }
    list.addDropped(run.dropped());
    list.addHashes(
        run.dataHashes(), PythonData.rewording(run.dataRoot(), run.dataHashes().keySet()));
    list.addHashes(run.codeHashes(), name -> name);
    return list.html.toString();
  }

  /** Summed over subjects. */
  private void addDropped(List<RunRecord.Dropped> dropped) {
    Map<String, Long> byCause = new LinkedHashMap<>();
    for (RunRecord.Dropped some : dropped) {
      String cause = some.reason() + (some.data().isEmpty() ? "" : ", with " + some.data());
      byCause.merge(cause, (long) some.epochs(), Long::sum);
    }
    byCause.entrySet().stream()
        .limit(MOST_LISTED)
        .map(e -> Listing.because(e.getValue(), e.getKey()))
        .forEach(text -> add("Epochs dropped", text));
    addRest(byCause.size());
  }

  private void addHashes(Map<String, String> hashes, UnaryOperator<String> shown) {
    new TreeMap<>(hashes)
        .entrySet().stream()
            .limit(MOST_LISTED)
            .forEach(hash -> add(shown.apply(hash.getKey()), "SHA-256 " + hash.getValue()));
    addRest(hashes.size());
  }

  private void addRest(int entries) {
    if (entries > MOST_LISTED) {
      add(entries - MOST_LISTED + " more", "in " + ResultFolder.RECORD);
    }
  }

  private void add(String term, String description) {
    html.append(Html.element("dt", term)).append(Html.element("dd", description)).append('\n');
  }
}
